// A layer as the feature table shows it: the order of all its rows, and the cells of a few.
import { faultsOf, shownText, type Texts, textOf } from './fields.ts';
import type { Layer } from './layer.ts';
import { type ChangeKind, ID_KEY, kindOfChange } from './refs.ts';

export interface TableQuery {
  /** CQL2. Empty for all features. */
  readonly filter: string;
  readonly sort?: { readonly key: string; readonly descending: boolean } | undefined;
}

export interface TableRow {
  readonly id: number;
  /** As shown, by attribute key. */
  readonly texts: Texts;
  readonly faults: Texts;
  readonly subtype: string;
  readonly change: ChangeKind | undefined;
  readonly isLocked: boolean;
}

export class FeatureTable {
  readonly #layer: Layer;
  readonly #touched: Set<number>;
  /** Every id, so that an edit in a large layer does not cost a reading of all of it. */
  #ids: Set<number> | undefined;

  constructor(layer: Layer) {
    this.#layer = layer;
    this.#touched = layer.watch();
  }

  /** Throws `FilterError`. */
  order({ filter, sort }: TableQuery): Float64Array {
    const { source, attributes } = this.#layer;
    const property = attributes.find(({ key }) => key === sort?.key)?.name;
    const sortBy = property ? [{ property, descending: sort?.descending ?? false }] : [];
    const ids =
      filter.trim() === '' && !property
        ? Float64Array.from(this.#allIDs()).sort()
        : Float64Array.from(
            source.getFeatures({ filter: filter.trim() === '' || filter, sortBy }).rows(),
            ({ id }) => id,
          );
    return sort?.key === ID_KEY && sort.descending ? ids.reverse() : ids;
  }

  rows(ids: readonly number[]): TableRow[] {
    const layer = this.#layer;
    const { type, attributes, pending } = layer;
    return Array.from(layer.source.getFeatures(layer.filterOf(ids)).rows(), ({ id, values }) => {
      const change = pending.get(id);
      return {
        id,
        texts: Object.fromEntries(attributes.map((attribute) => [attribute.key, shownText(type, attribute, values)])),
        faults: faultsOf(type, values),
        subtype: type.subtypeAttribute ? textOf(values[type.subtypeAttribute.key]) : '',
        change: change && kindOfChange(change),
        isLocked: layer.isLocked(id),
      };
    });
  }

  existing(ids: readonly number[]): number[] {
    if (ids.length === 1) return this.#layer.features(ids).length > 0 ? [...ids] : [];
    const all = this.#allIDs();
    return ids.filter((id) => all.has(id));
  }

  #allIDs(): Set<number> {
    const layer = this.#layer;
    const filter = this.#ids ? layer.filterOf(this.#touched) : true;
    this.#ids ??= new Set();
    for (const id of this.#touched) this.#ids.delete(id);
    for (const { id } of layer.source.getFeatures(filter).rows()) this.#ids.add(id);
    this.#touched.clear();
    return this.#ids;
  }
}
