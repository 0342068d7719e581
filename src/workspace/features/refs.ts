// How the page names layers and features. A feature is its layer and its row id.

export const PREVIEW_ID = 'preview';
/** The one layer inside each vector tile. */
export const TILE_LAYER = 'features';
/** The feature table's column of row ids. No attribute has this key. */
export const ID_KEY = '\0id';

export function layerIDOf(storeId: string, typeKey: string): string {
  return `${storeId}/${typeKey}`;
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
