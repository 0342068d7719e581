// How the page names layers and features. A feature is its layer and its row id.
import type { ResolvedFeatureType } from '../../model/resolved.ts';

export const PREVIEW_ID = 'preview';
/** The one layer inside each vector tile. */
export const TILE_LAYER = 'features';
/** The feature table's column of row ids. No attribute has this key. */
export const ID_KEY = '\0id';

export function layerIDOf(storeId: string, typeKey: string): string {
  return `${storeId}/${typeKey}`;
}

/** A subtype's features are drawn in its parent's layer, unless it has attributes for which that has no place. */
export function livesInParent({ id, isSubtype, attributes }: ResolvedFeatureType): boolean {
  return isSubtype && attributes.every(({ declaredBy }) => declaredBy !== id);
}

/** The number at the end of a DataStore's feature id. */
export function rowIDOf(featureID: string): number {
  return Number(featureID.slice(featureID.lastIndexOf('.') + 1));
}

export interface FeatureRef {
  readonly layerID: string;
  readonly id: number;
}

export type ChangeKind = 'added' | 'changed' | 'removed';

export function kindOfChange({ before, after }: { readonly before: unknown; readonly after: unknown }): ChangeKind {
  return before ? (after ? 'changed' : 'removed') : 'added';
}
