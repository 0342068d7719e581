// Seeded text made of the pieces that end strings, comments and tags, or that a tool would act on.
import fc from 'fast-check';
import { Model } from '../model/model.ts';
import { TABLES } from '../model/tables.ts';

const PIECES = [
  ...`' " \` \\ ; -- /* */ < > & ]]> $1 $& % _ . , ( ) [ { = # ? é ß İ 名 😀 a B 0`.split(' '),
  ...`\\' $$ '); </script> <!-- &amp; +1 @a ../ \u202e \u2028`.split(' '),
  ' ',
];
const MORE_PIECES = [
  '%I',
  '%1$s',
  ':a',
  '$_$',
  '__proto__',
  'constructor',
  '\t',
  '\n',
  '\n\\q\n',
  '\n.quit\n',
  '\n/\n',
];

/** Gives a function whose every text is different. */
export function hostileTexts(seed, pieces = PIECES) {
  const text = fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 8 }).map((parts) => parts.join(''));
  const texts = fc.sample(text, { seed, numRuns: 1000 });
  return () => `${texts.pop()}${texts.length}`.trim();
}

const FREE_TEXT =
  /Name$|Alias$|Code$|Label$|^(settingValue|definition|label|unit|configContainer|configDescription|version(Reference|Comment))$/;

/**
 * A copy in which every name, code and remark of one version is hostile. Its rows are written directly, as another tool
 * could, so names have line breaks too.
 */
export function madeHostile(model, seed, versionID = 1) {
  const next = hostileTexts(seed, [...PIECES, ...MORE_PIECES]);
  const codes = new Map(model.all('pimValue').map(({ code }) => [code, next()]));
  const rewrite = (row) => {
    if ((row.versionID ?? versionID) !== versionID) return row;
    const texts = Object.keys(TABLES[row.table].columns).filter(
      (column) => FREE_TEXT.test(column) && column !== 'settingName' && !column.startsWith('alt'),
    );
    const coded = ['code', 'defaultValue'].filter((column) => codes.has(row[column]));
    return {
      ...row,
      ...Object.fromEntries(texts.map((column) => [column, next()])),
      ...Object.fromEntries(coded.map((column) => [column, codes.get(row[column])])),
      ...(row.length ? { length: 200 } : {}),
    };
  };
  return new Model(model.rows().map(rewrite));
}
