// A rectangle of cells that holds on to its rows as they are sorted, renamed and deleted.
import type { Identified } from './spec.ts';

export interface Corner {
  /** Null is the row for a new element, and undefined is whichever row is at `row`. */
  readonly rowID: string | null | undefined;
  /** Where the row was, in case it goes. */
  readonly row: number;
  readonly column: number;
}

export interface Position {
  readonly row: number;
  readonly column: number;
}

export interface Range {
  readonly top: number;
  readonly bottom: number;
  readonly left: number;
  readonly right: number;
}

export const clamp = (value: number, last: number): number => Math.max(0, Math.min(value, last));

/** `lastRow` counts the row for a new element, where there is one. */
export function locate({ rowID, row, column }: Corner, rows: readonly Identified[], lastRow: number): Position {
  if (rowID === null) return { row: clamp(rows.length, lastRow), column };
  const found = rowID === undefined || rows[row]?.id === rowID ? row : rows.findIndex(({ id }) => id === rowID);
  return { row: clamp(found < 0 ? Math.min(row, rows.length - 1) : found, lastRow), column };
}

export function rangeOf(a: Position, b: Position): Range {
  return {
    top: Math.min(a.row, b.row),
    bottom: Math.max(a.row, b.row),
    left: Math.min(a.column, b.column),
    right: Math.max(a.column, b.column),
  };
}

export function contains({ top, bottom, left, right }: Range, { row, column }: Position): boolean {
  return row >= top && row <= bottom && column >= left && column <= right;
}
