// Elements that vanish while a very similar one appears were probably renamed.
import { type Draft, isSubtype } from '../draft.ts';
import { foldName } from '../names.ts';
import type { ResolvedConfiguration } from '../resolved.ts';
import type { Matches, ProposedRename } from './match.ts';

interface Described {
  readonly name: string;
  readonly alias?: string | null | undefined;
  readonly definition?: string | null | undefined;
}

/** What two elements are compared by. Only those of one `shape` can be the same. */
interface Likeness {
  readonly shape: string;
  readonly contents: readonly string[];
}

const LIKELY = 0.7;

/** From 0 for nothing in common to 1 for the same members. */
function overlap(a: ReadonlySet<string>, b: ReadonlySet<string>): number {
  let common = 0;
  for (const member of a) if (b.has(member)) common++;
  return common && (2 * common) / (a.size + b.size);
}

function letterPairs(name: string): Set<string> {
  const letters = foldName(name).replace(/[\s_-]/g, '');
  return new Set(Array.from(letters.slice(1), (_, at) => letters.slice(at, at + 2)));
}

function likelyPairs<New extends Described, Old extends Described>(
  news: readonly New[],
  olds: readonly Old[],
  matched: ReadonlyMap<New, Old>,
  likenessOf: (element: New | Old) => Likeness,
): { from: string; to: string }[] {
  const profile = (element: New | Old) => {
    const { shape, contents } = likenessOf(element);
    return { element, shape, contents: new Set(contents), letters: letterPairs(element.name) };
  };
  const kept = new Set(news.map((element) => matched.get(element)));
  const gone = olds.filter((old) => !kept.has(old)).map(profile);
  const candidates = news
    .filter((element) => !matched.has(element))
    .map(profile)
    .flatMap((added) =>
      gone.flatMap((old) => {
        if (old.shape !== added.shape) return [];
        const agrees = (field: 'alias' | 'definition'): number =>
          Number(Boolean(old.element[field]) && old.element[field] === added.element[field]);
        const signs = [
          agrees('alias'),
          agrees('definition'),
          overlap(old.contents, added.contents),
          overlap(old.letters, added.letters),
        ];
        const score = signs.reduce((sum, sign) => sum + sign);
        return Math.max(...signs) >= LIKELY ? { from: old.element.name, to: added.element.name, score } : [];
      }),
    );
  const pairs: { from: string; to: string }[] = [];
  const used = new Set<string>();
  for (const { from, to } of candidates.sort((a, b) => b.score - a.score)) {
    if (used.has(`<${from}`) || used.has(`>${to}`)) continue;
    used.add(`<${from}`).add(`>${to}`);
    pairs.push({ from, to });
  }
  return pairs;
}

export function proposeRenames(draft: Draft, previous: ResolvedConfiguration, matches: Matches): ProposedRename[] {
  const types = likelyPairs(
    draft.featureTypes.filter((type) => !isSubtype(type)),
    previous.featureTypes.filter((type) => !type.isSubtype),
    matches.featureTypes,
    (type) => ({
      shape: ('defaultGeometry' in type ? type.defaultGeometry : type.geometries?.[0]) ?? '',
      contents: type.attributes.map(({ name }) => foldName(name)),
    }),
  );
  const attributes = [...matches.featureTypes].flatMap(([type, old]) => {
    const declared = old.attributes.filter(({ declaredBy }) => declaredBy === old.id);
    const pairs = likelyPairs(type.attributes, declared, matches.attributes, ({ dataType }) => ({
      shape: dataType,
      contents: [],
    }));
    return pairs.map((names) => ({ element: 'attribute' as const, owner: type.name, ...names }));
  });
  const constraints = likelyPairs(draft.constraints, previous.constraints, matches.constraints, ({ type, values }) => ({
    shape: type,
    contents: values?.map(({ code, label }) => `${code}|${label ?? ''}`) ?? [],
  }));
  return [
    ...types.map((names) => ({ element: 'featureType' as const, owner: null, ...names })),
    ...attributes,
    ...constraints.map((names) => ({ element: 'constraint' as const, owner: null, ...names })),
  ];
}
