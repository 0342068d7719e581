// Projects in IndexedDB. Each is a snapshot and a journal of the Diffs since, so an edit writes only itself.
import { type DBSchema, type IDBPDatabase, openDB } from 'idb';
import type { Diff } from '../../diff/diff.ts';
import type { Entry } from '../../workspace/workspace.ts';

export interface ProjectSummary {
  readonly id: string;
  readonly name: string;
  /** In milliseconds since 1970. */
  readonly changedAt: number;
}

export interface Snapshot {
  /** A .pim file. */
  readonly bytes: Uint8Array;
  /** State that the file does not hold, to be applied before the journal. */
  readonly unfiled?: Diff<Entry>;
}

interface Schema extends DBSchema {
  projects: { key: string; value: ProjectSummary };
  snapshots: { key: string; value: Snapshot };
  journal: { key: [projectID: string, sequence: number]; value: Diff<Entry> };
}

const STORES = ['projects', 'snapshots', 'journal'] as const;
/** A write counts only once it is on the disk. */
const DURABLE = { durability: 'strict' } as const;

let connection: Promise<IDBPDatabase<Schema>> | undefined;

async function database(): Promise<IDBPDatabase<Schema>> {
  connection ??= openDB<Schema>('pim-studio', 1, {
    upgrade(db) {
      db.createObjectStore('projects', { keyPath: 'id' });
      db.createObjectStore('snapshots');
      db.createObjectStore('journal');
    },
    terminated() {
      connection = undefined;
    },
  });
  return connection;
}

const journalOf = (id: string): IDBKeyRange => IDBKeyRange.bound([id, 0], [id, Number.POSITIVE_INFINITY]);

/** Most recently changed first. */
export async function listProjects(): Promise<ProjectSummary[]> {
  return (await (await database()).getAll('projects')).sort((a, b) => b.changedAt - a.changedAt);
}

export async function readProject(id: string): Promise<{ snapshot: Snapshot; journal: Diff<Entry>[] } | undefined> {
  const tx = (await database()).transaction(STORES);
  const [snapshot, journal] = await Promise.all([
    tx.objectStore('snapshots').get(id),
    tx.objectStore('journal').getAll(journalOf(id)),
  ]);
  return snapshot && { snapshot, journal };
}

/** Replaces the snapshot and empties the journal, atomically. */
export async function writeSnapshot(summary: ProjectSummary, snapshot: Snapshot): Promise<void> {
  const tx = (await database()).transaction(STORES, 'readwrite', DURABLE);
  await Promise.all([
    tx.objectStore('projects').put(summary),
    tx.objectStore('snapshots').put(snapshot, summary.id),
    tx.objectStore('journal').delete(journalOf(summary.id)),
    tx.done,
  ]);
}

/** `first` is how many Diffs the journal already holds. */
export async function appendToJournal(
  summary: ProjectSummary,
  first: number,
  diffs: readonly Diff<Entry>[],
): Promise<void> {
  const tx = (await database()).transaction(['projects', 'journal'], 'readwrite', DURABLE);
  await Promise.all([
    tx.objectStore('projects').put(summary),
    ...diffs.map((diff, index) => tx.objectStore('journal').add(diff, [summary.id, first + index])),
    tx.done,
  ]);
}

export async function deleteProject(id: string): Promise<void> {
  const tx = (await database()).transaction(STORES, 'readwrite', DURABLE);
  await Promise.all([
    tx.objectStore('projects').delete(id),
    tx.objectStore('snapshots').delete(id),
    tx.objectStore('journal').delete(journalOf(id)),
    tx.done,
  ]);
}
