// Blocks of cells as spreadsheets put them on the clipboard.

export type Block = readonly (readonly string[])[];

/** Text that a spreadsheet would run as a formula, or that already starts with the apostrophe which prevents that. */
const FORMULA = /^'*(?:[=@]|[+-](?![\d.]*(?:e[+-]?\d+)?$))/i;

export function toPlainText(block: Block): string {
  const cell = (text: string): string => {
    const inert = FORMULA.test(text) ? `'${text}` : text;
    return /[\t\r\n]|^"/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
  };
  const lines = block.map((row) => row.map(cell).join('\t'));
  // A last line end is not a row, so an empty last row needs one of its own.
  return lines.join('\n') + (lines.at(-1) === '' ? '\n' : '');
}

/** Excel prefers this to plain text, and its text format keeps the zeros of a code such as 01730. */
export function toHtml(block: Block): string {
  const cell = (text: string): string => {
    const escaped = (FORMULA.test(text) ? `'${text}` : text).replaceAll('&', '&amp;').replaceAll('<', '&lt;');
    return `<td style='mso-number-format:"\\@"'>${escaped.replaceAll('\n', '<br style="mso-data-placement:same-cell">')}</td>`;
  };
  return `<table>${block.map((row) => `<tr>${row.map(cell).join('')}</tr>`).join('')}</table>`;
}

/** Unlike in CSV, a cell may start with a quote without being quoted, so a CSV parser would swallow its neighbours. */
const CELL = /(?:"((?:[^"]|"")*)"|([^\t\n]*))(\t|\n|$)/gy;

export function fromPlainText(text: string): string[][] {
  const rows: string[][] = [[]];
  for (const [, quoted, bare = '', end] of text.replace(/\r\n?/g, '\n').replace(/\n$/, '').matchAll(CELL)) {
    // Spreadsheets quote only a cell that has a tab, a line break or a quote in it.
    const cell = quoted === undefined ? bare : /[\t\n"]/.test(quoted) ? quoted.replaceAll('""', '"') : `"${quoted}"`;
    rows.at(-1)?.push(cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell);
    if (end === '') break;
    if (end === '\n') rows.push([]);
  }
  return rows;
}
