// Dates as people type them.
import { QuestionError } from './input.ts';

export type DateOrder = 'dmy' | 'mdy';

export interface DateOrderQuestion {
  readonly kind: 'dateOrder';
  readonly file: string;
  /** The first few unclear dates, each with what it is in ISO form under either order. */
  readonly dates: readonly ({ readonly text: string } & Readonly<Record<DateOrder, string>>)[];
}

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
const DATE =
  /^(\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?[-/., ]+(\d{1,2}|[a-z]{3,9})(?:st|nd|rd|th)?[-/., ]+(\d{1,4})(?:[T ](\d{1,2})(:[\d:.]+)\s*(am|pm)?)?$/i;

/** A spreadsheet's count of days, as an ISO date with its time if it has one. Undefined when it is out of range. */
export function dateOfSerial(days: number, epoch: number = Date.UTC(1899, 11, 30)): string | undefined {
  const date = new Date(epoch + Math.round(days * 86_400) * 1000);
  return Number.isNaN(date.getTime()) ? undefined : date.toISOString().slice(0, Number.isInteger(days) ? 10 : 19);
}

/** The same for a count that a spreadsheet has written as text, such as 45750. */
export function dateOfDayNumber(text: string): string | undefined {
  return /^\d{5}([.,]\d+)?$/.test(text) ? dateOfSerial(Number(text.replace(',', '.'))) : undefined;
}

const padded = (number: number): string => String(number).padStart(2, '0');

/**
 * Each ISO date, with its time if it has one, that the text can mean: none when it is no date, and two when it is as
 * unclear as 03/04/2025 and `order` does not settle it.
 */
export function readingsOfDate(text: string, order?: DateOrder): string[] {
  const [, first = '', second = '', third = '', hour, rest, half] = DATE.exec(text.trim()) ?? [];
  const monthOf = (part: string): number =>
    Number(part) || MONTHS.findIndex((name) => name.startsWith(part.toLowerCase())) + 1;
  const isYearFirst = /^\d{4}$/.test(first);
  if (!isYearFirst && third.length !== 4) return [];
  const hours = half ? (Number(hour) % 12) + (/pm/i.test(half) ? 12 : 0) : Number(hour);
  const isoOf = (month: string, day: string): string[] => {
    const [year, monthNumber] = [isYearFirst ? first : third, monthOf(month)];
    const exists = new Date(Date.UTC(Number(year), monthNumber - 1, Number(day))).getUTCMonth() === monthNumber - 1;
    return exists
      ? [`${year}-${padded(monthNumber)}-${padded(Number(day))}${hour ? `T${padded(hours)}${rest}` : ''}`]
      : [];
  };
  if (isYearFirst) return isoOf(second, third);
  const [dmy, mdy] = [isoOf(second, first), isoOf(first, second)];
  const both = [...new Set([...dmy, ...mdy])];
  return order && both.length > 1 ? { dmy, mdy }[order] : both;
}

const PREVIEW_DATES = 5;

/** The question to ask about dates that have two readings. */
export function uncertainDateOrder(texts: readonly string[], file: string): QuestionError<DateOrderQuestion> {
  const dates = texts.slice(0, PREVIEW_DATES).map((text) => {
    const [dmy = '', mdy = ''] = readingsOfDate(text);
    return { text, dmy, mdy };
  });
  const [first] = dates;
  return new QuestionError(
    file,
    `the date ${first?.text} could be ${first?.dmy} or ${first?.mdy}. ` +
      'Pass --date-order dmy if the day comes first, or --date-order mdy if the month does.',
    { kind: 'dateOrder', file, dates },
  );
}
