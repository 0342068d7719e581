// What a grid is told about its rows. Every edit, typed or pasted, is text that a column reads into changes.
import type { ReactNode } from 'react';
import type { Command, EditResult } from '../../model/commands.ts';
import type { Action, Actions } from '../state/actions.ts';

export interface Identified {
  readonly id: string;
}

export interface Choice {
  /** What the column's `parse` is given. */
  readonly value: string;
  readonly label: string;
  readonly detail?: string | null | undefined;
  readonly icon?: ReactNode;
  /** Choosing it runs this instead. */
  readonly command?: Command;
}

/** A value that is not the one handed down. */
export interface Override {
  /** "Gold has Cemetery". */
  readonly original: string;
  readonly reset: Command;
}

/** Describes one property, for a grid's column and for a form's field alike. */
export interface Column<Row, Changes> {
  readonly id: string;
  readonly title: string;
  readonly width: number;
  readonly hint?: string;
  /** A `flag` has the text "yes" or "no". A `choice` picks its best match on Enter; other kinds only suggest. */
  readonly kind?: 'flag' | 'number' | 'choice';
  /** Other headings under which it is recognised in a pasted block, separated by spaces. */
  readonly headings?: string;
  /** What is shown, edited, copied, sorted and filtered. */
  readonly text: (row: Row) => string;
  readonly render?: (row: Row) => ReactNode;
  /** `row` is undefined for a new element. */
  readonly choices?: (row: Row | undefined, typed: string) => readonly Choice[];
  /** Throws `RefusedError` for text that it cannot read. Absent in a read-only column. */
  readonly parse?: (text: string, row: Row | undefined) => Changes;
  readonly whyLocked?: (row: Row) => string | undefined;
  readonly override?: (row: Row) => Override | undefined;
  /** It is about the row and not part of it, so Tab and blocks of cells pass over it. */
  readonly isAside?: boolean;
}

export type Standing = 'inherited' | 'added' | 'leftOut';

export interface Sheet<Row, Changes> {
  readonly columns: readonly Column<Row, Changes>[];
  readonly update: (row: Row, changes: Changes) => Command;
  /** Why nothing in it can be edited. */
  readonly whyLocked?: string | undefined;
}

export interface GridSpec<Row extends Identified, Changes> extends Sheet<Row, Changes> {
  readonly label: string;
  /** What one row is, in lower case. */
  readonly noun: string;
  readonly rows: readonly Row[];
  /** Columns that only a pasted block with headings can fill. */
  readonly pasteColumns?: readonly Column<Row, Changes>[];
  /** Gives the grid a last, empty row. The first column's text is all that a new element needs. */
  readonly create?: ((changes: Changes) => Command) | undefined;
  readonly remove?: (rows: readonly Row[]) => Action;
  readonly move?: (rows: readonly Row[], before: Row | undefined) => Command;
  /** Goes to the row's own page. */
  readonly open?: (row: Row) => void;
  /** What else can be done with the selected rows. */
  readonly actions?: (rows: readonly Row[]) => Actions;
  readonly standing?: (row: Row) => Standing | undefined;
}

interface RowEdit<Row, Changes> {
  readonly row: Row;
  readonly changes: Changes;
}

/** Stands behind rows that are not the model's, and too many for the page to hold, sort or filter. */
export interface RowSource<Row, Changes> {
  /** Shown in place of the grid's own, with the count of rows. */
  readonly filterBox: ReactNode;
  /** The ids of rows that are selected elsewhere too. The cursor goes to the first of them. */
  readonly selected: ReadonlySet<string>;
  readonly onSelect: (rows: readonly Row[]) => void;
  readonly onSort: (columnID: string | undefined, descending: boolean) => void;
  /** Fetches the cells of these rows. Undefined when the columns have them already. */
  readonly load: (rows: readonly Row[]) => Promise<void> | undefined;
  /** Makes one step, and says which of the edits it did not take. */
  readonly write: (edits: readonly RowEdit<Row, Changes>[]) => Promise<EditResult['skipped']>;
}

/** Its `rows` come sorted and filtered, and need have nothing but their ids. */
export interface SourcedSpec<Row extends Identified, Changes> extends Omit<GridSpec<Row, Changes>, 'update'> {
  readonly source: RowSource<Row, Changes>;
}

export type AnySpec<Row extends Identified, Changes> =
  (GridSpec<Row, Changes> & { readonly source?: undefined }) | SourcedSpec<Row, Changes>;

export const flagText = (isSet: boolean): string => (isSet ? 'yes' : 'no');

export function whyReadOnly<Row, Changes>(
  sheet: Pick<Sheet<Row, Changes>, 'whyLocked'>,
  column: Column<Row, Changes>,
  row: Row,
): string | undefined {
  return (
    sheet.whyLocked ?? column.whyLocked?.(row) ?? (column.parse ? undefined : `${column.title} cannot be edited here.`)
  );
}
