// Numbers, dates and flags as people type them, in the model's spelling. Dictionaries and pasted cells share this.
import type { DataType } from '../../model/rows.ts';
import { isInteger, isNumeric } from '../../model/values.ts';
import { type DateOrder, dateOfDayNumber, readingsOfDate } from './dates.ts';
import { withDecimalPoint, withPlainDigits } from './local-styles.ts';
import { readFlag } from './words.ts';

export function readWholeNumber(text: string): number | undefined {
  const digits = withPlainDigits(text);
  return /^[+-]?\d+([.,]0{1,2})?$/.test(digits) ? Number.parseInt(digits, 10) : undefined;
}

/**
 * What a cell can mean as a value of the type: one thing, or two for a date such as 03/04/2025 without an `order`.
 * Text that is not understood stays as it is. Without a type, as at the end of a range, it may be a number or a date.
 */
export function readingsOf(text: string, type: DataType | undefined, order?: DateOrder): string[] {
  if (type === 'boolean') return [String(readFlag(text) ?? text)];
  if (type && isNumeric(type)) {
    const number = withDecimalPoint(text);
    return [isInteger(type) ? number.replace(/\.0{1,2}$/, '') : number];
  }
  if (type && type !== 'date' && type !== 'datetime') return [text];
  const day = type && dateOfDayNumber(text);
  if (day) return [day];
  // Spreadsheets give a date a time of midnight.
  const dates = readingsOfDate(text, order).map((date) => (type === 'date' ? date.replace(/T00:00(:00)?$/, '') : date));
  return dates.length > 0 ? dates : [type ? text : withDecimalPoint(text)];
}
