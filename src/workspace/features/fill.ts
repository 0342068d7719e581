// Two ways to fill the preview quickly: with made-up features, and with copies of a dataset's.
import type { Value, Values } from '../../datastore/attribute-type.ts';
import { cellOf, generateFeatures } from '../../datastore/samples/generate.ts';
import { conform, faultOf, formatValue, isScalarType } from '../../datastore/values.ts';
import type { DateOrder } from '../../formats/text/dates.ts';
import type { Envelope } from '../../geometry/envelope.ts';
import { type Geometry, mapPositions } from '../../geometry/geometry.ts';
import type { ResolvedRelationship } from '../../model/resolved.ts';
import { columnReader, givenValue } from '../../validate/reading.ts';
import { count } from '../../wording.ts';
import type { Features } from './features.ts';
import { faultsOf, type Texts, valuesFrom } from './fields.ts';
import type { Layer } from './layer.ts';
import { layerIDOf } from './refs.ts';

export interface SampleRequest {
  readonly layerIDs: readonly string[];
  /** For each layer. */
  readonly amount: number;
  readonly seed: number;
  /** In WGS 84. */
  readonly bounds: Envelope;
}

/** By attribute name, the keys of existing features that a layer's foreign keys can point to. */
function foreignKeys(
  features: Features,
  layer: Layer,
  relationships: readonly ResolvedRelationship[],
): Record<string, Value[]> {
  const choices = relationships.flatMap(({ originID, destinationID, originKeyID, destinationKeyID }) => {
    const attribute = destinationID === layer.key && layer.attributes.find(({ key }) => key === destinationKeyID);
    const origin = attribute && features.findLayer(layerIDOf(layer.storeId, originID));
    if (!attribute || !origin) return [];
    const keys = Array.from(origin.source.getFeatures().rows(), ({ id, values }) =>
      originKeyID ? (values[originKeyID] ?? null) : id,
    );
    return keys.length > 0 ? [[attribute.name, keys]] : [];
  });
  return Object.fromEntries(choices);
}

/** Returns how many features were added. */
export function addSamples(features: Features, { layerIDs, amount, seed, bounds }: SampleRequest): number {
  const relationships =
    features.configuration()?.relationships.filter(({ cardinality }) => cardinality !== 'm:n') ?? [];
  const depthOf = (key: string, seen: readonly string[] = []): number =>
    Math.max(
      0,
      ...relationships.map(({ originID, destinationID }) =>
        destinationID === key && !seen.includes(originID) ? 1 + depthOf(originID, [...seen, key]) : 0,
      ),
    );
  // Origins come first, so that there is something to point to.
  const layers = layerIDs
    .map((id) => features.layer(id))
    .map((layer) => ({ layer, depth: depthOf(layer.key) }))
    .sort((a, b) => a.depth - b.depth);
  // Each gets its own part of the view.
  const spatial = layers.map(({ layer }) => layer).filter(({ type }) => type.getDefaultGeometry());
  const total = amount * layers.length;
  const what = count(total, layers.length === 1 ? `sample ${layers[0]?.layer.name} feature` : 'sample feature');
  features.transaction.batch(`Generate ${what}`, () => {
    for (const [index, { layer }] of layers.entries()) {
      const place = spatial.indexOf(layer);
      const existing = layer.source.getFeatures();
      const samples = generateFeatures(layer.type, {
        count: amount,
        bounds: place < 0 ? bounds : layer.requirePlacement().fromMap.envelope(cellOf(bounds, place, spatial.length)),
        // Otherwise a second run would lie exactly on the first.
        seed: seed + 7919 * index + 104729 * existing.size(),
        existing,
        choices: foreignKeys(features, layer, relationships),
      });
      layer.add(samples.map(({ values }) => values));
    }
  });
  return total;
}

export interface CopyRequest {
  readonly fromID: string;
  readonly toID: string;
  /** All of them by default. */
  readonly ids?: readonly number[] | undefined;
  /** For each attribute of the target, by key, the key of the source's attribute that fills it. */
  readonly match: Readonly<Record<string, string>>;
  readonly dateOrder?: DateOrder | undefined;
}

export interface CopyResult {
  readonly ids: readonly number[];
  readonly notes: readonly string[];
}

/** Reads a feature's values as text for the target, with numbers and dates understood as validation does. */
function textReader(features: Features, request: CopyRequest, notes: Set<string>): (values: Values) => Texts {
  const [from, to] = [features.layer(request.fromID), features.layer(request.toID)];
  const data = { features: from.source.getFeatures(), format: features.datasets.mounted(from.storeId)?.format };
  const options = { dateOrder: request.dateOrder, onNote: (note: string) => notes.add(note) };
  const columns = to.attributes.flatMap(({ key, dataType }) => {
    const field = from.attributes.find((source) => source.key === request.match[key]);
    const type = isScalarType(dataType) ? dataType : 'text';
    return field ? { key, field, type, read: columnReader(data, field, type, options) } : [];
  });
  return (values) =>
    Object.fromEntries(
      columns.map(({ key, field, type, read }) => {
        const value = givenValue(values, field, type);
        return [key, (typeof value === 'string' && read(value)) || formatValue(value)];
      }),
    );
}

/** Values that the model does not allow are copied too, and flagged. Only a geometry of the wrong kind is refused. */
export function copyFeatures(features: Features, request: CopyRequest): CopyResult {
  const { fromID, toID, ids } = request;
  const [from, to] = [features.layer(fromID), features.layer(toID)];
  const { type } = to;
  const target = type.getDefaultGeometry();
  if (target && from.type.getDefaultGeometry()) from.requirePlacement();
  const locate = from.locator();
  const notes = new Set<string>();
  const fitted = (geometry: Geometry): Geometry =>
    mapPositions(geometry, (position) => {
      const [x = 0, y = 0, z = Number.NaN, m] = position;
      const [losesZ, losesM] = [target?.z === 'never' && !Number.isNaN(z), target?.m === 'never' && m !== undefined];
      if (losesZ || losesM) notes.add(`${losesZ ? 'Heights' : 'Measures'} were left out, as ${to.name} has none.`);
      if (m !== undefined && !losesM) return [x, y, losesZ ? Number.NaN : z, m];
      return losesZ || Number.isNaN(z) ? [x, y] : [x, y, z];
    });

  const textsOf = textReader(features, request, notes);
  const rows: Values[] = [];
  let misfits = 0;
  for (const { values } of from.source.getFeatures(ids ? from.filterOf(ids) : true).rows()) {
    const found = target && locate(values);
    const geometry = found && fitted(found);
    if (target && geometry && faultOf(target, geometry)) {
      misfits++;
      continue;
    }
    rows.push({
      ...valuesFrom(type, textsOf(values)),
      ...(target && geometry ? { [target.key]: conform(target, geometry) } : {}),
    });
  }
  const faulty = rows.filter((values) => Object.keys(faultsOf(type, values)).length > 0).length;
  if (misfits > 0)
    notes.add(`Not copied: ${count(misfits, 'feature')} with a kind of geometry that ${to.name} does not allow.`);
  if (faulty > 0) notes.add(`Flagged: ${count(faulty, 'feature')} with values that are missing or not allowed.`);
  const added = to.step(`Copy ${count(rows.length, 'feature')} from ${from.name} to ${to.name}`, () => to.add(rows));
  return { ids: added, notes: [...notes] };
}
