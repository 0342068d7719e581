import type { AttributeDataType, Value } from '../attribute-type.ts';
import { formatValue, narrowInteger } from '../values.ts';
import { likeTokens } from './filter.ts';
import { instantOf } from './temporal.ts';

export function isNumber(value: unknown): value is number | bigint {
  return typeof value === 'number' || typeof value === 'bigint';
}

const NUMERIC_TEXT = /^\s*[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?\s*$/i;

/** A number, or text that spells one. */
export function numberOf(value: unknown): number | bigint | null {
  if (isNumber(value)) return value;
  if (typeof value !== 'string' || !NUMERIC_TEXT.test(value)) return null;
  return /^\s*[+-]?\d{16,}\s*$/.test(value) ? narrowInteger(BigInt(value)) : Number(value);
}

/** By code point, as SQLite does. JavaScript's own order puts U+10000 and above before U+E000. */
function compareText(a: string, b: string): number {
  if (a === b) return 0;
  let at = 0;
  while (at < a.length && a.charCodeAt(at) === b.charCodeAt(at)) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

/** Negative, zero or positive; null when either is null or the two are of different kinds. */
export function compare(a: unknown, b: unknown): number | null {
  if (isNumber(a) && isNumber(b)) return a < b ? -1 : a > b ? 1 : 0;
  if (typeof a === 'string' && typeof b === 'string') return compareText(a, b);
  return typeof a === 'boolean' && typeof b === 'boolean' ? Number(a) - Number(b) : null;
}

/** What a value sorts as: a date as its instant, and a decimal as its number. */
export function sortKey(type: AttributeDataType, value: Value): Value {
  if (type === 'date' || type === 'datetime') return instantOf(value) ?? value;
  if (type === 'decimal') return numberOf(value) ?? value;
  return typeof value === 'boolean' ? Number(value) : value;
}

/** A total order, the same as SQLite's: null, numbers, text, and then the rest. */
export function compareSortKeys(a: Value, b: Value): number {
  const rank = (value: Value): number => (value === null ? 0 : isNumber(value) ? 1 : typeof value === 'string' ? 2 : 3);
  return compare(a, b) ?? (rank(a) - rank(b) || compareText(formatValue(a), formatValue(b)));
}

/** Tests text against a LIKE pattern. A regular expression could take exponential time over many `%`. */
export function likeMatcher(pattern: string): (text: string) => boolean {
  const tokens = likeTokens(pattern);
  const isAny = (at: number): boolean => tokens[at]?.isWild === true && tokens[at].character === '%';
  return (text) => {
    const characters = [...text];
    let [next, retryToken, retryAt] = [0, -1, 0];
    for (let at = 0; at < characters.length; ) {
      const token = tokens[next];
      if (isAny(next)) [retryToken, retryAt] = [++next, at];
      else if (token && (token.isWild || token.character === characters[at])) [next, at] = [next + 1, at + 1];
      else if (retryToken < 0) return false;
      else [next, at] = [retryToken, ++retryAt];
    }
    while (isAny(next)) next++;
    return next === tokens.length;
  };
}
