// Colours a line at a time, so that only the lines in view cost anything.
import type { ExportPreview } from '../../workspace/export.ts';

export interface Token {
  readonly text: string;
  /** Undefined for plain text. */
  readonly kind: string | undefined;
  readonly start: number;
}

const MARKUP =
  /(?<comment><!--.*?(?:-->|$))|(?<keyword><[/?!]?[\w:.-]+|[/?]?>)|(?<=\s)(?<name>[\w:.-]+)(?==")|(?<==)(?<string>"[^"]*")/g;
const GRAMMARS: Readonly<Record<ExportPreview['language'], RegExp | undefined>> = {
  // The writers put SQL's own words in capitals.
  sql: /(?<comment>--.*)|(?<string>'(?:[^']|'')*'?)|(?<name>"(?:[^"]|"")*")|(?<keyword>\b[A-Z][A-Z_]+\b)|(?<number>\b\d+(?:\.\d+)?\b)/g,
  json: /(?<name>"(?:[^"\\]|\\.)*")(?=\s*:)|(?<string>"(?:[^"\\]|\\.)*")|(?<keyword>\b(?:true|false|null)\b)|(?<number>-?\d[\d.e+-]*)/g,
  xml: MARKUP,
  html: MARKUP,
  text: undefined,
};

export function tokensOf(line: string, language: ExportPreview['language']): Token[] {
  const grammar = GRAMMARS[language];
  const tokens: Token[] = [];
  let end = 0;
  for (const { 0: text, index: start, groups = {} } of grammar ? line.matchAll(grammar) : []) {
    if (start > end) tokens.push({ text: line.slice(end, start), kind: undefined, start: end });
    tokens.push({ text, kind: Object.keys(groups).find((kind) => groups[kind] !== undefined), start });
    end = start + text.length;
  }
  return end < line.length ? [...tokens, { text: line.slice(end), kind: undefined, start: end }] : tokens;
}
