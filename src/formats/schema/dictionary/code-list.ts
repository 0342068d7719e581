// A table of codes, whatever its headings. Small and pure, so that a dialog can preview a change of columns at once.
import type { DraftValue } from '../../../model/draft.ts';
import { recogniseHeadings } from '../../text/headings.ts';
import type { Sheet } from '../../text/sheets.ts';
import { filledCells } from './tables.ts';

/** Column numbers, from 0. */
export interface CodeColumns {
  readonly code: number;
  readonly label: number | null;
  readonly definition: number | null;
}

export interface CodeTable {
  readonly name: string;
  /** Blank where the sheet starts straight with its values. */
  readonly headings: readonly string[];
  readonly rows: readonly (readonly string[])[];
  /** A guess, for the user to correct. */
  readonly columns: CodeColumns;
}

/** The first row that is about as wide as the table, and so no title. */
export function headingRowOf({ rows }: Sheet): number {
  const widths = rows.slice(0, 50).map((row) => filledCells(row).length);
  const widest = Math.max(1, ...widths);
  return Math.max(
    0,
    widths.findIndex((width) => width * 2 > widest),
  );
}

const CODE_HEADING = /(code|key|id|cd|abbr\w*)\W*$/i;

export function codeTableOf(sheet: Sheet): CodeTable {
  const [first = [], ...rest] = sheet.rows.slice(headingRowOf(sheet)).filter((row) => filledCells(row).length > 0);
  const roles = recogniseHeadings(first, rest.slice(0, 30), 'constraint');
  const hasHeadings =
    roles.some(Boolean) ||
    first.some((cell) => CODE_HEADING.test(cell) || /(name|label|descr\w*|definition)\W*$/i.test(cell));
  const rows = hasHeadings ? rest : [first, ...rest];
  const width = rows.reduce((widest, row) => Math.max(widest, row.length), first.length);
  const headings = Array.from({ length: width }, (_, column) => (hasHeadings ? (first[column]?.trim() ?? '') : ''));

  const free = headings.flatMap((_, column) => (rows.some((row) => row[column]?.trim()) ? column : []));
  const take = (...tests: ((column: number) => unknown)[]): number | null => {
    const at = tests.map((test) => free.findIndex(test)).find((index) => index >= 0);
    return at === undefined ? null : (free.splice(at, 1)[0] ?? null);
  };
  const heads = (pattern: RegExp) => (column: number) => pattern.test(headings[column] ?? '');
  const code =
    take(
      (column) => roles[column] === 'valueCode',
      heads(CODE_HEADING),
      () => true,
    ) ?? 0;
  const definition = take((column) => roles[column] === 'valueDefinition', heads(/definition/i));
  const label = take(
    (column) => roles[column] === 'valueLabel',
    (column) => !roles[column] || roles[column] === 'constraint',
    () => true,
  );
  return {
    name: sheet.name,
    headings,
    rows,
    columns: { code, label, definition: definition ?? take(heads(/descr|^$/i)) },
  };
}

/** The values that a choice of columns gives. Rows without a code are left out. */
export function codeValues({ rows }: CodeTable, { code, label, definition }: CodeColumns): DraftValue[] {
  const cell = (row: readonly string[], column: number | null): string | null => row[column ?? -1]?.trim() || null;
  return rows
    .map((row) => ({ code: cell(row, code) ?? '', label: cell(row, label), definition: cell(row, definition) }))
    .filter((value) => value.code !== '');
}

/** Whether a table with unknown headings is still plainly a list: a few columns, with unique codes and definitions. */
export function isCodeList(table: CodeTable): boolean {
  const { headings, columns, rows } = table;
  const codes = new Set(codeValues(table, columns).map(({ code }) => code));
  const isDescribed = headings.some((heading) => /definition|descr|label|meaning/i.test(heading));
  return (
    filledCells(headings).length <= 5 &&
    CODE_HEADING.test(headings[columns.code] ?? '') &&
    isDescribed &&
    codes.size >= rows.length * 0.9
  );
}
