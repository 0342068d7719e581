import { foldWord } from '../../formats/text/words.ts';

interface Named {
  readonly name: string;
  readonly alias?: string | null;
}

/** A Shapefile cuts a column's name to this many characters. */
const SHORT_NAME = 10;

/** The candidate that has the wanted name, or else its alias or its first ten characters, whatever the case and spacing. */
export function matchByName<T extends Named>(wanted: Named, candidates: readonly T[]): T | undefined {
  const spellings = [wanted.name, wanted.alias, wanted.name.slice(0, SHORT_NAME)].flatMap(
    (name) => (name && foldWord(name)) || [],
  );
  const matches = spellings.map((spelling) =>
    candidates.find(({ name, alias }) => [name, alias ?? ''].map(foldWord).includes(spelling)),
  );
  return candidates.find(({ name }) => name === wanted.name) ?? matches.find(Boolean);
}
