// Projects in browser storage, apart from being open: loading, rescuing, renaming, copying and deleting them.
import { diffOf } from '../../diff/diff.ts';
import { PimError } from '../../errors.ts';
import { plan } from '../../model/commands.ts';
import { projectName } from '../../model/configurations.ts';
import { Model } from '../../model/model.ts';
import type { Row } from '../../model/rows.ts';
import { rowID } from '../../model/tables.ts';
import { Workspace } from '../../workspace/workspace.ts';
import * as storage from './storage.ts';
import { lockProject } from './tab-lock.ts';

/** With `isLenient`, the journal is replayed only as far as it can be, and `lost` counts the rest. */
export async function loadProject(
  { summary, snapshot, journal }: storage.StoredProject,
  isLenient = false,
): Promise<{ workspace: Workspace; datasetIDs: readonly string[]; lost: number }> {
  if (!snapshot) throw new PimError('The copy in this browser has lost its snapshot.');
  const workspace = await Workspace.open(snapshot.bytes, 'The copy in this browser');
  const diffs = [snapshot.unfiled ?? [], journal].flat();
  const isWhole = (diff: (typeof diffs)[number] | undefined): boolean =>
    [diff?.added, diff?.updated, diff?.removed].every((part) => part instanceof Map);
  const firstBroken = diffs.findIndex((diff) => !isWhole(diff));
  const whole = firstBroken < 0 ? diffs : diffs.slice(0, firstBroken);
  let datasetIDs: readonly string[] = [];
  let applied = 0;
  try {
    await workspace.features.datasets.remount(whole, (ids) => {
      datasetIDs = ids;
      return storage.readDatasetFiles(summary.id, ids);
    });
    for (const diff of whole) {
      workspace.apply(diff);
      applied++;
    }
    if (applied < diffs.length) throw new PimError('One of its recorded edits cannot be read.');
  } catch (error) {
    if (!isLenient) {
      workspace.close();
      throw error;
    }
  }
  return { workspace, datasetIDs, lost: diffs.length - applied };
}

async function stored(id: string): Promise<storage.StoredProject> {
  const project = await storage.readProject(id);
  if (!project) throw new PimError('That model is no longer in this browser.');
  return project;
}

function saveAndClose(workspace: Workspace): Uint8Array {
  const bytes = workspace.save();
  workspace.close();
  return bytes;
}

async function withLock(id: string, work: () => Promise<unknown>): Promise<void> {
  const unlock = await lockProject(id, false, () => {});
  if (!unlock) throw new PimError('That model is open in another tab. Close it there first.');
  await work().finally(unlock);
}

/** For projects that are not open in this tab. */
export class StoredProjects {
  list(): Promise<storage.ProjectSummary[]> {
    return storage.listProjects();
  }

  rename(id: string, name: string): Promise<void> {
    return withLock(id, async () => {
      const project = await stored(id);
      const { workspace } = await loadProject(project);
      workspace.close();
      const { diff } = plan(workspace.model, { type: 'renameProject', name });
      workspace.model.apply(diff);
      const { summary, journal } = project;
      await storage.appendToJournal(
        {
          ...summary,
          name: projectName(workspace.model),
          changedAt: Date.now(),
          file: { ...summary.file, hasChanges: true },
        },
        journal.length,
        [diff],
      );
    });
  }

  /** Resolves to the copy's id. */
  async duplicate(id: string): Promise<string> {
    const copyID = crypto.randomUUID();
    await storage.copyProject(id, copyID);
    await this.rename(copyID, `${(await stored(copyID)).summary.name} (copy)`);
    return copyID;
  }

  delete(id: string): Promise<void> {
    return withLock(id, () => storage.deleteProject(id));
  }

  restorePoints(id: string): Promise<storage.RestorePoint[]> {
    return storage.listRestorePoints(id);
  }

  readRestorePoint(id: string, point: storage.RestorePoint): Promise<Uint8Array> {
    return storage.readRestorePoint(id, point);
  }

  /** As much of a damaged project as can be read, as a .pim file, and how many of its last edits that lacks. */
  async salvage(id: string): Promise<{ bytes: Uint8Array; lost: number }> {
    const { workspace, lost } = await loadProject(await stored(id), true);
    return { bytes: saveAndClose(workspace), lost };
  }

  /** A .pim file of the model that a page last showed, with whatever preview features storage has for it. */
  async rescue(id: string, rows: readonly Row[]): Promise<Uint8Array> {
    const loaded = await stored(id)
      .then((project) => loadProject(project, true))
      .catch(() => undefined);
    if (!loaded) return saveAndClose(await Workspace.of(new Model(rows)));
    const { workspace } = loaded;
    const removals = workspace.model.rows().map((row) => ({ id: rowID(row), before: row, after: undefined }));
    workspace.apply(
      diffOf<Row>([...removals, ...rows.map((row) => ({ id: rowID(row), before: undefined, after: row }))]),
    );
    return saveAndClose(workspace);
  }
}
