// The Worker's side of the app: the open project, and all that the page may ask of it.
import { type ProxyMarked, proxy, transfer } from 'comlink';
import { type Diff, select } from '../../diff/diff.ts';
import { PimError } from '../../errors.ts';
import type { Command, EditResult } from '../../model/commands.ts';
import type { Row } from '../../model/rows.ts';
import { isRow } from '../../model/tables.ts';
import { type Entry, type HistoryState, Workspace } from '../../workspace/workspace.ts';
import { Autosave, type SaveState } from './autosave.ts';
import { ExchangeSession } from './exchange-session.ts';
import type { MapSession } from './map-session.ts';
import { deleteProject, listProjects, type ProjectSummary, readDatasetFiles, readProject } from './storage.ts';
import { lockProject } from './tab-lock.ts';

/** What the Worker tells the page unasked. Each arrives before the answer to the call that caused it. */
export type Announcement =
  | {
      readonly event: 'opened';
      readonly projectID: string;
      readonly rows: readonly Row[];
      readonly notes: readonly string[];
    }
  | { readonly event: 'changed'; readonly diff: Diff<Row>; readonly history: HistoryState }
  | { readonly event: 'saveState'; readonly state: SaveState }
  | { readonly event: 'closed'; readonly isTakenOver: boolean };

interface OpenProject {
  readonly id: string;
  readonly workspace: Workspace;
  readonly autosave: Autosave;
  readonly map: MapSession;
  readonly unlock: () => void;
}

export class Session {
  readonly exchange: ExchangeSession & ProxyMarked = proxy(
    new ExchangeSession(
      () => this.#workspace,
      (workspace) => this.#startProject(workspace),
    ),
  );
  readonly #announce: (announcement: Announcement) => void;
  #project: OpenProject | undefined;

  constructor(announce: (announcement: Announcement) => void) {
    this.#announce = announce;
  }

  get #workspace(): Workspace {
    if (!this.#project) throw new PimError('No model is open.');
    return this.#project.workspace;
  }

  get map(): MapSession & ProxyMarked {
    if (!this.#project) throw new PimError('No model is open.');
    return proxy(this.#project.map);
  }

  recentProjects(): Promise<ProjectSummary[]> {
    return listProjects();
  }

  async createProject(name: string): Promise<void> {
    await this.#startProject(await Workspace.create(name));
  }

  async openExample(): Promise<void> {
    const { exampleModel } = await import('../../workspace/example/model.ts');
    const { addExampleFeatures } = await import('../../workspace/example/features.ts');
    const workspace = await Workspace.of(exampleModel());
    await addExampleFeatures(workspace.features);
    await this.#startProject(workspace);
  }

  async openFile(file: File): Promise<void> {
    await this.#startProject(await Workspace.open(new Uint8Array(await file.arrayBuffer()), file.name));
  }

  /** Opens a project from browser storage. */
  async openProject(id: string, takeOver = false): Promise<'opened' | 'missing' | 'in another tab'> {
    const unlock = await this.#lock(id, takeOver);
    if (!unlock) return 'in another tab';
    try {
      const stored = await readProject(id);
      if (!stored) {
        unlock();
        return 'missing';
      }
      const workspace = await Workspace.open(stored.snapshot.bytes, 'The copy in this browser');
      const diffs = [stored.snapshot.unfiled ?? [], stored.journal].flat();
      await workspace.features.datasets.remount(diffs, (openIDs) => readDatasetFiles(id, openIDs));
      for (const diff of diffs) workspace.apply(diff);
      await this.#adopt(id, workspace, stored.journal, unlock);
      return 'opened';
    } catch (error) {
      unlock();
      throw error;
    }
  }

  async closeProject(): Promise<void> {
    await this.#release();
    this.#announce({ event: 'closed', isTakenOver: false });
  }

  async deleteProject(id: string): Promise<void> {
    if (this.#project?.id === id) await this.closeProject();
    const unlock = await lockProject(id, false, () => {});
    if (!unlock) throw new PimError('That model is open in another tab. Close it there first.');
    await deleteProject(id).finally(unlock);
  }

  edit(command: Command, userID: number): EditResult {
    this.#workspace.userID = userID;
    return this.#workspace.edit(command);
  }

  undo(): string | undefined {
    return this.#workspace.undo();
  }

  redo(): string | undefined {
    return this.#workspace.redo();
  }

  jumpTo(position: number): void {
    this.#workspace.jumpTo(position);
  }

  async save({ modelOnly }: { readonly modelOnly: boolean }): Promise<Uint8Array> {
    const bytes = modelOnly ? await this.#workspace.saveModelOnly() : this.#workspace.save();
    return transfer(bytes, [bytes.buffer]);
  }

  #lock(id: string, takeOver: boolean): Promise<(() => void) | undefined> {
    return lockProject(id, takeOver, async () => {
      if (this.#project?.id !== id) return;
      await this.#release();
      this.#announce({ event: 'closed', isTakenOver: true });
    });
  }

  /** The project that was open stays so until the new one has been read, and is in storage as it was. */
  async #startProject(workspace: Workspace): Promise<void> {
    const id = crypto.randomUUID();
    const autosave = await this.#adopt(id, workspace, [], (await this.#lock(id, false)) ?? (() => {}));
    autosave.snapshot();
  }

  async #adopt(
    id: string,
    workspace: Workspace,
    journal: readonly Diff<Entry>[],
    unlock: () => void,
  ): Promise<Autosave> {
    const map = new (await import('./map-session.ts')).MapSession(workspace.features);
    await this.#release();
    const autosave = new Autosave(id, workspace, journal, (state) => this.#announce({ event: 'saveState', state }));
    this.#project = { id, workspace, autosave, map, unlock };
    workspace.subscribe((diff) => {
      autosave.record(diff);
      this.#announce({ event: 'changed', diff: select(diff, isRow), history: workspace.history });
    });
    this.#announce({ event: 'opened', projectID: id, rows: workspace.model.rows(), notes: workspace.notes });
    return autosave;
  }

  async #release(): Promise<void> {
    const project = this.#project;
    this.#project = undefined;
    await project?.autosave.finish();
    project?.workspace.close();
    project?.unlock();
  }
}
