// The orphan tables, which are the same in a GeoPackage and in PostGIS.

/** A table of orphaned features has its source's columns, and this one. */
export const REASON_COLUMN = 'orphan_reason';
export const orphanTableName = (source: string): string => `orphan_${source}`;

export const ORPHAN_VALUES = 'orphan_values';
export const ORPHAN_VALUE_COLUMNS = [
  { name: 'source_table', dataType: 'text' },
  { name: 'source_id', dataType: 'int64' },
  { name: 'target_table', dataType: 'text' },
  { name: 'target_id', dataType: 'int64' },
  { name: 'attribute', dataType: 'text' },
  { name: 'value', dataType: 'text' },
  { name: 'reason', dataType: 'text' },
] as const;
