// Which columns of a CSV file hold numbers or dates in a local style. No model says so, so their cells must.
import { listOf } from '../../../wording.ts';
import { DATE_STYLES, NUMBER_STYLES, readingsIn, type Style, type Survey, survey } from '../../text/local-styles.ts';
import type { ReadOptions } from '../format.ts';
import { isBlank } from './columns.ts';

interface Field {
  readonly at: number;
  readonly name: string;
  readonly key: string;
}

interface Kind {
  readonly styles: readonly Style[];
  readonly option: 'decimalMark' | 'dateOrder';
  readonly flag: string;
  /** Passes over most other text quickly. */
  readonly mayBe: RegExp;
  readonly plain: RegExp;
  /** Whether a few local cells are enough, as 1,5 is among whole numbers. A few such dates are slips. */
  readonly mixesWithPlain: boolean;
}

const KINDS: readonly Kind[] = [
  {
    styles: NUMBER_STYLES,
    option: 'decimalMark',
    flag: '--decimal-mark comma or point',
    mayBe: /^[\s\d.,'’+\-−e０-９．，－]+$/i,
    plain: /^\s*[+-]?\d*\.?\d*(e[+-]?\d+)?\s*$/i,
    mixesWithPlain: true,
  },
  {
    styles: DATE_STYLES,
    option: 'dateOrder',
    flag: '--date-order dmy or mdy',
    // 2024-1-12 and 12 3 2024 are as likely to be the numbers of files or plots.
    mayBe: /^(?!\s*\d{4}-\d(?!\d)|[\d\s,]*$)\s*[\w０-９]+[-/.,．／ ]+[\w０-９]+[-/.,．／ ]+[\d０-９]/,
    plain: /^\s*\d{4}-/,
    mixesWithPlain: false,
  },
];

interface Candidate extends Field, Survey {
  readonly cells: readonly string[];
  readonly isPlain: boolean;
  /** It has cells such as "<0,5" or "1 to 2", so it may not be numbers or dates at all. */
  readonly isMixed: boolean;
}

/** Undefined unless most of the column is of the kind. */
function candidateOf(field: Field, filled: readonly string[], kind: Kind): Candidate | undefined {
  const isMost = ({ length }: readonly string[]): boolean => length > filled.length / 2;
  const likely = filled.filter((cell) => kind.mayBe.test(cell));
  if (!isMost(likely)) return undefined;
  const local = likely.filter((cell) => !kind.plain.test(cell));
  if (!kind.mixesWithPlain && !isMost(local)) return undefined;
  if (local.length === 0)
    return { ...field, fitting: [], doubtful: undefined, cells: likely, isPlain: true, isMixed: false };
  const cells = likely.filter((cell) => kind.styles.some(({ read }) => read(cell) !== undefined));
  if (!isMost(cells) || cells.every((cell) => kind.plain.test(cell))) return undefined;
  const isMixed = filled.filter((cell) => /\p{Nd}/u.test(cell)).length > cells.length;
  return { ...field, ...survey(kind.styles, cells), cells, isPlain: false, isMixed };
}

/** The style that the columns which show one agree on. A spreadsheet saves them all alike. */
function styleOfFile(candidates: readonly Candidate[]): Style | undefined {
  const [style, other] = new Set(
    candidates.flatMap(({ fitting, isMixed }) => (fitting.length === 1 && !isMixed ? fitting : [])),
  );
  return other ? undefined : style;
}

/** By key, the style in which each such column is to be read. Notes those, and the ones that stay as written. */
export function localColumns(
  fields: readonly Field[],
  body: readonly (readonly string[])[],
  options: ReadOptions,
  notes: string[],
): Map<string, Style> {
  const chosen = new Map<string, Style>();
  if (options.asWritten) return chosen;
  const filledIn = ({ at }: Field): string[] => body.map((cells) => cells[at] ?? '').filter((cell) => !isBlank(cell));
  const [read, mixed]: [string[], string[]] = [[], []];
  for (const kind of KINDS) {
    const given = kind.styles.find(({ id }) => id === options[kind.option]);
    // Most files have no such cell, and finding that out takes no copy of their columns.
    const isLocal = (cell = ''): boolean => !kind.plain.test(cell) && kind.mayBe.test(cell);
    if (!given && !fields.some(({ at }) => body.some((cells) => isLocal(cells[at])))) continue;
    const candidates = fields.flatMap((field) => candidateOf(field, filledIn(field), kind) ?? []);
    const usual = given ?? styleOfFile(candidates);
    const doubts: string[] = [];
    for (const candidate of candidates) {
      // 1.234 is taken as it stands, unless there is a reason to doubt its point.
      if (candidate.isPlain && usual?.id !== 'comma') continue;
      const { key, name, cells, isPlain, isMixed } = candidate;
      const { fitting, doubtful } = isPlain ? survey(kind.styles, cells) : candidate;
      const style = doubtful === undefined ? fitting.at(-1) : isPlain ? given : usual;
      const example = doubtful ?? cells.find((cell) => style?.read(cell) !== cell.trim());
      if (isMixed || fitting.length === 0) mixed.push(name);
      else if (!style) doubts.push(`${name} (${doubtful} is ${readingsIn(kind.styles, doubtful ?? '').join(' or ')})`);
      else if (example !== undefined) {
        chosen.set(key, style);
        read.push(`${name} (${example.trim()} as ${style.read(example)})`);
      }
    }
    if (doubts.length > 0)
      notes.push(`In doubt, and left as written: ${listOf(doubts, 20)}. The pim command takes ${kind.flag}.`);
  }
  if (read.length > 0) notes.push(`Read in a local style: ${listOf(read, 20)}.`);
  if (mixed.length > 0)
    notes.push(`Numbers or dates in ${listOf(mixed, 20)} keep to no one style. They are left as written.`);
  return chosen;
}
