// The tables of a .pim file that hold preview features. They name the model's elements by GUID, with no foreign key
// and no version, so no edit of the model rewrites or loses a value. They are made when they are first written to.
import type { Sqlite, SqlValue } from './sqlite.ts';

const PREVIEW_TABLES = `
CREATE TABLE IF NOT EXISTS pimPreviewFeature (
  featureID TEXT NOT NULL,    -- the feature type
  previewID INTEGER NOT NULL,
  geometry BLOB,              -- ISO WKB, with any Z and M, in WGS 84 longitude and latitude
  PRIMARY KEY (featureID, previewID)
);
CREATE TABLE IF NOT EXISTS pimPreviewValue (
  featureID TEXT NOT NULL,
  previewID INTEGER NOT NULL,
  attributeID TEXT NOT NULL,
  valueType TEXT NOT NULL CHECK (valueType IN ('text', 'integer', 'real', 'boolean', 'blob')),
  value NOT NULL,             -- a null value has no row; decimals, GUIDs, dates and times are text
  PRIMARY KEY (featureID, previewID, attributeID),
  FOREIGN KEY (featureID, previewID) REFERENCES pimPreviewFeature (featureID, previewID)
) WITHOUT ROWID;
CREATE TABLE IF NOT EXISTS pimPreviewSequence (
  featureID TEXT NOT NULL PRIMARY KEY,
  lastPreviewID INTEGER NOT NULL -- the highest ever given out, so that none is used twice
) WITHOUT ROWID;`;

export const PREVIEW_COLUMNS = {
  pimPreviewValue: ['featureID', 'previewID', 'attributeID', 'valueType', 'value'],
  pimPreviewFeature: ['featureID', 'previewID', 'geometry'],
  pimPreviewSequence: ['featureID', 'lastPreviewID'],
} as const;

export function createPreviewTables(db: Sqlite): void {
  db.exec(PREVIEW_TABLES);
}

/** Leaves the model alone in the file. */
export function dropPreviewTables(db: Sqlite): void {
  for (const table of Object.keys(PREVIEW_COLUMNS)) db.exec(`DROP TABLE IF EXISTS ${table}`);
}

export type PreviewValue = SqlValue | boolean;

export interface PreviewRow {
  readonly id: number;
  readonly geometry: Uint8Array | null;
  /** By attribute GUID. */
  readonly values: Record<string, PreviewValue>;
}

function typeOf(value: PreviewValue): string {
  if (typeof value === 'string') return 'text';
  if (typeof value === 'boolean') return 'boolean';
  if (value instanceof Uint8Array) return 'blob';
  return typeof value === 'bigint' || Number.isSafeInteger(value) ? 'integer' : 'real';
}

function decode(type: SqlValue | undefined, value: SqlValue): PreviewValue {
  if (type === 'boolean') return Number(value) !== 0;
  if (typeof value !== 'bigint') return value;
  return type === 'real' || Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

export class PreviewTables {
  readonly #db: Sqlite;

  constructor(db: Sqlite) {
    this.#db = db;
  }

  read(featureID: string): PreviewRow[] {
    if (!this.#db.hasTable('pimPreviewFeature')) return [];
    const rows = new Map<number, PreviewRow>();
    const features = 'SELECT previewID, geometry FROM pimPreviewFeature WHERE featureID = ?';
    for (const [id, geometry] of this.#db.iterate(features, [featureID])) {
      rows.set(Number(id), { id: Number(id), geometry: geometry instanceof Uint8Array ? geometry : null, values: {} });
    }
    const values = 'SELECT previewID, attributeID, valueType, value FROM pimPreviewValue WHERE featureID = ?';
    for (const [id, attributeID, type, value = null] of this.#db.iterate(values, [featureID], { bigInts: true })) {
      const row = rows.get(Number(id));
      if (row) row.values[String(attributeID)] = decode(type, value);
    }
    return [...rows.values()];
  }

  lastId(featureID: string): number {
    if (!this.#db.hasTable('pimPreviewSequence')) return 0;
    return Number(this.#db.value('SELECT lastPreviewID FROM pimPreviewSequence WHERE featureID = ?', [featureID]) ?? 0);
  }

  setLastId(featureID: string, id: number): void {
    this.transaction(() => this.#db.run('INSERT OR REPLACE INTO pimPreviewSequence VALUES (?, ?)', [featureID, id]));
  }

  /** `insert` and `remove` belong inside this. */
  transaction(work: () => void): void {
    this.#db.transaction(() => {
      createPreviewTables(this.#db);
      work();
    });
  }

  insert(featureID: string, { id, geometry, values }: PreviewRow): void {
    this.#db.run('INSERT INTO pimPreviewFeature (featureID, previewID, geometry) VALUES (?, ?, ?)', [
      featureID,
      id,
      geometry,
    ]);
    for (const [attributeID, value] of Object.entries(values)) {
      if (value === null) continue;
      // sql.js binds large whole numbers as reals or as text.
      this.#db.run(
        `INSERT INTO pimPreviewValue (featureID, previewID, attributeID, valueType, value)
         VALUES (?1, ?2, ?3, ?4, iif(?4 = 'integer', CAST(?5 AS INTEGER), ?5))`,
        [featureID, id, attributeID, typeOf(value), typeof value === 'boolean' ? Number(value) : value],
      );
    }
  }

  remove(featureID: string, id: number): void {
    for (const table of ['pimPreviewValue', 'pimPreviewFeature']) {
      this.#db.run(`DELETE FROM ${table} WHERE featureID = ? AND previewID = ?`, [featureID, id]);
    }
  }
}
