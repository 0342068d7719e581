// Numbers, dates and flags as people type them, in the model's spelling. Dictionaries and pasted cells share this.
import type { DataType } from '../../model/rows.ts';
import { isInteger, isNumeric } from '../../model/values.ts';
import { type DateOrder, dateOfSerial, readingsOfDate } from './dates.ts';
import { readFlag } from './words.ts';

/** "1,5" is 1.5 and "1,000,000" a million. "1,000" could be either, so it stays as it is, and is then reported. */
export function withDecimalPoint(text: string): string {
  const number = text.normalize('NFKC').replace('\u2212', '-');
  if (/^[+-]?\d{1,3}(,\d{3}){2,}$|^[+-]?\d{1,3}(,\d{3})+\.\d+$/.test(number)) return number.replaceAll(',', '');
  if (/^[+-]?\d{1,3}(\.\d{3})+,\d+$/.test(number)) return number.replaceAll('.', '').replace(',', '.');
  if (/^[+-]?\d{1,3}([\s']\d{3})+([.,]\d+)?$/.test(number)) return number.replace(/[\s']/g, '').replace(',', '.');
  return /^[+-]?\d+,\d+$/.test(number) && !/^[+-]?[1-9]\d{0,2},\d{3}$/.test(number) ? number.replace(',', '.') : number;
}

export function readWholeNumber(text: string): number | undefined {
  const digits = text.normalize('NFKC').trim();
  return /^[+-]?\d+([.,]0{1,2})?$/.test(digits) ? Number.parseInt(digits, 10) : undefined;
}

/**
 * What a cell can mean as a value of the type: one thing, or two for a date such as 03/04/2025 without an `order`.
 * Text that is not understood stays as it is. Without a type, as at the end of a range, it may be a number or a date.
 */
export function readingsOf(text: string, type: DataType | undefined, order?: DateOrder): string[] {
  if (type === 'boolean') return [String(readFlag(text) ?? text)];
  if (type && isNumeric(type)) {
    const number = withDecimalPoint(text.trim());
    return [isInteger(type) ? number.replace(/\.0{1,2}$/, '') : number];
  }
  if (type && type !== 'date' && type !== 'datetime') return [text];
  if (type && /^\d{5}([.,]\d+)?$/.test(text)) return [dateOfSerial(Number(text.replace(',', '.'))) ?? text];
  // Spreadsheets give a date a time of midnight.
  const dates = readingsOfDate(text, order).map((date) => (type === 'date' ? date.replace(/T00:00(:00)?$/, '') : date));
  return dates.length > 0 ? dates : [type ? text : withDecimalPoint(text)];
}
