// A GeoPackage table's definition, as a FeatureType.
import { quoteName, type Sqlite, type SqlValue } from '../../../database/sqlite.ts';
import type { AttributeDataType, AttributeSpec, OrdinateRule, Value } from '../../../datastore/attribute-type.ts';
import { FeatureType } from '../../../datastore/feature.ts';
import { plainConstraint } from '../../../datastore/plain-constraint.ts';
import { isScalarType, parseValue } from '../../../datastore/values.ts';
import { findCrs } from '../../../geometry/crs.ts';
import { COMPOSITES, isLinearType, SHAPE_TYPES, type ShapeType } from '../../../geometry/curves.ts';
import type { GeometryType } from '../../../geometry/geometry.ts';
import { identifyCrs } from '../../../geometry/identify-crs.ts';
import type { RangeEnd, ResolvedConstraint } from '../../../model/resolved.ts';

export interface TableSchema {
  readonly type: FeatureType;
  /** The integer primary key or `rowid`. Null in a view or another table that has no row ids, and cannot be edited. */
  readonly idColumn: string | null;
  readonly srsId: number;
  /** The geometry column's declared type, or undefined when that is any geometry. */
  readonly shape: ShapeType | undefined;
}

export const ORDINATE_RULES: readonly OrdinateRule[] = ['never', 'always', 'optional'];

/** The standard's names first; then SQLite's own rules for the names that other programs use. */
const DECLARED_TYPES: readonly (readonly [RegExp, AttributeDataType])[] = [
  [/^BOOL(EAN)?$/, 'boolean'],
  [/^(TINY|SMALL)INT$/, 'int16'],
  [/^MEDIUMINT$/, 'int32'],
  [/^FLOAT$/, 'float32'],
  [/^DATE$/, 'date'],
  [/^(DATETIME|TIMESTAMP)$/, 'datetime'],
  [/INT/, 'int64'],
  [/CHAR|CLOB|TEXT/, 'text'],
  [/BLOB/, 'blob'],
  [/REAL|FLOA|DOUB|NUM|DEC/, 'float64'],
];

function geometryTypesOf(shape: ShapeType | undefined): GeometryType[] {
  if (!shape) return [];
  if (shape === 'GeometryCollection') return [shape, 'MultiPoint', 'MultiLineString', 'MultiPolygon'];
  if (isLinearType(shape)) return [shape as GeometryType];
  return [COMPOSITES[shape]?.[1] ?? (shape === 'Surface' || shape === 'Triangle' ? 'Polygon' : 'LineString')];
}

/** Only a literal: an expression is SQLite's to work out. */
function defaultOf(dataType: AttributeDataType, sql: SqlValue | undefined): Value {
  const [, quoted, bare] = /^(?:'((?:[^']|'')*)'|([+-]?[\d.]+|true|false))$/is.exec(String(sql)) ?? [];
  const text = quoted?.replaceAll("''", "'") ?? bare;
  return text !== undefined && isScalarType(dataType) ? (parseValue(dataType, text) ?? null) : null;
}

const textOf = (value: SqlValue | undefined): string | null => (value ? String(value) : null);

/** A list or a range of the schema extension. */
function constraintOf(db: Sqlite, name: string | null): ResolvedConstraint | null {
  if (name === null || !db.hasTable('gpkg_data_column_constraints')) return null;
  // The columns are taken by position, because two of them were renamed in version 1.1.
  const rows = db.rows('SELECT * FROM gpkg_data_column_constraints WHERE constraint_name = ?', [name]);
  const [, kind, , min, minInclusive, max, maxInclusive] = rows[0] ?? [];
  if (kind === 'enum')
    return plainConstraint(name, { labels: new Map(rows.map((row) => [String(row[2]), textOf(row[7])])) });
  const end = (value: SqlValue | undefined, inclusive: SqlValue | undefined): RangeEnd | null =>
    typeof value === 'number' && Number.isFinite(value)
      ? { value: String(value), inclusive: Boolean(inclusive) }
      : null;
  return kind === 'range' ? plainConstraint(name, { min: end(min, minInclusive), max: end(max, maxInclusive) }) : null;
}

function describe(db: Sqlite, table: string): Map<string, Partial<AttributeSpec>> {
  if (!db.hasTable('gpkg_data_columns')) return new Map();
  const sql = `SELECT column_name, coalesce(title, name), description, constraint_name FROM gpkg_data_columns
    WHERE table_name = ? COLLATE NOCASE`;
  return new Map(
    db
      .rows(sql, [table])
      .map(([column, alias, definition, constraint]) => [
        String(column),
        { alias: textOf(alias), definition: textOf(definition), constraint: constraintOf(db, textOf(constraint)) },
      ]),
  );
}

function hasRowid(db: Sqlite, table: string): boolean {
  return db.value("SELECT 1 FROM pragma_table_list(?) WHERE type = 'table' AND NOT wr", [table]) !== undefined;
}

/** Throws when SQLite cannot read the table. */
export function readTableSchema(db: Sqlite, table: string, crsOf: (srsId: number) => string | null): TableSchema {
  db.value(`SELECT * FROM ${quoteName(table)} LIMIT 0`);
  const [title, description] =
    db.rows('SELECT identifier, description FROM gpkg_contents WHERE table_name = ?', [table])[0] ?? [];
  const geometrySql = `SELECT lower(column_name), upper(geometry_type_name), srs_id, z, m FROM gpkg_geometry_columns
    WHERE table_name = ? COLLATE NOCASE`;
  const [geometryName, shapeName, srsId, z, m] =
    (db.hasTable('gpkg_geometry_columns') && db.rows(geometrySql, [table])[0]) || [];
  const shape = SHAPE_TYPES.find((name) => name.toUpperCase() === shapeName);
  const columns = db.rows(
    'SELECT name, upper(type), "notnull", dflt_value, pk, lower(name) FROM pragma_table_info(?)',
    [table],
  );
  const [key, secondKey] = columns.filter((column) => column[4]);
  const keyName = key?.[1] === 'INTEGER' && !secondKey ? String(key[0]) : 'rowid';
  const idColumn = hasRowid(db, table) ? keyName : null;
  const descriptions = describe(db, table);

  const attributes = columns
    .filter(([name]) => name !== idColumn)
    .map(([name, declared, notNull, fallback, , lowerName]): AttributeSpec => {
      const common = { name: String(name), nullable: !notNull, ...descriptions.get(String(name)) };
      if (lowerName === geometryName) {
        const rules = {
          geometryTypes: geometryTypesOf(shape),
          z: ORDINATE_RULES[Number(z)],
          m: ORDINATE_RULES[Number(m)],
        };
        return { ...common, ...rules, dataType: 'geometry', crs: crsOf(Number(srsId)) };
      }
      const dataType = DECLARED_TYPES.find(([pattern]) => pattern.test(String(declared)))?.[1] ?? 'json';
      const length = dataType === 'text' ? Number(/\((\d+)\)/.exec(String(declared))?.[1]) || null : null;
      return { ...common, dataType, length, defaultValue: defaultOf(dataType, fallback) };
    });
  const type = new FeatureType({ name: table, title: textOf(title), description: textOf(description), attributes });
  return { type, idColumn, srsId: Number(srsId ?? 0), shape };
}

/** The CRS of each `srs_id` that a geometry column uses, loaded and ready for use. Unknown ones are left out. */
export async function readCrsTable(db: Sqlite): Promise<Map<number, string>> {
  const found = new Map<number, string>();
  if (!db.hasTable('gpkg_geometry_columns') || !db.hasTable('gpkg_spatial_ref_sys')) return found;
  const sql = `SELECT srs_id, upper(organization), organization_coordsys_id, definition FROM gpkg_spatial_ref_sys
    WHERE srs_id > 0 AND srs_id IN (SELECT srs_id FROM gpkg_geometry_columns)`;
  for (const [id, organization, code, definition] of db.rows(sql)) {
    const coded = organization === 'EPSG' ? await findCrs(String(code)) : undefined;
    const crs = coded ?? (await findCrs(await identifyCrs(String(definition))));
    // Newer versions of GDAL give an unknown CRS a definition of this name.
    if (crs && crs.name !== 'Undefined SRS') found.set(Number(id), crs.id);
  }
  return found;
}
