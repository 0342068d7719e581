// Coordinates as people and spreadsheets write them.
import { FileError } from '../../../errors.ts';

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const GROUPED = /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/;
const PART = String.raw`(\d+(?:[.,]\d+)?)`;
const ANGLE = new RegExp(
  `^([NSEW+-])?\\s*${PART}(?:[°o:\\s]+${PART}(?:['′’:\\s]+${PART})?)?[°o'′’"″”\\s]*([NSEW])?$`,
  'i',
);

/** With plain digits, and the minus of (1.5) or 1.5- in front. */
function tidy(cell: string): string {
  const text = cell.normalize('NFKC').trim().replace('−', '-');
  return text.replace(/^\((.*)\)$|^(.*\d)-$/, '-$1$2');
}

/** Degrees, with any minutes, seconds and hemisphere: 51.5, 51°30'N or W 0 07 39. */
function readAngle(text: string): number {
  const [whole, before = '', ...rest] = ANGLE.exec(text) ?? [];
  const after = rest.pop() ?? '';
  const [degrees = 0, minutes = 0, seconds = 0] = rest.map((part = '0') => Number(part.replace(',', '.')));
  if (!whole || (before && after) || minutes >= 60 || seconds >= 60) return Number.NaN;
  return (/[SW-]/i.test(before + after) ? -1 : 1) * (degrees + minutes / 60 + seconds / 3600);
}

/**
 * Whether a comma is the decimal mark or separates thousands is settled over all the cells. If none of them shows it,
 * as with 262,210 alone, that is an error.
 */
function lengthReader(cells: readonly string[], file: string): (text: string) => number {
  const compact = (text: string): string => text.replace(/(?<=\d)[\s'’](?=\d{3})/g, '');
  const withComma = cells.filter((cell) => cell.includes(',')).map((cell) => compact(tidy(cell)));
  const commaIsDecimal = withComma.some((cell) => /^[+-]?[\d.]*,\d+$/.test(cell) && !GROUPED.test(cell));
  const doubtful = withComma.find((cell) => GROUPED.test(cell));
  if (!commaIsDecimal && doubtful && !cells.some((cell) => /\.|,.*,/.test(cell))) {
    const cause = `the coordinate ${doubtful} may have a decimal comma or a thousands separator`;
    throw new FileError(file, `${cause}. Write it with a decimal point and no separator.`);
  }
  return (source) => {
    let text = compact(source);
    if (!commaIsDecimal) text = GROUPED.test(text) ? text.replaceAll(',', '') : text;
    else if (/,|^[+-]?\d{1,3}(\.\d{3})+$/.test(text)) text = text.replaceAll('.', '').replace(',', '.');
    return DECIMAL.test(text) ? Number(text) : Number.NaN;
  };
}

/** The reader gives NaN for a cell that is not a coordinate. `cells` are all that it will be given. */
export function coordinateReader(
  cells: readonly string[],
  areDegrees: boolean,
  file: string,
): (cell: string) => number {
  if (areDegrees) return (cell) => (DECIMAL.test(cell) ? Number(cell) : readAngle(tidy(cell)));
  const read = lengthReader(cells, file);
  return (cell) => read(tidy(cell));
}
