// Finding a CSV file's headings and its geometry.
import { FileError } from '../../../errors.ts';
import { listOf } from '../../../wording.ts';
import { foldWord } from '../../text/words.ts';

export interface GeometryColumns {
  /** One for WKT; x and then y for a point. */
  readonly positions: readonly number[];
  readonly areDegrees: boolean;
}

const UNITS = '(dd|deg|degrees|decimal|wgs84|m|ft)?';
const PAIRS: readonly (readonly [x: RegExp, y: RegExp, areDegrees: boolean])[] = [
  [RegExp(`^(decimal)?(longitude|long|lon|lng)${UNITS}$`), RegExp(`^(decimal)?(latitude|lat)${UNITS}$`), true],
  [RegExp(`^(eastings?|east)${UNITS}$`), RegExp(`^(northings?|north)${UNITS}$`), false],
  [/^(x|pointx|xcoord(inate)?|coordx)$/, /^(y|pointy|ycoord(inate)?|coordy)$/, false],
];
const WKT_HEADING = /^(wkt|geometry|geom|thegeom|shape|wktgeom|geomwkt|geometrywkt)$/;
const WKT_START = /^\s*(SRID=\d+;)?[a-z]+\s*(ZM|Z|M)?\s*(\(|EMPTY)/i;

export const isBlank = (cell: string | undefined): boolean => !cell || cell.trim() === '';

/** By their headings. A column called `shape` must also look like WKT, since it may hold "round". */
export function findGeometryColumns(
  headings: readonly string[],
  body: readonly string[][],
): GeometryColumns | undefined {
  const words = headings.map(foldWord);
  const wkt = words.findIndex((word, position) => {
    if (!WKT_HEADING.test(word)) return false;
    return word === 'wkt' || WKT_START.test(body.find((row) => !isBlank(row[position]))?.[position] ?? '');
  });
  if (wkt >= 0) return { positions: [wkt], areDegrees: false };
  for (const [x, y, areDegrees] of PAIRS) {
    const positions = [x, y].map((pattern) => words.findIndex((word) => pattern.test(word)));
    if (!positions.includes(-1)) return { positions, areDegrees };
  }
  return undefined;
}

export function namedGeometryColumns(
  headings: readonly string[],
  names: readonly string[],
  file: string,
): GeometryColumns {
  if (names.length < 1 || names.length > 2) throw new FileError(file, 'name one WKT column, or the x and y columns.');
  const positions = names.map((name) => {
    const position = headings.findIndex((heading) => foldWord(heading) === foldWord(name));
    if (position < 0) throw new FileError(file, `there is no column "${name}". There are ${listOf(headings, 20)}.`);
    return position;
  });
  const areDegrees = findGeometryColumns(names, [])?.areDegrees ?? false;
  return { positions, areDegrees };
}

const MOST_TITLE_ROWS = 20;

/** The row of headings, which comes after any titles and comments. */
export function findHeadingRow(rows: readonly string[][]): number {
  const top = rows.slice(0, MOST_TITLE_ROWS);
  const filled = top.map((row) => row.filter((cell) => !isBlank(cell)).length);
  const isComment = (row: readonly string[]): boolean => /^#\s/.test(row[0] ?? '');
  const withGeometry = top.findIndex((row) => !isComment(row) && findGeometryColumns(row, [])?.positions.length);
  if (withGeometry >= 0) return withGeometry;
  const widest = Math.max(...filled);
  return top.findIndex((row, index) => !isComment(row) && (filled[index] ?? 0) > widest / 2);
}

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/**
 * Reads coordinates with a decimal point or comma and any thousands separators. Which mark is which is settled over
 * all the cells; if none of them shows it, as with 262,210 alone, that is an error.
 */
export function coordinateReader(
  cells: readonly string[],
  areDegrees: boolean,
  file: string,
): (cell: string) => number {
  const tidy = (cell: string): string => cell.replace(/[\s'’°]/g, '').replace('−', '-');
  const withComma = cells.filter((cell) => cell.includes(',')).map(tidy);
  const couldGroup = (cell: string): boolean => /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(cell);
  const isDecimalComma = (cell: string): boolean => /^[+-]?[\d.]*,\d+$/.test(cell) && (areDegrees || !couldGroup(cell));
  const commaIsDecimal = withComma.some(isDecimalComma);
  const doubtful = withComma.find((cell) => couldGroup(cell));
  if (!commaIsDecimal && doubtful && !cells.some((cell) => /\.|,.*,/.test(cell))) {
    throw new FileError(
      file,
      `the coordinate ${doubtful} may have a decimal comma or a thousands separator. Write it with a decimal point and no separator.`,
    );
  }
  return (cell) => {
    let text = tidy(cell);
    if (!commaIsDecimal) text = couldGroup(text) ? text.replaceAll(',', '') : text;
    else if (text.includes(',') || (!areDegrees && /^[+-]?\d{1,3}(\.\d{3})+$/.test(text))) {
      text = text.replaceAll('.', '').replace(',', '.');
    }
    return DECIMAL.test(text) ? Number(text) : Number.NaN;
  };
}
