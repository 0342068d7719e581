// Projects in IndexedDB. Each is a snapshot and a journal of the Diffs since, so an edit writes only itself.
import { type DBSchema, type IDBPDatabase, openDB } from 'idb';
import type { Diff } from '../../diff/diff.ts';
import type { InputFile } from '../../formats/text/input.ts';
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
  /** Each is written once. Edits to a dataset are in the snapshot and the journal. */
  datasets: { key: [projectID: string, datasetID: string]; value: readonly InputFile[] };
}

const STORES = ['projects', 'snapshots', 'journal', 'datasets'] as const;
/** A write counts only once it is on the disk. */
const DURABLE = { durability: 'strict' } as const;

let connection: Promise<IDBPDatabase<Schema>> | undefined;

async function database(): Promise<IDBPDatabase<Schema>> {
  connection ??= openDB<Schema>('pim-studio', 1, {
    upgrade(db) {
      db.createObjectStore('projects', { keyPath: 'id' });
      db.createObjectStore('snapshots');
      db.createObjectStore('journal');
      db.createObjectStore('datasets');
    },
    terminated() {
      connection = undefined;
    },
  });
  return connection;
}

const journalOf = (id: string): IDBKeyRange => IDBKeyRange.bound([id, 0], [id, Number.POSITIVE_INFINITY]);
// An array sorts after every string.
const datasetsOf = (id: string): IDBKeyRange => IDBKeyRange.bound([id, ''], [id, []]);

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

export async function writeDatasetFiles(id: string, datasetID: string, files: readonly InputFile[]): Promise<void> {
  const tx = (await database()).transaction('datasets', 'readwrite', DURABLE);
  await Promise.all([tx.store.put(files, [id, datasetID]), tx.done]);
}

/** The files of the datasets that are open, by id. Those of the others, which no undo can bring back now, are deleted. */
export async function readDatasetFiles(
  id: string,
  openIDs: readonly string[],
): Promise<Map<string, readonly InputFile[]>> {
  const tx = (await database()).transaction('datasets', 'readwrite');
  const found = new Map<string, readonly InputFile[]>();
  for (const key of await tx.store.getAllKeys(datasetsOf(id))) {
    if (openIDs.includes(key[1])) found.set(key[1], (await tx.store.get(key)) ?? []);
    else await tx.store.delete(key);
  }
  await tx.done;
  return found;
}

export async function deleteProject(id: string): Promise<void> {
  const tx = (await database()).transaction(STORES, 'readwrite', DURABLE);
  await Promise.all([
    tx.objectStore('projects').delete(id),
    tx.objectStore('snapshots').delete(id),
    tx.objectStore('journal').delete(journalOf(id)),
    tx.objectStore('datasets').delete(datasetsOf(id)),
    tx.done,
  ]);
}
