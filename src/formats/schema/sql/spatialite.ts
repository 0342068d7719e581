import { mapToTables } from '../../../model/physical/mapping.ts';
import type { Table, Target } from '../../../model/physical/schema.ts';
import type { Writer } from '../writer.ts';
import { Ddl, noteUndescribed } from './ddl.ts';
import { type Dialect, lineComment } from './dialect.ts';
import { sridOf } from './postgis.ts';
import { noteSqliteTypes, SQLITE } from './sqlite.ts';

/** SpatiaLite's own tables, by their beginnings and by their whole names. */
const OWN_PREFIX =
  /^(sqlite_|idx_|se_|wms_get|wms_ref|wms_settings|rl2map_|iso_metadata|spatial_ref_sys|(views_|virts_)?geometry_columns|vector_layers|(raster|vector)_coverages)/;
const OWN_NAME =
  /^(spatialite_history|sql_statements_log|geom_cols_ref_sys|data_licenses|spatialindex|elementarygeometries|knn2?|topologies|networks|stored_(procedures|variables))$/;

export const SPATIALITE_TARGET: Target = {
  // SpatiaLite's own triggers refuse quotes in a table's name, and its index finds a row by the name ROWID.
  tables: {
    mostBytes: 255,
    legalise: (name) => name.replace(/['"\p{Cc}]/gu, '_'),
    isReserved: (name) => OWN_PREFIX.test(name) || OWN_NAME.test(name),
  },
  columns: {
    mostBytes: 255,
    legalise: (name) => name.replace(/\p{Cc}/gu, '_'),
    isReserved: (name) => name === 'rowid',
  },
  idColumn: 'fid',
  geometryColumn: 'geom',
};

const INTEGERS: Readonly<Record<string, string>> = { int32: 'INTEGER', int64: 'BIGINT' };

const DIALECT: Dialect = {
  ...SQLITE,
  typeOf: (column) => INTEGERS[column.dataType] ?? SQLITE.typeOf(column).replace('TEXT(', 'VARCHAR('),
};

export const write: Writer = ({ configuration, title }, options) => {
  const physical = mapToTables(configuration, SPATIALITE_TARGET);
  const ddl = new Ddl(physical, DIALECT, { lookupTables: options.lists === 'tables' });

  const spatialise = (table: Table): string[] => {
    const { geometry } = table;
    if (!geometry) return [];
    const column = `${DIALECT.text(table.name)}, ${DIALECT.text(geometry.name)}`;
    const dimensions = `XY${geometry.hasZ ? 'Z' : ''}${geometry.hasM ? 'M' : ''}`;
    return [
      `SELECT AddGeometryColumn(${column}, ${sridOf(geometry, table, ddl.losses)}, '${geometry.type.toUpperCase()}', '${dimensions}');`,
      `SELECT CreateSpatialIndex(${column});`,
    ];
  };
  const createTable = (table: Table): string =>
    [
      ddl.createTable(table, { inlineKeys: true, comments: true }),
      ...spatialise(table),
      ...ddl.keyIndexes(table, (column) => physical.names.claim({ name: `${table.name}_${column}_idx` })),
    ].join('\n');

  const sections = [
    `${lineComment(`${title}, for SpatiaLite`)}\nPRAGMA foreign_keys = ON;\nBEGIN;\nSELECT InitSpatialMetadata() WHERE CheckSpatialMetadata() = 0;`,
    ...ddl.lookupTables(),
    ...physical.tables.map(createTable),
    'COMMIT;\n',
  ];
  ddl.noteUnlisted(physical, configuration.constraints);
  noteUndescribed(physical, ddl.losses);
  noteSqliteTypes(physical, ddl.losses);
  return { text: sections.join('\n\n'), renames: physical.renames, losses: ddl.losses.list() };
};
