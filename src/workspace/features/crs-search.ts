import { loadEpsgTable } from '../../geometry/crs.ts';

export interface CrsMatch {
  readonly code: string;
  readonly name: string;
}

const MOST = 40;

/** The coordinate systems whose code and name have every word of the text. One with that very code comes first. */
export async function searchCrs(text: string): Promise<CrsMatch[]> {
  const words = text
    .toLowerCase()
    .replace(/^\s*epsg:?/, '')
    .split(/\s+/)
    .filter(Boolean);
  const isExact = (code: string): number => Number(words.includes(code));
  return Object.entries(await loadEpsgTable())
    .filter(([code, { name }]) => words.every((word) => code.startsWith(word) || name.toLowerCase().includes(word)))
    .sort(([a, first], [b, second]) => isExact(b) - isExact(a) || first.name.length - second.name.length)
    .slice(0, MOST)
    .map(([code, { name }]) => ({ code: `EPSG:${code}`, name }));
}
