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

const ofFeatureType = derived((scope: Scope, id: string): Indexed[] => {
  const type = resolveFeatureType(scope, id);
  const uses = type?.allAttributes.filter(({ declaredBy }) => declaredBy === id) ?? [];
  return type
    ? [
        indexed(
          { kind: 'featureType', id },
          type,
          undefined,
          scope.model.get('pimFeatureType', scope.versionID, id)?.featureName,
        ),
        ...uses.map((use) => indexed({ kind: 'featureType', id, attributeID: use.id }, use, type.name)),
      ]
    : [];
});

const ofConstraint = derived((scope: Scope, id: string): Indexed[] => {
  const constraint = resolveConstraint(scope, id);
  const values = constraint?.allValues.map(({ id: valueID, code, label, definition }) =>
    indexed({ kind: 'constraint', id, valueID }, { name: code, alias: label, definition }, constraint.name),
  );
  return constraint && values ? [indexed({ kind: 'constraint', id }, constraint), ...values] : [];
});

const ofAttributes = derived((scope: Scope): Indexed[] =>
  sharedAttributesOf(scope).map((attribute) => indexed({ kind: 'attribute', id: attribute.id }, attribute)),
);

/** In groups, each of which starts with the element that owns the rest. It is slow to make, and quick to keep up. */
export const searchIndexOf = derived((scope: Scope): readonly (readonly Indexed[])[] => [
  ...allHeadsOf(scope).map(({ id }) => ofFeatureType(scope, id)),
  ofAttributes(scope),
  ...constraintsOf(scope).map(({ id }) => ofConstraint(scope, id)),
  allRelationshipsOf(scope).map((relationship) => indexed({ kind: 'relationship', id: relationship.id }, relationship)),
]);

/** 0 is the best. The part of an element comes after the elements that match as well. */
function rankOf({ foldedName, owner }: Indexed, phrase: string, words: readonly string[]): number {
  const part = owner ? 1 : 0;
  if (foldedName === phrase || (owner && words.length > 1 && foldedName === words.at(-1))) return part;
  if (foldedName.startsWith(phrase)) return 2 + part;
  for (const word of words) if (foldedName.includes(word)) return 4 + part;
  return 6 + part;
}

function isMatch({ text, owner }: Indexed, ownerName: string, words: readonly string[]): boolean {
  let hasOwnWord = false;
  for (const word of words) {
    if (text.includes(word)) hasOwnWord = true;
    else if (!owner || !ownerName.includes(word)) return false;
  }
  return hasOwnWord;
}

/** Every word must be found, in the element or in the name of its owner. Matches of names come first. */
export function search(scope: Scope, query: string, most: number): Findable[] {
  const phrase = fold(query.trim());
  const words = phrase.split(/[\s.]+/).filter(Boolean);
  if (words.length === 0) return [];
  const best: { readonly element: Indexed; readonly rank: number }[] = [];
  for (const group of searchIndexOf(scope)) {
    for (const element of group) {
      // The name is short, so it is asked first whether the element could get in at all.
      const rank = rankOf(element, phrase, words);
      if (rank >= (best[most - 1]?.rank ?? Infinity) || !isMatch(element, group[0]?.foldedName ?? '', words)) continue;
      best.splice(best.findLastIndex((other) => other.rank <= rank) + 1, 0, { element, rank });
      if (best.length > most) best.pop();
    }
  }
  return best.map(({ element }) => element);
}
