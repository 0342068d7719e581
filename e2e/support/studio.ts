import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { expect } from '@playwright/test';
import { Sqlite } from '../../src/database/sqlite.ts';
import { GridDriver } from './grid.ts';

let downloads = 0;

/** The app as a user works it. Controls are found by role and name. */
export class Studio {
  constructor(page, testInfo) {
    this.page = page;
    this.testInfo = testInfo;
    this.dialog = page.getByRole('dialog');
    this.messages = page.getByRole('region', { name: 'Messages' });
  }

  button(name, within = this.page) {
    return within.getByRole('button', { name, exact: typeof name === 'string' });
  }

  grid(name) {
    return new GridDriver(this.page, name);
  }

  attributesOf(featureType) {
    return this.grid(`Attributes of ${featureType}`);
  }

  async openExample() {
    await this.button(/^Open the example/).click();
    await expect(this.attributesOf('Cemetery').element).toBeVisible();
  }

  async newModel(name) {
    await this.button(/^New model/).click();
    await this.submit({ Name: name }, 'Create');
    await expect(this.button(`Model: ${name}`)).toBeVisible();
  }

  /** Drops files on the page. Each is a path, or `{ name, content }`. */
  async drop(...files) {
    const encoded = files.map((file) => {
      const [name, content] =
        typeof file === 'string' ? [basename(file), readFileSync(file)] : [file.name, file.content];
      return [name, Buffer.from(content).toString('base64')];
    });
    await expect(this.page.getByRole('heading', { level: 1 })).toBeVisible();
    await this.page.evaluate((dropped) => {
      const dataTransfer = new DataTransfer();
      for (const [name, base64] of dropped)
        dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (character) => character.charCodeAt(0))], name));
      for (const type of ['dragenter', 'drop'])
        document.body.dispatchEvent(new DragEvent(type, { dataTransfer, bubbles: true, cancelable: true }));
    }, encoded);
  }

  /** Fills fields by their labels. A drop-down takes an option's label, and a tick box or radio button a boolean. */
  async fill(values, within = this.dialog) {
    for (const [label, value] of Object.entries(values)) {
      if (typeof value === 'boolean') {
        const name = new RegExp(`^${label}\\b`);
        await within.getByRole('checkbox', { name }).or(within.getByRole('radio', { name })).setChecked(value);
        continue;
      }
      const field = within.getByLabel(label, { exact: true });
      if (await field.evaluate((element) => element.tagName === 'SELECT')) await field.selectOption({ label: value });
      else await field.fill(value);
    }
  }

  /** Fills the open dialog, presses its button and waits for it to close. */
  async submit(values, button) {
    await this.fill(values);
    await this.button(button, this.dialog).click();
    await expect(this.dialog).toBeHidden();
  }

  /** Types into a field of the page and presses Enter. */
  async setField(label, text) {
    const field = this.page.getByRole('main').getByRole('textbox', { name: label, exact: true });
    await field.fill(text);
    await field.press('Enter');
    await expect(field).toHaveAttribute('data-clean');
  }

  /** Runs a command, or opens the first search result, through the palette. */
  async command(text) {
    await expect(this.dialog).toBeHidden();
    await this.button(/^Search/).click();
    await this.dialog.getByRole('combobox').fill(text);
    await this.page.keyboard.press('Enter');
    await expect(this.page.getByRole('dialog', { name: 'Search and commands' })).toBeHidden();
    // The palette runs the command from a timer once it has closed, and timers keep their order.
    await this.page.evaluate(() => new Promise((resolve) => setTimeout(resolve)));
  }

  async menu(button, item) {
    await this.button(button).click();
    await this.page.getByRole('menuitem', { name: item }).click();
  }

  async goTo(view) {
    await this.page.getByRole('navigation', { name: 'Views' }).getByRole('link', { name: view }).click();
  }

  async section(name) {
    await this.goTo('Model');
    await this.page.getByRole('navigation', { name: 'Elements' }).getByRole('link', { name }).click();
  }

  async tab(name) {
    await this.page.getByRole('tab', { name }).click();
  }

  async #openInSidebar(section, name) {
    await this.section(section);
    const filter = this.page.getByRole('searchbox', { name: `Find in ${section.toLowerCase()}` });
    await filter.fill(name);
    await this.page.getByRole('treeitem', { name, exact: true }).click();
    await filter.clear();
    await expect(this.page.getByRole('heading', { name, exact: true })).toBeAttached();
  }

  openFeatureType(name) {
    return this.#openInSidebar('Feature types', name);
  }

  openConstraint(name) {
    return this.#openInSidebar('Value lists', name);
  }

  async selectConfiguration(name) {
    await this.menu(/^Configuration:/, new RegExp(`^${name} `));
    await expect(this.button(`Configuration: ${name}`)).toBeVisible();
  }

  async selectVersion(number) {
    await this.menu(/^Version:/, `Version ${number}`);
    await expect(this.button(`Version: v${number}`)).toBeVisible();
  }

  async undo(expected = '') {
    await this.page.keyboard.press('ControlOrMeta+Z');
    await expect(this.messages).toContainText(`Undid: ${expected}`);
  }

  async redo(expected = '') {
    await this.page.keyboard.press('ControlOrMeta+Shift+Z');
    await expect(this.messages).toContainText(`Redid: ${expected}`);
  }

  async saved() {
    await expect(this.page.getByRole('status', { name: 'Save state' })).toHaveText('Saved');
  }

  async reload() {
    await this.saved();
    await this.page.reload();
  }

  /** The path of the file that `act` downloads. */
  async download(act) {
    const [download] = await Promise.all([this.page.waitForEvent('download'), act()]);
    const path = this.testInfo.outputPath(`download-${++downloads}`, download.suggestedFilename());
    await download.saveAs(path);
    return path;
  }

  /** Drops schema files, and accepts the review with these choices. */
  async import(files, choices = {}) {
    await this.drop(...[files].flat());
    await this.submit(choices, 'Import');
  }

  /** The path of the selected configuration's export. */
  async export(format, options = {}) {
    await this.button('Export').click();
    await this.fill({ [format]: true, ...options });
    const path = await this.download(() => this.button('Download', this.dialog).click());
    await this.button('Close', this.dialog).click();
    return path;
  }

  /** Answers the file chooser that `act` opens. */
  async choose(act, ...files) {
    const [chooser] = await Promise.all([this.page.waitForEvent('filechooser'), act()]);
    await chooser.setFiles(files);
  }

  /** `message` is looked for at once, as it goes after a few seconds. */
  saveFile(message) {
    return this.download(async () => {
      await this.button('Save').click();
      if (message) await expect(this.messages).toContainText(message);
    });
  }

  /** Saves the model, and opens the file for SQL. */
  async savedDatabase(message) {
    const path = await this.saveFile(message);
    return Sqlite.open(readFileSync(path), path);
  }

  /** Kept with the test's results, for a person to look at. */
  async screenshot(name) {
    await this.page.screenshot({ path: this.testInfo.outputPath(`${name}.png`) });
  }
}
