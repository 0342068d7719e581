// Finds any name, code, alias, definition or list value in a configuration.
import { derived } from './derived.ts';
import type { Scope } from './model.ts';
import { constraintsOf, resolveConstraint } from './resolve/constraints.ts';
import { resolveFeatureType } from './resolve/feature-types.ts';
import { allHeadsOf } from './resolve/heads.ts';
import { allRelationshipsOf } from './resolve/relationships.ts';
import { sharedAttributesOf } from './resolve/usage.ts';
import type { Target } from './rules/violation.ts';

export interface Findable {
  readonly target: Target;
  readonly name: string;
  /** The feature type or list that it is part of. */
  readonly owner: string | undefined;
  readonly code: string | null;
  readonly alias: string | null;
  readonly definition: string | null;
}

interface Indexed extends Findable {
  readonly foldedName: string;
  /** All its text, folded. */
  readonly text: string;
}

const fold = (text: string): string => text.toLowerCase().normalize('NFD').replace(/\p{M}/gu, '');

function indexed(
  target: Target,
  { name, code = null, alias = null, definition }: Pick<Findable, 'name' | 'definition'> & Partial<Findable>,
  owner?: string,
  formerName?: string,
): Indexed {
  return {
    target,
    name,
    owner,
    code,
    alias,
    definition,
    foldedName: fold(name),
    text: fold([name, formerName, code, alias, definition].join('\n')),
  };
}

/** An element with its attributes or values, which a search can mostly pass over as a whole. */
interface Group {
  readonly head: Indexed;
  readonly parts: readonly Indexed[];
  /** Those of the parts. */
  readonly names: ReadonlySet<string>;
  /** The same, each after a line break. */
  readonly allNames: string;
}

function groupOf(head: Indexed, parts: readonly Indexed[] = []): Group {
  const names = new Set(parts.map(({ foldedName }) => foldedName));
  return { head, parts, names, allNames: ['', ...names].join('\n') };
}

const ofFeatureType = derived((scope: Scope, id: string): Group | undefined => {
  const type = resolveFeatureType(scope, id);
  if (!type) return undefined;
  const formerName = scope.model.get('pimFeatureType', scope.versionID, id)?.featureName;
  const uses = type.allAttributes.filter(({ declaredBy }) => declaredBy === id);
  const parts = uses.map((use) => indexed({ kind: 'featureType', id, attributeID: use.id }, use, type.name));
  return groupOf(indexed({ kind: 'featureType', id }, type, undefined, formerName), parts);
});

const ofConstraint = derived((scope: Scope, id: string): Group | undefined => {
  const constraint = resolveConstraint(scope, id);
  const values = constraint?.allValues.map(({ id: valueID, code, label, definition }) =>
    indexed({ kind: 'constraint', id, valueID }, { name: code, alias: label, definition }, constraint.name),
  );
  return constraint && groupOf(indexed({ kind: 'constraint', id }, constraint), values);
});

const ofAttributes = derived((scope: Scope): Group[] =>
  sharedAttributesOf(scope).map((attribute) => groupOf(indexed({ kind: 'attribute', id: attribute.id }, attribute))),
);

/** Slow to make, and quick to keep up. */
export const searchIndexOf = derived((scope: Scope): readonly Group[] => [
  ...allHeadsOf(scope).flatMap(({ id }) => ofFeatureType(scope, id) ?? []),
  ...ofAttributes(scope),
  ...constraintsOf(scope).flatMap(({ id }) => ofConstraint(scope, id) ?? []),
  ...allRelationshipsOf(scope).map((link) => groupOf(indexed({ kind: 'relationship', id: link.id }, link))),
]);

/** Twice the closeness of its name, of which 0 is the best, and one more for a part. */
function rankOf({ foldedName, owner }: Indexed, phrase: string, words: readonly string[]): number {
  const part = owner ? 1 : 0;
  if (foldedName === phrase || (owner && words.length > 1 && foldedName === words.at(-1))) return part;
  if (foldedName.startsWith(phrase)) return 2 + part;
  for (const word of words) if (foldedName.includes(word)) return 4 + part;
  return 6 + part;
}

function isMatch({ text }: Indexed, ownerName: string, words: readonly string[]): boolean {
  let hasOwnWord = false;
  for (const word of words) {
    if (text.includes(word)) hasOwnWord = true;
    else if (!ownerName.includes(word)) return false;
  }
  return hasOwnWord;
}

/** Every word must be found, in the element or in the name of its owner. Matches of names come first. */
export function search(scope: Scope, query: string, most: number): Findable[] {
  const phrase = fold(query.trim());
  const words = phrase.split(/[\s.]+/).filter(Boolean);
  if (words.length === 0) return [];
  const best: { readonly element: Indexed; readonly rank: number }[] = [];
  const rankToBeat = (): number => best[most - 1]?.rank ?? Infinity;
  const offer = (element: Indexed, ownerName: string): void => {
    const rank = rankOf(element, phrase, words);
    if (rank >= rankToBeat() || !isMatch(element, ownerName, words)) return;
    best.splice(best.findLastIndex((other) => other.rank <= rank) + 1, 0, { element, rank });
    if (best.length > most) best.pop();
  };
  const groups = searchIndexOf(scope);
  for (const { head } of groups) offer(head, '');

  const last = words.length > 1 ? words.at(-1) : undefined;
  /** Whether the name of one of its parts could be closer than that. */
  const mayBeat = ({ names, allNames }: Group, closeness: number): boolean => {
    if (closeness === 0) return false;
    if (closeness > 3 || names.has(phrase) || (last !== undefined && names.has(last))) return true;
    if (closeness === 3) return words.some((word) => allNames.includes(word));
    return closeness === 2 && allNames.includes(`\n${phrase}`);
  };
  for (const group of groups) {
    const { head, parts } = group;
    if (parts.length === 0 || !mayBeat(group, Math.floor(rankToBeat() / 2))) continue;
    for (const part of parts) offer(part, head.foldedName);
  }
  return best.map(({ element }) => element);
}
