import type { Sqlite, SqlValue } from '../../../database/sqlite.ts';
import { entry } from '../../../model/derived.ts';
import type { DraftConstraint } from '../../../model/draft.ts';
import type { Notes } from '../../../model/notes.ts';
import type { RangeEnd } from '../../../model/resolved.ts';
import { fromGlob } from '../patterns.ts';

export const textOf = (value: SqlValue | undefined): string | undefined =>
  value === null || value === undefined ? undefined : String(value);

function endOf(value: SqlValue | undefined, inclusive: SqlValue | undefined): RangeEnd | null {
  return value !== null && Number.isFinite(Number(value)) ? { value: String(value), inclusive: inclusive !== 0 } : null;
}

export function readConstraints(db: Sqlite, notes: Notes): DraftConstraint[] {
  if (!db.hasTable('gpkg_data_column_constraints')) return [];
  const byName = new Map<string, SqlValue[][]>();
  // By position, as the names of the columns changed after GeoPackage 1.0.
  for (const row of db.rows('SELECT * FROM gpkg_data_column_constraints'))
    entry(byName, String(row[0]), (): SqlValue[][] => []).push(row);

  return [...byName].flatMap(([name, rows]): DraftConstraint[] => {
    const [, type, value, min, minInclusive, max, maxInclusive, description] = rows[0] ?? [];
    // GDAL keeps a list's definition in a list of its own.
    if (byName.has(/^_(.*)_domain_description$/.exec(name)?.[1] ?? '')) return [];
    const definition = textOf(description);
    switch (String(type).toLowerCase()) {
      case 'enum': {
        const values = rows.map((row) => ({ code: textOf(row[2]) ?? '', label: textOf(row[7]) }));
        return [
          { name, type: 'list', values, definition: textOf(byName.get(`_${name}_domain_description`)?.[0]?.[7]) },
        ];
      }
      case 'range':
        return [{ name, type: 'range', definition, min: endOf(min, minInclusive), max: endOf(max, maxInclusive) }];
      case 'glob':
        return [{ name, type: 'pattern', definition, pattern: fromGlob(String(value)) }];
      default:
        notes.add('Constraints of an unknown type were left out.', name);
        return [];
    }
  });
}
