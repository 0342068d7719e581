import { type Diff, select } from '../../diff/diff.ts';
import { isRow } from '../../model/tables.ts';
import type { Entry, Workspace } from '../../workspace/workspace.ts';
import { type Announcement, FOLLOWING } from './announcement.ts';
import { Autosave } from './autosave.ts';
import { follow } from './follower.ts';
import type { MapSession } from './map-session.ts';
import type { FileLink, StoredProject } from './storage.ts';

export interface Opening {
  readonly workspace: Workspace;
  readonly stored: StoredProject;
  /** Releases the project's lock. Without it, the project is another tab's, and is followed. */
  readonly unlock: (() => void) | undefined;
  readonly recoveredAsOf?: number;
}

/** The page takes in one batch while the next is written, and is never held up for long. */
const ROWS_AT_ONCE = 2000;

/** A workspace, tied to its copy in browser storage and to the page. */
export class OpenProject {
  readonly id: string;
  readonly workspace: Workspace;
  readonly map: MapSession;
  /** Absent while following. */
  readonly autosave: Autosave | undefined;
  readonly #release: () => void;
  #isAsExported = false;

  constructor(
    { workspace, stored, unlock, recoveredAsOf }: Opening,
    map: MapSession,
    announce: (announcement: Announcement) => void,
    onStale: () => void,
  ) {
    this.id = stored.summary.id;
    this.workspace = workspace;
    this.map = map;
    const changed = (diff: Diff<Entry>): void =>
      announce({ event: 'changed', diff: select(diff, isRow), history: workspace.history });
    const rows = workspace.model.rows();
    for (let at = 0; at < rows.length; at += ROWS_AT_ONCE)
      announce({ event: 'rows', rows: rows.slice(at, at + ROWS_AT_ONCE) });
    announce({
      event: 'opened',
      projectID: this.id,
      notes: workspace.notes,
      file: stored.summary.file,
      isFollowing: !unlock,
      recoveredAsOf,
    });
    if (unlock) {
      const autosave = new Autosave(workspace, stored, (state, file) => announce({ event: 'saveState', state, file }));
      workspace.subscribe((diff) => {
        this.#isAsExported = false;
        autosave.record(diff);
        changed(diff);
      });
      this.autosave = autosave;
      this.#release = unlock;
    } else {
      workspace.whyReadOnly = FOLLOWING;
      const apply = (diff: Diff<Entry>): void => {
        workspace.apply(diff);
        changed(diff);
      };
      this.#release = follow(stored, apply, onStale);
    }
  }

  export(): Uint8Array {
    this.#isAsExported = true;
    return this.workspace.save();
  }

  /** The last `export` has reached a file. */
  markFiled(link: FileLink): void {
    this.autosave?.markFiled(link, !this.#isAsExported);
  }

  /** Whether everything is in storage or in a file, so that closing loses nothing. */
  async isSafe(): Promise<boolean> {
    return !this.autosave || (await this.autosave.flush()) || !this.autosave.file.hasChanges;
  }

  /** Takes no more edits, and says whether those so far are safe. */
  handOver(): Promise<boolean> {
    this.workspace.whyReadOnly = FOLLOWING;
    return this.isSafe();
  }

  close(): void {
    this.autosave?.stop();
    this.workspace.close();
    this.#release();
  }
}
