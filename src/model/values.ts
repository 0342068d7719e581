// Attribute values as text: the one form in which the model keeps defaults, list codes and range ends.

import { entry } from './derived.ts';
import { type Pattern, readPattern } from './pattern/pattern.ts';
import type { RangeEnd, ResolvedAttribute, ResolvedConstraint } from './resolved.ts';
import type { DataType } from './rows.ts';

const INTEGER_BITS: Partial<Record<DataType, bigint>> = { int16: 15n, int32: 31n, int64: 63n };
const INTEGER = /^[+-]?\d+$/;
const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const DECIMAL = /^([+-]?)(\d*)(?:\.(\d*))?$/;
const DATE = /^\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])$/;
const TIME = /^([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(\.\d+)?)?$/;
const DATE_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ]([\d:.]+) ?(Z|[+-]\d\d(?::?\d\d)?)?)?$/i;
const GUID = /^\{?([\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12})\}?$/i;
const FLOAT32_MAX = 3.4028234663852886e38;

export const EXPECTED: Record<DataType, string> = {
  text: 'text',
  int16: 'a whole number from -32,768 to 32,767',
  int32: 'a whole number from -2,147,483,648 to 2,147,483,647',
  int64: 'a whole number of at most 64 bits',
  float32: 'a number',
  float64: 'a number',
  decimal: 'a decimal number such as 12.5',
  boolean: 'true or false',
  date: 'a date such as 2025-12-31',
  time: 'a time such as 14:30:00',
  datetime: 'a date and time such as 2025-12-31T14:30:00Z',
  uuid: 'a GUID',
  blob: 'bytes in hexadecimal',
};

export function isInteger(type: DataType): boolean {
  return type in INTEGER_BITS;
}

export function isNumeric(type: DataType): boolean {
  return isInteger(type) || type === 'float32' || type === 'float64' || type === 'decimal';
}

export function isTemporal(type: DataType): boolean {
  return type === 'date' || type === 'time' || type === 'datetime';
}

/** A GUID in any case, with or without braces, as lower-case text. */
export function readGuid(text: string): string | undefined {
  return GUID.exec(text.trim())?.[1]?.toLowerCase();
}

export function readBoolean(text: string): boolean | undefined {
  if (/^(true|t|yes|y|1)$/i.test(text.trim())) return true;
  return /^(false|f|no|n|0)$/i.test(text.trim()) ? false : undefined;
}

function readDate(text: string): string | undefined {
  if (!DATE.test(text)) return undefined;
  const day = Number(text.slice(8));
  // Date.parse turns 30 February into a day in March.
  return day <= 28 || new Date(text).getUTCDate() === day ? text : undefined;
}

function readTime(text: string): string | undefined {
  const match = TIME.exec(text);
  return match ? `${match[1]}:${match[2]}:${match[3] ?? '00'}${(match[4] ?? '').replace(/\.?0*$/, '')}` : undefined;
}

/** In UTC. A time without a zone is taken as UTC, so that a model means the same on every machine. */
function readDateTime(text: string): string | undefined {
  const [, day = '', clock = '00:00', zone = 'Z'] = DATE_TIME.exec(text) ?? [];
  const time = readTime(clock);
  if (!readDate(day) || !time) return undefined;
  const offset = /z/i.test(zone) ? 'Z' : `${zone.slice(0, 3)}:${zone.length > 3 ? zone.slice(-2) : '00'}`;
  const moment = Date.parse(`${day}T${time.slice(0, 8)}${offset}`);
  return Number.isNaN(moment) ? undefined : new Date(moment).toISOString().replace('.000', time.slice(8));
}

function readDecimal(text: string): string | undefined {
  const [, sign, whole = '', fraction = ''] = DECIMAL.exec(text) ?? [];
  if (whole + fraction === '') return undefined;
  const digits = `${whole.replace(/^0+/, '') || '0'}.${fraction}`.replace(/\.?0*$/, '');
  return sign === '-' && digits !== '0' ? `-${digits}` : digits;
}

/** The one spelling that the model uses for this value, or undefined when the text is not of the type. */
export function canonicalValue(type: DataType, source: string): string | undefined {
  const text = source.trim();
  switch (type) {
    case 'text':
      return source;
    case 'int16':
    case 'int32':
    case 'int64': {
      if (!INTEGER.test(text)) return undefined;
      const value = BigInt(text);
      const limit = 1n << (INTEGER_BITS[type] ?? 0n);
      return value >= -limit && value < limit ? String(value) : undefined;
    }
    case 'float32':
    case 'float64': {
      const limit = type === 'float32' ? FLOAT32_MAX : Number.MAX_VALUE;
      return NUMBER.test(text) && Math.abs(Number(text)) <= limit ? String(Number(text)) : undefined;
    }
    case 'decimal':
      return readDecimal(text);
    case 'boolean':
      return readBoolean(text)?.toString();
    case 'date':
      return readDate(text);
    case 'time':
      return readTime(text);
    case 'datetime':
      return readDateTime(text);
    case 'uuid':
      return readGuid(text);
    case 'blob':
      return /^([\da-f]{2})*$/i.test(text) ? text.toLowerCase() : undefined;
  }
}

/** Orders two numbers, two times or two dates, told by their look. NaN when they are not of one such kind. */
export function compareValues(a: string, b: string): number {
  const order = <T>(x: T, y: T): number => (x < y ? -1 : x > y ? 1 : 0);
  if (INTEGER.test(a) && INTEGER.test(b)) return order(BigInt(a), BigInt(b));
  if (NUMBER.test(a) && NUMBER.test(b)) return order(Number(a), Number(b));
  for (const read of [readTime, readDateTime]) {
    const [x, y] = [read(a), read(b)];
    if (x && y) return order(x.replace('Z', ''), y.replace('Z', ''));
  }
  return Number.NaN;
}

type Range = Pick<ResolvedConstraint, 'min' | 'max'>;

export function isInRange(value: string, { min, max }: Range): boolean {
  const clears = (end: RangeEnd, difference: number): boolean => difference > 0 || (difference === 0 && end.inclusive);
  return (
    (!min || clears(min, compareValues(value, min.value))) && (!max || clears(max, compareValues(max.value, value)))
  );
}

/** "0 to 999", or "≥ 0 and < 360" where an end is open or absent. */
export function describeRange({ min, max }: Range): string {
  if (min?.inclusive && max?.inclusive) return `${min.value} to ${max.value}`;
  const ends = [min && `${min.inclusive ? '≥' : '>'} ${min.value}`, max && `${max.inclusive ? '≤' : '<'} ${max.value}`];
  return ends.filter(Boolean).join(' and ') || 'any value';
}

/** Patterns are met again for each value that is checked, and anew with each key that is typed into one. */
const patterns = new Map<string, Pattern | string>();
const MOST_PATTERNS_KEPT = 1000;

function cachedPattern(source: string): Pattern | string {
  if (patterns.size > MOST_PATTERNS_KEPT) patterns.clear();
  return entry(patterns, source, () => readPattern(source));
}

/** Undefined when the pattern has a fault. */
export function compilePattern(source: string): Pattern | undefined {
  const pattern = cachedPattern(source);
  return typeof pattern === 'string' ? undefined : pattern;
}

/** Follows the pattern in a sentence: "is not a regular expression". */
export function patternFault(source: string): string | undefined {
  const pattern = cachedPattern(source);
  return typeof pattern === 'string' ? pattern : undefined;
}

export type ValueRules = Pick<ResolvedAttribute, 'dataType' | 'length' | 'precision' | 'scale' | 'constraint'>;

export interface ValueFault {
  readonly rule: 'value-type' | 'length' | 'list' | 'range' | 'pattern';
  /** Follows the value in a sentence: "is not in the list Material". */
  readonly message: string;
}

function constraintFault(constraint: ResolvedConstraint, type: DataType, value: string): string | undefined {
  switch (constraint.type) {
    case 'list': {
      const listed = constraint.values.some(({ code }) => canonicalValue(type, code) === value);
      return listed || constraint.values.length === 0 ? undefined : `is not in the list ${constraint.name}`;
    }
    case 'range':
      return isInRange(value, constraint)
        ? undefined
        : `is outside the range ${constraint.name} (${describeRange(constraint)})`;
    case 'pattern': {
      const matches = constraint.pattern === null || compilePattern(constraint.pattern)?.test(value) !== false;
      return matches ? undefined : `does not match the pattern ${constraint.name}`;
    }
  }
}

/** Why `text` is not a legal value of the attribute, or undefined when it is. */
export function valueFault(
  { dataType, length, precision, scale, constraint }: ValueRules,
  text: string,
): ValueFault | undefined {
  const value = canonicalValue(dataType, text);
  if (value === undefined) return { rule: 'value-type', message: `is not ${EXPECTED[dataType]}` };
  if (dataType === 'text' && length !== null && value.length > length && [...value].length > length) {
    return { rule: 'length', message: `is longer than ${length} ${length === 1 ? 'character' : 'characters'}` };
  }
  if (dataType === 'decimal' && precision !== null) {
    const [whole = '', fraction = ''] = value.replace(/^-?0?/, '').split('.');
    if (whole.length > precision - (scale ?? 0) || fraction.length > (scale ?? 0)) {
      return { rule: 'length', message: `does not fit ${precision} digits with ${scale ?? 0} after the point` };
    }
  }
  const message = constraint && constraintFault(constraint, dataType, value);
  return constraint && message ? { rule: constraint.type, message } : undefined;
}

/** Such a one allows anything. */
export function isEmptyConstraint({ values, min, max, pattern }: ResolvedConstraint): boolean {
  return values.length === 0 && !min && !max && !pattern;
}
