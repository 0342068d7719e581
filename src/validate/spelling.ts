// A value on its way from one data type to another is text. The migration script does the same in SQL.
import type { DataType } from '../model/rows.ts';
import { canonicalValue, isInteger } from '../model/values.ts';

const isFloat = (type: DataType): boolean => type === 'float32' || type === 'float64';
const LARGEST_EXPONENT = 400;

/** A number without an exponent. */
function plainNumber(text: string): string | undefined {
  const [, sign, whole = '', fraction = '', exponent] =
    /^([+-]?)(?=\.?\d)(\d*)\.?(\d*)e([+-]?\d+)$/i.exec(text.trim()) ?? [];
  if (exponent === undefined) return canonicalValue('decimal', text);
  if (Math.abs(Number(exponent)) > LARGEST_EXPONENT) return undefined;
  const point = whole.length + Number(exponent);
  const digits = '0'.repeat(Math.max(0, -point)) + (whole + fraction).padEnd(point, '0');
  return canonicalValue('decimal', `${sign}${digits.slice(0, Math.max(0, point))}.${digits.slice(Math.max(0, point))}`);
}

/** The number with the fewest digits that is the same 32-bit float: 0.1 for 0.10000000149011612. */
function shortestFloat32(value: number): number {
  for (let digits = 1; digits < 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return Number(value.toPrecision(9));
}

/** The model's spelling, but never with an exponent. Text that is not of the type stays as it is. */
export function spell(type: DataType, source: string): string {
  // A file may hold a decimal as a floating-point number.
  const text = type === 'decimal' ? plainNumber(source) : canonicalValue(type, source);
  if (text === undefined || !isFloat(type)) return text ?? source;
  const number = Number(text);
  const short = type === 'float32' && Math.fround(number) === number ? String(shortestFloat32(number)) : text;
  return short.includes('e') ? (plainNumber(short) ?? short) : short;
}

/** Whether a floating-point type holds the number with all its digits. */
export function keepsDigits(type: DataType, text: string): boolean {
  return spell(type, String(type === 'float32' ? Math.fround(Number(text)) : Number(text))) === plainNumber(text);
}

/** The same value in the model's spelling for `to`. Undefined when that type cannot hold all of it. */
export function retype(text: string, from: DataType, to: DataType): string | undefined {
  // SQLite would cut the text there.
  if (to === 'text') return text.includes('\0') ? undefined : text;
  if (isInteger(to)) return canonicalValue(to, text.includes('.') ? text.replace(/\.0*\s*$/, '') : text);
  if (to === 'date') return canonicalValue(to, text.replace(/T00:00:00Z\s*$/i, ''));
  const value = canonicalValue(to, text);
  return value !== undefined && from !== to && isFloat(to) && !keepsDigits(to, text) ? undefined : value;
}
