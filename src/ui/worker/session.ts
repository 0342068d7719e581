// The Worker's side of the app: the open project, and all that the page may ask of it.

import { type ProxyMarked, proxy, transfer } from 'comlink';
import { messageOf, PimError } from '../../errors.ts';
import type { Command, EditResult } from '../../model/commands.ts';
import { projectName } from '../../model/configurations.ts';
import { Workspace } from '../../workspace/workspace.ts';
import type { Announcement } from './announcement.ts';
import { ExchangeSession } from './exchange-session.ts';
import { inputOf } from './input.ts';
import type { MapSession } from './map-session.ts';
import { MigrateSession } from './migrate-session.ts';
import { type Opening, OpenProject } from './open-project.ts';
import { findSpare, readSpare } from './spare-copies.ts';
import { Stages } from './stages.ts';
import {
  claimProject,
  type FileLink,
  type FileState,
  keepOnlyDatasets,
  type RestorePoint,
  readProject,
} from './storage.ts';
import { loadProject, StoredProjects, UNFILED, unstoredProject } from './stored-projects.ts';
import { lockProject } from './tab-lock.ts';
import { ValidateSession } from './validate-session.ts';

/** How to open a stored project that another tab may have. */
export type Claim = 'if free' | 'take over' | 'follow';
export type OpenOutcome =
  | { readonly kind: 'opened' | 'missing' }
  | { readonly kind: 'damaged'; readonly name: string; readonly reason: string };

export class Session {
  readonly #stages = new Stages((fraction) => this.#announce({ event: 'progress', fraction }));
  readonly stored: StoredProjects & ProxyMarked = proxy(new StoredProjects());
  readonly exchange: ExchangeSession & ProxyMarked = proxy(
    new ExchangeSession({
      stages: this.#stages,
      workspace: () => this.#workspace,
      startProject: (workspace) => this.#startProject(workspace, UNFILED),
      keepRestorePoint: async (reason) => this.#project.autosave?.keepRestorePoint(reason),
    }),
  );
  readonly validate: ValidateSession & ProxyMarked = proxy(new ValidateSession(() => this.#workspace));
  readonly migrate: MigrateSession & ProxyMarked = proxy(new MigrateSession(() => this.#workspace));
  readonly #announce: (announcement: Announcement) => void;
  #open: OpenProject | undefined;

  constructor(announce: (announcement: Announcement) => void) {
    this.#announce = announce;
  }

  get #project(): OpenProject {
    if (!this.#open) throw new PimError('No model is open.');
    return this.#open;
  }

  get #workspace(): Workspace {
    return this.#project.workspace;
  }

  get map(): MapSession & ProxyMarked {
    return proxy(this.#project.map);
  }

  /** Loads SQLite and the code that every project needs, ahead of the first. */
  async warmUp(): Promise<void> {
    const [workspace] = await Promise.all([
      Workspace.create('Warm-up'),
      import('./map-session.ts'),
      this.exchange.warmUp(),
    ]);
    workspace.close();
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

  async openFile(file: File, handle?: FileSystemFileHandle): Promise<void> {
    const { name, bytes } = await inputOf(file);
    const workspace = await Workspace.open(bytes, name);
    // Without the handle, Save cannot write over a damaged original.
    const link = { name, handle: workspace.isRepaired ? undefined : handle, modifiedAt: file.lastModified };
    await this.#startProject(workspace, { link, hasChanges: workspace.isRepaired });
  }

  /** Opens it as a project of its own, so that restoring destroys nothing. */
  async openRestorePoint(id: string, point: RestorePoint): Promise<void> {
    const workspace = await Workspace.open(await this.stored.readRestorePoint(id, point), 'The restore point');
    workspace.edit({ type: 'renameProject', name: `${projectName(workspace.model)} (restored)` });
    await this.#startProject(workspace);
  }

  /** Opens a project from browser storage. A damaged one is left there as it is. */
  async openProject(id: string, claim: Claim = 'if free'): Promise<OpenOutcome> {
    await this.#requireSafe();
    const unlock = claim === 'follow' ? undefined : await this.#lock(id, claim === 'take over');
    let name: string | undefined;
    try {
      // A full disk may refuse even this. The project must open all the same, so that it can be saved to a file.
      const stored = await (unlock ? claimProject(id).catch(() => readProject(id)) : readProject(id));
      if (!stored) {
        if (unlock && (await this.#recover(id, unlock))) return { kind: 'opened' };
        unlock?.();
        return { kind: 'missing' };
      }
      name = stored.summary.name;
      const { workspace, datasetIDs } = await loadProject(stored);
      if (unlock) await keepOnlyDatasets(id, datasetIDs).catch(() => undefined);
      await this.#adopt({ workspace, stored, unlock });
      return { kind: 'opened' };
    } catch (error) {
      unlock?.();
      name ??= (await findSpare(id))?.name ?? 'That model';
      return { kind: 'damaged', name, reason: messageOf(error) };
    }
  }

  async closeProject(): Promise<void> {
    await this.#requireSafe();
    this.#open?.close();
    this.#open = undefined;
    this.#announce({ event: 'closed' });
  }

  /** Resolves to the copy's id. */
  async duplicateProject(): Promise<string> {
    await this.#requireSafe();
    return this.stored.duplicate(this.#project.id);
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
    const bytes = modelOnly ? await this.#workspace.saveModelOnly() : this.#project.export();
    return transfer(bytes, [bytes.buffer]);
  }

  /** What `save` gave has reached this file. */
  markFiled(link: FileLink): void {
    this.#project.markFiled(link);
  }

  /** Stops the reading or importing that is under way. */
  cancel(): void {
    this.#stages.cancel();
  }

  /** Tries storage again after it has refused. */
  async retryStorage(): Promise<void> {
    await this.#project.autosave?.flush();
  }

  async #requireSafe(): Promise<void> {
    if (this.#open && !(await this.#open.isSafe())) {
      throw new PimError('The open model has changes that this browser could not store. Save it to a file first.');
    }
  }

  #lock(id: string, takeOver: boolean): Promise<(() => void) | undefined> {
    return lockProject(id, takeOver, async () => {
      // Edits that storage never got stay on the screen, to be saved to a file.
      if (this.#open?.id === id && (await this.#open.handOver())) await this.openProject(id, 'follow');
    });
  }

  async #startProject(workspace: Workspace, file: FileState = { link: undefined, hasChanges: false }): Promise<void> {
    await this.#requireSafe();
    const id = crypto.randomUUID();
    await this.#adopt({ workspace, stored: unstoredProject(id, workspace, file), unlock: await this.#lock(id, false) });
  }

  /** Starts a project that storage has lost again from its spare copy, and says whether there was one. */
  async #recover(id: string, unlock: () => void): Promise<boolean> {
    const spare = await findSpare(id);
    if (!spare) return false;
    const workspace = await Workspace.open(await readSpare(id), 'The spare copy');
    await this.#adopt({
      workspace,
      stored: unstoredProject(id, workspace, UNFILED),
      unlock,
      recoveredAsOf: spare.changedAt,
    });
    return true;
  }

  /** The project that was open stays so until the new one has been read. */
  async #adopt(opening: Opening): Promise<void> {
    const { MapSession } = await import('./map-session.ts');
    await this.#open?.autosave?.flush();
    this.#open?.close();
    const reopen = async (): Promise<void> => {
      const { kind } = await this.openProject(opening.stored.summary.id, 'follow');
      if (kind !== 'opened') await this.closeProject();
    };
    this.#open = new OpenProject(
      opening,
      new MapSession(opening.workspace.features, this.#stages),
      this.#announce,
      reopen,
    );
  }
}
