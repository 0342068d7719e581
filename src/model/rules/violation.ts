import type { Editor } from '../editor.ts';

/** Points at an element, or at one of its cells. `field` is a property of the resolved element. */
export type Target = { readonly field?: string } & (
  | { readonly kind: 'featureType'; readonly id: string; readonly attributeID?: string }
  | { readonly kind: 'attribute'; readonly id: string }
  | { readonly kind: 'constraint'; readonly id: string; readonly valueID?: string }
  | { readonly kind: 'relationship'; readonly id: string }
);

export interface Repair {
  /** Completes "In County, …": "the shorter length of Road.name was dropped". Absent for mere bookkeeping. */
  readonly notice?: string;
  /** It follows from an edit anywhere, also in its own configuration, where other violations refuse the edit. */
  readonly routine?: boolean;
  /** It is too drastic for an ordinary edit, which is refused instead. */
  readonly onlyWhenRestoring?: boolean;
  readonly apply: (editor: Editor) => void;
}

/** A broken rule in one configuration. No edit may add one; a file from another tool may come with some. */
export interface Violation {
  /** Stable for as long as the same elements break the same rule. */
  readonly id: string;
  readonly message: string;
  readonly target: Target;
  readonly repair?: Repair | undefined;
}

/** The same id whichever of the two is met first. */
export function pairID(rule: string, a: { readonly id: string }, b: { readonly id: string }): string {
  return [rule, ...[a.id, b.id].sort()].join(':');
}
