// Reads data dictionaries by their headings, whoever published them.
import type { Draft } from '../../../model/draft.ts';
import type { Notes } from '../../../model/notes.ts';
import { listOf } from '../../../wording.ts';
import { type DateOrder, uncertainDateOrder } from '../../text/dates.ts';
import type { DecodeOptions } from '../../text/decode.ts';
import { recogniseHeadings } from '../../text/headings.ts';
import { type InputFile, QuestionError } from '../../text/input.ts';
import type { Role, Roles } from '../../text/roles.ts';
import { readSheets, type Sheet } from '../../text/sheets.ts';
import { codeTableOf, headingRowOf, isCodeList } from './code-list.ts';
import { interpret } from './interpret.ts';
import { Outline } from './outline.ts';
import { type DictionaryTable, filledCells, findTables, mappedTable } from './tables.ts';

/** Says what the columns of one sheet hold. A sheet whose roles are all null is not read. */
export interface ColumnMapping {
  readonly file: string;
  readonly sheet: string;
  /** From 0. */
  readonly headingRow: number;
  readonly roles: Roles;
}

/** How a sheet is read, or a guess at it, with enough of it to show. */
export interface SheetPreview extends ColumnMapping {
  readonly headings: readonly string[];
  /** The first rows below the headings. */
  readonly rows: readonly (readonly string[])[];
}

export interface ColumnsQuestion {
  readonly kind: 'columns';
  readonly sheets: readonly SheetPreview[];
}

export interface DictionaryOptions extends DecodeOptions {
  /** How to read a date such as 03/04/2025. Without it, such a date is asked about. */
  readonly dateOrder?: DateOrder | undefined;
  readonly mappings?: readonly ColumnMapping[] | undefined;
}

const PREVIEW_ROWS = 8;

function previewOf(
  file: string,
  sheet: Sheet,
  known: Pick<ColumnMapping, 'headingRow' | 'roles'> | undefined,
): SheetPreview {
  const headingRow = known?.headingRow ?? headingRowOf(sheet);
  const headings = sheet.rows[headingRow] ?? [];
  const rows = sheet.rows.slice(headingRow + 1, headingRow + 1 + PREVIEW_ROWS);
  return {
    file,
    sheet: sheet.name,
    headingRow,
    headings,
    rows,
    roles: known?.roles ?? recogniseHeadings(headings, rows),
  };
}

function codeListIn(sheet: Sheet): DictionaryTable[] {
  const table = codeTableOf(sheet);
  if (!isCodeList(table)) return [];
  const { code, label, definition } = table.columns;
  const roles = new Map<number | null, Role>([
    [code, 'valueCode'],
    [label, 'valueLabel'],
    [definition, 'valueDefinition'],
  ]);
  return mappedTable(
    sheet,
    headingRowOf(sheet),
    table.headings.map((_, column) => roles.get(column) ?? null),
  );
}

/** The tables of a sheet, as far as its headings show them. */
export function recognisedTables(sheet: Sheet): DictionaryTable[] {
  const tables = findTables(sheet);
  return tables.length > 0 ? tables : codeListIn(sheet);
}

function noteUnread(sheet: Sheet, tables: readonly DictionaryTable[], notes: Notes): void {
  if (tables.length === 0) notes.add('Sheets whose headings were not recognised were not read.', sheet.name);
  for (const { headingRow, roles } of tables) {
    for (const [column, heading] of sheet.rows[headingRow]?.entries() ?? []) {
      if (heading.trim() && !roles[column])
        notes.add('Columns whose headings were not recognised were not read.', `"${heading.trim()}" in ${sheet.name}`);
    }
  }
}

/** Several files are read as the sheets of one dictionary. Throws a `QuestionError` when no table is recognised, or a date is unclear. */
export function read(
  files: readonly InputFile[],
  options: DictionaryOptions,
  notes: Notes,
): { draft: Draft; sheets: SheetPreview[] } {
  const found = files.flatMap((file) =>
    readSheets(file, options)
      .filter(({ rows }) => rows.some((row) => filledCells(row).length > 0))
      .map((sheet) => {
        const mapping = options.mappings?.find((given) => given.file === file.name && given.sheet === sheet.name);
        const tables = mapping ? mappedTable(sheet, mapping.headingRow, mapping.roles) : recognisedTables(sheet);
        if (!mapping) noteUnread(sheet, tables, notes);
        return {
          preview: previewOf(file.name, sheet, mapping ?? tables[0]),
          tables: tables.map((table) => ({ ...table, file: file.name })),
        };
      }),
  );
  const sheets = found.map(({ preview }) => preview);
  const tables = found.flatMap((sheet) => sheet.tables);
  const [first] = sheets;
  if (first && tables.length === 0) {
    const headings = listOf(
      filledCells(first.headings).map((heading) => `"${heading.slice(0, 40)}"`),
      8,
    );
    throw new QuestionError<ColumnsQuestion>(
      first.file,
      `its headings (${headings}) are not those of a data dictionary. Say what they hold, as in ` +
        '--column "Heading=attribute", or pass --dataset if the rows are data.',
      { kind: 'columns', sheets },
    );
  }
  const { draft, unclearDates } = interpret(new Outline(tables, notes), options.dateOrder, notes);
  const [date] = unclearDates;
  if (date === undefined) return { draft, sheets };
  const source = tables.find(({ sheet }) => sheet.rows.some((row) => row.some((cell) => cell.includes(date))));
  throw uncertainDateOrder(unclearDates, source?.file ?? files[0]?.name ?? '');
}
