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

/** Every word must be found, in the element or in the name of its owner. Matches of names come first. */
export function search(scope: Scope, query: string, most: number): Findable[] {
  const phrase = fold(query.trim());
  const words = phrase.split(/[\s.]+/).filter(Boolean);
  if (words.length === 0) return [];
  const groups = [
    ...allHeadsOf(scope).map(({ id }) => ofFeatureType(scope, id)),
    ofAttributes(scope),
    ...constraintsOf(scope).map(({ id }) => ofConstraint(scope, id)),
    allRelationshipsOf(scope).map((relationship) =>
      indexed({ kind: 'relationship', id: relationship.id }, relationship),
    ),
  ];
  const ranks: Findable[][] = Array.from({ length: 8 }, () => []);
  for (const group of groups) {
    const ownerName = group[0]?.foldedName ?? '';
    for (const element of group) {
      const { foldedName, text, owner } = element;
      const found = words.filter((word) => text.includes(word));
      if (found.length === 0 || !words.every((word) => found.includes(word) || (owner && ownerName.includes(word))))
        continue;
      const closeness =
        foldedName === phrase || (owner && words.length > 1 && foldedName === words.at(-1))
          ? 0
          : foldedName.startsWith(phrase)
            ? 1
            : found.some((word) => foldedName.includes(word))
              ? 2
              : 3;
      const rank = ranks[closeness * 2 + (owner ? 1 : 0)];
      if (rank && rank.length < most) rank.push(element);
    }
  }
  return ranks.flat().slice(0, most);
}
