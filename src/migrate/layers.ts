// Which table of the old configuration each layer of the data is, and which attribute each column.
import type { AttributeType } from '../datastore/attribute-type.ts';
import type { FeatureType } from '../datastore/feature.ts';
import { PimError } from '../errors.ts';
import { isSystemField } from '../formats/schema/system-fields.ts';
import { foldName } from '../model/names.ts';
import type { Column, PhysicalSchema, Table } from '../model/physical/schema.ts';
import { listOf } from '../wording.ts';

/** By layer: the name of a feature type or a table, or null for a layer that is none. */
export type LayerChoices = Readonly<Record<string, string | null>>;

export interface LayerMatch {
  /** A feature goes by the one that has its kind of geometry, or else by the first. Empty for an unknown layer. */
  readonly tables: readonly Table[];
  /** The name of the feature type or link table. */
  readonly name: string | null;
  /** Where the whole layer is one subtype, its number. */
  readonly subtype: number | null;
  /** The layer's columns, in the order of those of any of `tables`. */
  readonly columns: readonly (AttributeType | undefined)[];
  /** Where a format without row ids has kept them. */
  readonly idColumn: AttributeType | undefined;
  readonly unknownColumns: readonly AttributeType[];
}

type Names = readonly (string | null | undefined)[];
const SHAPEFILE_NAME_LENGTH = 10;

/** Tries each element's first name, then each one's second, and so on. A name that several have finds none. */
function byNames<T>(elements: readonly T[], namesOf: (element: T) => Names, wanted: string): T | undefined {
  const [folded, named] = [foldName(wanted), elements.map(namesOf)];
  for (let rank = 0; named.some((names) => rank < names.length); rank++) {
    const found = elements.filter((_, index) => foldName(named[index]?.[rank] ?? '') === folded);
    if (found.length === 1) return found[0];
  }
  return undefined;
}

interface Holder extends Pick<LayerMatch, 'tables' | 'subtype'> {
  readonly name: string;
  readonly names: Names;
}

function holdersOf({ tables }: PhysicalSchema): Holder[] {
  return tables.flatMap((table): Holder[] => {
    const { featureType: type, geometry, subtypes, name } = table;
    const siblings = type ? tables.filter((other) => other !== table && other.featureType === type) : [];
    const own = { tables: [table, ...siblings], subtype: null, name: type?.name ?? name, names: [null, name] };
    if (!type || (geometry && geometry.kind !== type.defaultGeometry)) return [own];
    return [
      { ...own, names: [type.id, name, type.name, type.alias, type.code] },
      ...(subtypes?.types ?? []).map((subtype) => ({
        tables: own.tables,
        subtype: subtype.featureNumber,
        name: subtype.name,
        names: [subtype.id, null, subtype.name, subtype.alias, subtype.code],
      })),
    ];
  });
}

/** What a layer can be said to be. */
export function layerNamesOf(schema: PhysicalSchema): string[] {
  return [...new Set(holdersOf(schema).map(({ name }) => name))];
}

function matchColumns(fields: readonly AttributeType[], columns: readonly Column[]): Map<Column, AttributeType> {
  const matched = new Map<Column, AttributeType>();
  const free = new Set(fields);
  const spellings: ((column: Column) => string | null | undefined)[] = [
    ({ attribute }) => attribute?.id,
    ({ name }) => name,
    ({ attribute }) => attribute?.name,
    ({ attribute }) => attribute?.alias,
    ({ attribute }) => attribute?.code,
    ({ name }) => name.slice(0, SHAPEFILE_NAME_LENGTH),
  ];
  for (const [rank, spelling] of spellings.entries()) {
    for (const field of free) {
      const open = columns.filter((column) => !matched.has(column));
      const column = byNames(open, (other) => [spelling(other)], rank === 0 ? field.key : field.name);
      if (column && free.delete(field)) matched.set(column, field);
    }
  }
  return matched;
}

/** Preview features are matched by GUID. In files it is by name, alias or code, in any case. */
export function matchLayers(
  schema: PhysicalSchema,
  layers: readonly FeatureType[],
  choices: LayerChoices,
): LayerMatch[] {
  const holders = holdersOf(schema);
  const find = (name: string): Holder | undefined => byNames(holders, ({ names }) => names, name);
  const chosen = new Map(Object.entries(choices).map(([layer, name]) => [foldName(layer), name]));
  const layerNames = layers.map((layer) => layer.getTypeName());
  const stray = Object.keys(choices).find((name) => !layerNames.map(foldName).includes(foldName(name)));
  if (stray !== undefined) throw new PimError(`The data has no layer "${stray}". It has ${listOf(layerNames, 20)}.`);

  return layers.map((layer) => {
    const choice = chosen.get(foldName(layer.getTypeName()));
    const holder = choice === null ? undefined : choice ? find(choice) : (find(layer.key) ?? find(layer.getTypeName()));
    if (choice && !holder)
      throw new PimError(`The old configuration has no "${choice}". It has ${listOf(layerNamesOf(schema), 20)}.`);
    const columns = holder?.tables[0]?.columns ?? [];
    const fields = layer.getAttributeTypes().filter((field) => field !== layer.getDefaultGeometry());
    const matched = matchColumns(fields, columns);
    const others = fields.filter((field) => ![...matched.values()].includes(field));
    const idColumn = others.find(({ name }) => /^fid$/i.test(name) || (isSystemField(name) && !/^s/i.test(name)));
    return {
      tables: holder?.tables ?? [],
      name: holder?.name ?? null,
      subtype: holder?.subtype ?? null,
      columns: columns.map((column) => matched.get(column)),
      idColumn,
      unknownColumns: others.filter((field) => field !== idColumn),
    };
  });
}
