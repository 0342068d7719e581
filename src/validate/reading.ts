// A value in the data, read by the model's type.
import type { AttributeType, Value } from '../datastore/attribute-type.ts';
import { formatValue } from '../datastore/values.ts';
import { type DateOrder, dateOfSerial, readingsOfDate } from '../formats/text/dates.ts';
import type { DataType } from '../model/rows.ts';
import { canonicalValue, isNumeric } from '../model/values.ts';
import type { DataLayer } from './finding.ts';
import { retype, spell } from './spelling.ts';

/** Gives the model's spelling, or undefined for a value that is not of the type. */
export type Reader = (value: Value) => string | undefined;

export interface ReadingOptions {
  /** Reads dates such as 03/04/2025, with the day or the month first. */
  readonly dateOrder?: DateOrder | undefined;
  /** Hears of what had to be assumed. */
  readonly onNote?: ((note: string) => void) | undefined;
}

/** Text of nothing but spaces is no value, as several formats cannot tell the two apart. */
export function isBlank(value: Value | undefined): value is null | undefined {
  return value === null || value === undefined || (typeof value === 'string' && value.trim() === '');
}

export function readText(type: DataType, text: string): string | undefined {
  if (type === 'text') return text;
  const value = retype(spell(type, text), type, type);
  // Spreadsheets and some databases write a date as its midnight.
  return value === undefined && type === 'date' ? retype(spell('datetime', text), 'datetime', type) : value;
}

const LIMITS: Partial<Record<DataType, number>> = { int16: 2 ** 15, int32: 2 ** 31, int64: 2 ** 53 };

export function readerOf(type: DataType): Reader {
  const limit = LIMITS[type] ?? 0;
  return (value) => {
    // Most values are in the model's spelling already, or near it.
    if (typeof value === 'string') {
      if (type === 'text') return value;
      if (type === 'date' && canonicalValue(type, value) === value) return value;
    }
    if (typeof value === 'boolean' && type === 'boolean') return value ? 'true' : 'false';
    if (typeof value === 'number') {
      if (Number.isInteger(value) && Math.abs(value) < limit) return String(value);
      if (type === 'float64' && Math.abs(value) > 1e-6 && Math.abs(value) < 1e21) return String(value);
    }
    if (typeof value !== 'object') return readText(type, String(value));
    if (value instanceof Uint8Array) return type === 'blob' ? formatValue(value) : undefined;
    return undefined;
  };
}

/** A way in which people write a type, other than the model's. */
interface Habit {
  /** "with a decimal comma". */
  readonly name: string;
  readonly order?: DateOrder;
  readonly translate: (text: string) => string | undefined;
}

function grouped(name: string, separator: string, point: string): Habit {
  const form = new RegExp(`^[+-]?(\\d+|[1-9]\\d{0,2}(${separator}\\d{3})+)([${point}]\\d+)?$`);
  const separators = new RegExp(separator, 'g');
  const translate = (text: string): string | undefined =>
    form.test(text.trim()) ? text.replace(separators, '').replace(',', '.') : undefined;
  return { name, translate };
}

function ordered(name: string, order: DateOrder): Habit {
  const translate = (text: string): string | undefined => {
    const [date] = readingsOfDate(text, order);
    // Where only the other order makes a date, that is what comes back.
    const [, first, second] = /^\s*(\d\d?)\D+(\d\d?)\D+\d{4}/.exec(text) ?? [];
    return Number(order === 'dmy' ? second : first) > 12 ? undefined : date;
  };
  return { name, order, translate };
}

const NUMBER_HABITS = [
  grouped('with a decimal comma', "[.\\s'’]", ','),
  grouped('with thousands separators', "[,\\s'’]", '.'),
];
const DATE_HABITS = [ordered('with the day first', 'dmy'), ordered('with the month first', 'mdy')];

function habitsOf(type: DataType): readonly Habit[] {
  return isNumeric(type) ? NUMBER_HABITS : type === 'date' || type === 'datetime' ? DATE_HABITS : [];
}

function readBy(habit: Habit, type: DataType, text: string): string | undefined {
  const translated = habit.translate(text);
  return translated === undefined ? undefined : readText(type, translated);
}

/** All that the text can mean, as people write numbers and dates. */
export function meaningsOf(type: DataType, text: string): string[] {
  return [...new Set(habitsOf(type).flatMap((habit) => readBy(habit, type, text) ?? []))];
}

/** The date that a spreadsheet means by a count of days. Any number would pass for one, so it is only ever offered. */
export function dayNumberIn(type: DataType, text: string): string | undefined {
  const isCount = (type === 'date' || type === 'datetime') && /^\d{5}([.,]\d+)?$/.test(text);
  const date = isCount ? dateOfSerial(Number(text.replace(',', '.'))) : undefined;
  return date && readText(type, date);
}

/** The habit of a whole column, where its values rule out the model's own spelling and leave no doubt. */
function surveyHabit({ features }: DataLayer, field: AttributeType, type: DataType): Habit | undefined {
  let habits = habitsOf(type);
  let isInDoubt = false;
  for (const { values } of features.rows()) {
    const text = values[field.key];
    if (typeof text !== 'string') continue;
    const [plain, readings] = [readText(type, text), habits.map((habit) => readBy(habit, type, text))];
    if (plain !== undefined && !isNumeric(type)) return undefined;
    if (plain === undefined && meaningsOf(type, text).length === 0) continue;
    isInDoubt ||= new Set(readings).size > 1;
    habits = habits.filter(
      (_, index) => readings[index] !== undefined && (plain ?? readings[index]) === readings[index],
    );
  }
  return habits.length === 1 || !isInDoubt ? habits[0] : undefined;
}

/** A CSV file is text as a spreadsheet saved it, so a column of it may keep to a local way of writing numbers or dates. */
export function columnReader(data: DataLayer, field: AttributeType, type: DataType, options: ReadingOptions): Reader {
  const read = readerOf(type);
  const given = options.dateOrder && habitsOf(type).find(({ order }) => order === options.dateOrder);
  if (!given && (data.format !== 'csv' || habitsOf(type).length === 0)) return read;
  let survey = given ? { habit: given as Habit | undefined } : undefined;
  return (value) => {
    const plain = read(value);
    if (plain !== undefined || typeof value !== 'string' || meaningsOf(type, value).length === 0) return plain;
    if (!survey) {
      survey = { habit: surveyHabit(data, field, type) };
      const layer = data.features.getSchema().getTypeName();
      if (survey.habit) options.onNote?.(`${layer}: ${field.name} is read ${survey.habit.name}.`);
    }
    return survey.habit && readBy(survey.habit, type, value);
  };
}
