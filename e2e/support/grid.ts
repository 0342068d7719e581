import { expect } from '@playwright/test';

/** One grid. Rows are found by the text of their first cell, and columns by their heading. */
export class GridDriver {
  constructor(page, name) {
    this.page = page;
    this.element = page.getByRole('grid', { name, exact: true });
    this.filterBox = page.getByRole('searchbox', { name: `Filter ${name}`, exact: true });
  }

  row(name) {
    const firstCell = this.page.getByRole('gridcell').first().getByText(name, { exact: true });
    return this.element.getByRole('row').filter({ has: firstCell });
  }

  async cell(row, column) {
    await expect(this.element.getByRole('columnheader', { name: column, exact: true })).toBeAttached();
    const headings = await this.element.getByRole('columnheader').allTextContents();
    // The first heading is over the row numbers.
    return this.row(row)
      .getByRole('gridcell')
      .nth(headings.indexOf(column) - 1);
  }

  async select(row, column) {
    const cell = await this.cell(row, column);
    // Clear of the tick, the link and the arrow that a cell may have.
    await cell.click({ position: { x: 5, y: 5 } });
    return cell;
  }

  /** Types over a cell and presses Enter. */
  async type(row, column, text) {
    await this.select(row, column);
    await this.page.keyboard.type(text);
    await this.page.keyboard.press('Enter');
  }

  /** As `type`, and waits for the edit to be taken. */
  async set(row, column, text) {
    await this.type(row, column, text);
    await this.settled();
  }

  async toggle(row, column) {
    await this.select(row, column);
    await this.page.keyboard.press('Space');
    await this.settled();
  }

  async settled() {
    await expect(this.element).toHaveAttribute('aria-busy', 'false');
    await expect(this.editor).toBeHidden();
  }

  async goToNewRow() {
    await this.element.focus();
    for (const key of ['Control+End', 'Home', 'ArrowDown']) await this.page.keyboard.press(key);
  }

  async add(name, ...cells) {
    await this.goToNewRow();
    await this.typeRow(name, ...cells);
  }

  /** Types at the cursor as a person would: a Tab between cells, and Enter at the end. A space ticks a box. */
  async typeRow(name, ...cells) {
    await expect(this.element).toBeFocused();
    await this.page.keyboard.type(name);
    for (const text of cells) {
      await this.page.keyboard.press('Tab');
      await this.page.keyboard.type(text);
    }
    await this.page.keyboard.press('Enter');
    await this.settled();
    await expect(this.row(name)).toBeVisible();
  }

  /** Pastes rows at the cursor, as Excel would put them on the clipboard. */
  async paste(rows) {
    await this.page.evaluate(
      (text) => navigator.clipboard.writeText(text),
      `${rows.map((row) => row.join('\t')).join('\r\n')}\r\n`,
    );
    await this.page.keyboard.press('ControlOrMeta+V');
  }

  async expectCell(row, column, text) {
    await expect(await this.cell(row, column)).toHaveText(text);
  }

  /** The first cells of the rows that are drawn, without the row for a new element. */
  get names() {
    return this.element.locator('[role=row]:not(:has([aria-label="New row"])) > [data-column="0"] > span.truncate');
  }

  get editor() {
    return this.element.locator('input, textarea');
  }

  get cursor() {
    return this.element.locator('.cursor');
  }
}
