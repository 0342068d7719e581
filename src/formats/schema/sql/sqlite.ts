// SQLite, as GeoPackage and SpatiaLite both use it.
import { quoteName, quoteText } from '../../../database/sqlite.ts';
import type { Notes } from '../../../model/notes.ts';
import type { PhysicalSchema } from '../../../model/physical/schema.ts';
import type { DataType } from '../../../model/rows.ts';
import { isNumeric } from '../../../model/values.ts';
import { toCharacterRun, toGlob } from '../patterns.ts';
import type { Dialect } from './dialect.ts';

/** The names that GeoPackage allows, and that GDAL understands in any SQLite file. */
const TYPES: Readonly<Record<DataType, string>> = {
  text: 'TEXT',
  int16: 'SMALLINT',
  int32: 'MEDIUMINT',
  int64: 'INTEGER',
  float32: 'FLOAT',
  float64: 'DOUBLE',
  decimal: 'DOUBLE',
  boolean: 'BOOLEAN',
  date: 'DATE',
  time: 'TEXT',
  datetime: 'DATETIME',
  uuid: 'TEXT(38)',
  blob: 'BLOB',
};

/** On one line, since SQLite's shells read a script by lines and drop carriage returns. */
function text(value: string): string {
  const parts = value
    .split(/([\r\n])/)
    .map((part, index) => (index % 2 ? `char(${part.charCodeAt(0)})` : quoteText(part)));
  // Without the cast, GDAL takes such a default for one wrongly quoted literal.
  return parts.length > 1 ? `(CAST(${parts.join(' || ')} AS TEXT))` : quoteText(value);
}

export const SQLITE: Dialect = {
  table: quoteName,
  idDefinition: 'INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL',
  typeOf: ({ dataType, length }) => (dataType === 'text' && length ? `TEXT(${length})` : TYPES[dataType]),
  text,
  literal(type, value) {
    if (type === 'boolean') return value === 'true' ? '1' : '0';
    if (type === 'blob') return `X'${value}'`;
    if (type === 'datetime') return quoteText(new Date(value).toISOString());
    return isNumeric(type) ? value : text(value);
  },
  comparable(type, sql) {
    if (type === 'datetime' || type === 'time') return `julianday(${sql})`;
    return type === 'uuid' ? `lower(trim(${sql}, '{}'))` : sql;
  },
  matches(column, pattern) {
    const glob = toGlob(pattern);
    if (glob !== undefined) return `${column} GLOB ${text(glob)}`;
    const run = toCharacterRun(pattern);
    const lengths = run && (run.most === Infinity ? `>= ${run.least}` : `BETWEEN ${run.least} AND ${run.most}`);
    return run && `${column} NOT GLOB ${text(`*${run.forbidden}*`)} AND length(${column}) ${lengths}`;
  },
  typeChecks({ name, dataType, length }) {
    if (dataType === 'boolean') return [`${quoteName(name)} IN (0, 1)`];
    return dataType === 'text' && length ? [`length(${quoteName(name)}) <= ${length}`] : [];
  },
  deferral: '',
};

export function noteSqliteTypes({ tables }: PhysicalSchema, losses: Notes): void {
  for (const { dataType, path } of tables.flatMap(({ columns }) => columns)) {
    if (dataType === 'decimal') losses.add('SQLite has no decimal type, so these are floating-point numbers.', path);
    if (dataType === 'time' || dataType === 'uuid')
      losses.add('SQLite has no type for a time or a GUID, so these are text.', path);
  }
}
