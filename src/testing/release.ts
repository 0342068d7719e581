// Two versions of a model to migrate between.
import { mapPositions } from '../geometry/geometry.ts';
import { writeWkt } from '../geometry/wkt.ts';
import { ModelBuilder } from '../model/builder.ts';
import { childrenOf, refOf } from '../model/configurations.ts';
import { openDataset } from '../workspace/datasets.ts';
import { exampleModel } from '../workspace/example/model.ts';
import { Migration } from '../workspace/migrate.ts';
import { Workspace } from '../workspace/workspace.ts';

/** A builder's configuration, a copy of its Gold to edit, and the migration between them. */
export class Release {
  constructor(old = new ModelBuilder(exampleModel(), '2')) {
    const number = old.at.versionID + 1;
    old.run({ type: 'createVersion', number, fromID: old.at.versionID });
    this.old = old;
    this.next = old.in(String(number));
    for (const child of childrenOf(this.next.scope)) this.next.run({ type: 'deleteConfiguration', at: refOf(child) });
  }

  static of(define) {
    const old = new ModelBuilder();
    define(old);
    return new Release(old);
  }

  get migration() {
    return new Migration({ from: this.old.scope, to: this.next.scope });
  }

  async toFile() {
    return { name: 'release.pim', content: (await Workspace.of(this.next.model)).save() };
  }

  save(rule) {
    return this.next.run({ type: 'addMigrationRule', at: this.next.at, from: this.old.at, rule });
  }

  /** `from` and `to` are `Type` or `Type.attribute`. */
  rule(ruleType, from, to, more = {}) {
    const ids = (builder, path) =>
      path
        ? [builder.featureType(path.split('.')[0]).id, path.includes('.') ? builder.attribute(path).id : undefined]
        : [];
    const [[sourceFeatureID, sourceAttributeID], [featureID, attributeID]] = [ids(this.old, from), ids(this.next, to)];
    return this.save({ ruleType, sourceFeatureID, sourceAttributeID, featureID, attributeID, ...more });
  }

  remove(path) {
    const { next } = this;
    const featureID = next.featureType(path.split('.')[0]).id;
    if (path.includes('.')) next.run({ type: 'removeUses', at: next.at, featureID, ids: [next.attribute(path).id] });
    else next.run({ type: 'deleteFeatureTypes', at: next.at, ids: [featureID] });
  }

  removeValue(list, code) {
    const { id: constraintID, values } = this.next.constraint(list);
    const ids = [values.find((value) => value.code === code).id];
    this.next.run({ type: 'deleteValues', at: this.next.at, constraintID, ids });
  }
}

export const roughly = (geometry) =>
  writeWkt(mapPositions(geometry, (position) => position.map((n) => +n.toFixed(4) + 0)));

/** Every layer of a GeoPackage, as rows of plain values with `fid`. */
export async function readLayers(bytes) {
  const store = await openDataset([{ name: 'migrated.gpkg', bytes }]);
  const layers = store.getTypeNames().map((name) => [
    name,
    Array.from(store.getFeatureSource(name).getFeatures(), (feature) => {
      const values = Object.entries(feature.toObject()).map(([key, value]) => [
        key,
        value?.type ? roughly(value) : value,
      ]);
      return { fid: Number(feature.getID().split('.').at(-1)), ...Object.fromEntries(values) };
    }),
  ]);
  store.dispose();
  return Object.fromEntries(layers);
}
