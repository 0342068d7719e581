import { type Diff, sizeOf } from '../../diff/diff.ts';
import { messageOf } from '../../errors.ts';
import { projectName } from '../../model/configurations.ts';
import type { Entry, Workspace } from '../../workspace/workspace.ts';
import { appendToJournal, writeDatasetFiles, writeSnapshot } from './storage.ts';

export type SaveState = { readonly kind: 'saved' | 'saving' } | { readonly kind: 'failed'; readonly reason: string };

/** Past this many changed records, replaying the journal would slow down opening the project. */
const JOURNAL_LIMIT = 2000;
/** A snapshot holds up edits while it copies the file, so it waits for a pause. */
const PAUSE_MS = 3000;

/** Keeps one project's copy in browser storage up to date, one write at a time. */
export class Autosave {
  readonly #id: string;
  readonly #workspace: Workspace;
  readonly #report: (state: SaveState) => void;
  #queue: Diff<Entry>[] = [];
  #journalLength: number;
  #journalSize: number;
  #needsSnapshot = false;
  #writing: Promise<void> | undefined;
  #pause: ReturnType<typeof setTimeout> | undefined;

  /** `journal` is what storage already holds beyond its snapshot. */
  constructor(id: string, workspace: Workspace, journal: readonly Diff<Entry>[], report: (state: SaveState) => void) {
    this.#id = id;
    this.#workspace = workspace;
    this.#report = report;
    this.#journalLength = journal.length;
    this.#journalSize = journal.reduce((size, diff) => size + sizeOf(diff), 0);
  }

  record(diff: Diff<Entry>): void {
    this.#queue.push(diff);
    this.#journalSize += sizeOf(diff);
    clearTimeout(this.#pause);
    if (this.#journalSize > JOURNAL_LIMIT) this.#pause = setTimeout(() => this.snapshot(), PAUSE_MS);
    this.#start();
  }

  snapshot(): void {
    this.#needsSnapshot = true;
    this.#start();
  }

  /** Ends once all that can be written is. Says whether that was everything. */
  async finish(): Promise<boolean> {
    clearTimeout(this.#pause);
    if (this.#needsSnapshot) this.#start();
    await this.#writing;
    return !this.#needsSnapshot;
  }

  #start(): void {
    this.#report({ kind: 'saving' });
    this.#writing ??= this.#drain().then((state) => {
      this.#writing = undefined;
      if (state.kind === 'saved' && (this.#needsSnapshot || this.#queue.length > 0)) this.#start();
      else this.#report(state);
    });
  }

  async #drain(): Promise<SaveState> {
    try {
      while (this.#needsSnapshot || this.#queue.length > 0) await this.#write(this.#queue.splice(0));
      return { kind: 'saved' };
    } catch (error) {
      // A journal with a gap cannot be replayed, so only a whole snapshot can follow a failure.
      this.#needsSnapshot = true;
      const isFull = error instanceof DOMException && error.name === 'QuotaExceededError';
      return {
        kind: 'failed',
        reason: isFull
          ? "This browser's storage is full."
          : `This browser's storage refused the write (${messageOf(error)}).`,
      };
    }
  }

  async #write(diffs: readonly Diff<Entry>[]): Promise<void> {
    const summary = { id: this.#id, name: projectName(this.#workspace.model), changedAt: Date.now() };
    const { features } = this.#workspace;
    // Taken before anything is awaited, as later Diffs must not be in both the snapshot and the journal.
    const snapshot = this.#needsSnapshot && { bytes: this.#workspace.save(), unfiled: features.unfiled() };
    if (snapshot) {
      this.#needsSnapshot = false;
      this.#journalSize = 0;
    }
    await features.datasets.handOverFiles((datasetID, files) => writeDatasetFiles(this.#id, datasetID, files));
    if (snapshot) {
      await writeSnapshot(summary, snapshot);
      this.#journalLength = 0;
    } else {
      await appendToJournal(summary, this.#journalLength, diffs);
      this.#journalLength += diffs.length;
    }
  }
}
