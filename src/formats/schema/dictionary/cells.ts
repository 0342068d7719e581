// What the cells of a dictionary mean, beyond single words.

import type { DraftValue } from '../../../model/draft.ts';
import type { RangeEnd } from '../../../model/resolved.ts';
import type { Cardinality } from '../../../model/rows.ts';
import { withDecimalPoint } from '../../text/typed-values.ts';
import { foldWord, vocabulary } from '../../text/words.ts';

/** "5", or "> 5" for an end that is itself outside the range. */
export function readEnd(text: string | undefined): RangeEnd | undefined {
  const [, sign = '', value] = /^([<>]=?|[≤≥])?\s*(.+)$/.exec(text?.trim() ?? '') ?? [];
  return value ? { value: withDecimalPoint(value), inclusive: sign !== '<' && sign !== '>' } : undefined;
}

const NUMBER = String.raw`[-+−]?\d+(?:[.,]\d+)*`;
const SPAN = new RegExp(
  String.raw`^(?:range:?|from|between)?\s*([[(])?\s*(${NUMBER})\s*(?:\.{2,3}|…|to|and|[-–—])\s*(${NUMBER})\s*([)\]])?$`,
  'i',
);
const BOUND = new RegExp(String.raw`^(?:[<>]=?|[≤≥])\s*${NUMBER}$`);

/** "0 to 100", "0-100", "[0..360)", ">= 0 and < 360". */
export function readRange(text: string): { min: RangeEnd | undefined; max: RangeEnd | undefined } | undefined {
  const [, opens, low, high, closes] = SPAN.exec(text) ?? [];
  if (low && high) {
    const isOpen = (bracket: string | undefined): boolean =>
      (opens === '[' || closes === ']') && /[()]/.test(bracket ?? '');
    return { min: readEnd(isOpen(opens) ? `>${low}` : low), max: readEnd(isOpen(closes) ? `<${high}` : high) };
  }
  const bounds = text.split(/\sand\s|,\s|;/i).map((bound) => bound.trim());
  if (!bounds.every((bound) => BOUND.test(bound))) return undefined;
  return {
    min: readEnd(bounds.find((bound) => /^[>≥]/.test(bound))),
    max: readEnd(bounds.find((bound) => /^[<≤]/.test(bound))),
  };
}

const LABELLED = [
  /^([^=]+)=(.+)$/,
  /^(\S+):\s(.+)$/,
  /^(\S+)\s+[-–—]\s(.+)$/,
  /^(\d+)[-:.)]\s?(\D.*)$/,
  /^(\S+)\s\((.+)\)$/,
];

/** "red, green, blue", or "1 = Open; 2 = Closed", also one to a line. Undefined when the text is not a list. */
export function readValueList(text: string): DraftValue[] | undefined {
  const bare = text.replace(/^[[{](.*)[\]}]$/s, '$1');
  const separator =
    ['\n', ';', '|', ','].find((candidate) => bare.includes(candidate)) ??
    (/^\w+(\s?\/\s?\w+)+$/.test(bare) ? '/' : '\n');
  const unquoted = (item = ''): string => item.trim().replace(/^(["'“])(.*)["'”]$/, '$2');
  const items = bare
    .split(separator)
    .map((item) => item.trim().replace(/^[•*-]\s|[;,]$/g, ''))
    .filter(Boolean);
  if (items.length < 2) return undefined;
  const form = LABELLED.find((pattern) => items.every((item) => pattern.test(item)));
  return items.map((item) => {
    const [, code = item, label] = (form ?? LABELLED[0])?.exec(item) ?? [];
    return { code: unquoted(code), label: unquoted(label) };
  });
}

const CARDINALITIES = vocabulary<Cardinality>({
  '1:1': '11 onetoone 1to1',
  '1:n': '1n 1m 1 onetomany 1tomany',
  'm:n': 'mn nm mm nn manytomany',
});

export function readCardinality(text: string): Cardinality | undefined {
  return CARDINALITIES.get(foldWord(text.replace(/^esriRelCardinality/, '').replaceAll('*', 'n')));
}
