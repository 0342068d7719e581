// The sidebar's tree, flattened into the lines that are showing.
import type { Scope } from '../../model/model.ts';
import { compareText } from '../../model/names.ts';
import { constraintsOf } from '../../model/resolve/constraints.ts';
import { allHeadsOf, childHeadsOf, containersOf } from '../../model/resolve/heads.ts';
import type { FeatureTypeHead, ResolvedConstraint } from '../../model/resolved.ts';
import { matches } from '../controls/FilterBox.tsx';

export interface OutlineLine {
  readonly id: string;
  readonly name: string;
  readonly depth: number;
  /** Undefined for a container. */
  readonly element?: FeatureTypeHead | ResolvedConstraint;
  /** Undefined where there is nothing inside. */
  readonly isExpanded?: boolean | undefined;
}

const lineOf = (element: FeatureTypeHead | ResolvedConstraint, depth = 0): OutlineLine => ({
  id: element.id,
  name: element.name,
  depth,
  element,
});

export function constraintOutline(scope: Scope, filter: string): OutlineLine[] {
  return constraintsOf(scope).flatMap((constraint) => (matches(filter, constraint.name) ? lineOf(constraint) : []));
}

/** Containers hold feature types, which hold their subtypes. A filter shows its matches without the tree. */
export function featureTypeOutline(scope: Scope, filter: string, collapsed: ReadonlySet<string>): OutlineLine[] {
  if (filter.trim())
    return allHeadsOf(scope).flatMap((head) => (matches(filter, head.name, head.alias, head.code) ? lineOf(head) : []));
  const linesOf = (heads: readonly FeatureTypeHead[], depth: number): OutlineLine[] =>
    heads.flatMap((head) => {
      if (head.isSubtype) return [];
      const subtypes = childHeadsOf(scope, head.id).filter((child) => child.isSubtype);
      const isExpanded = subtypes.length > 0 ? !collapsed.has(head.id) : undefined;
      return [
        { ...lineOf(head, depth), isExpanded },
        ...(isExpanded ? subtypes.map((subtype) => lineOf(subtype, depth + 1)) : []),
      ];
    });
  return [...containersOf(scope)]
    .sort(([a], [b]) => (a === null ? 1 : b === null ? -1 : compareText(a.toLowerCase(), b.toLowerCase())))
    .flatMap(([name, heads]) => {
      if (name === null) return linesOf(heads, 0);
      const id = `container:${name}`;
      return [{ id, name, depth: 0, isExpanded: !collapsed.has(id) }, ...(collapsed.has(id) ? [] : linesOf(heads, 1))];
    });
}
