import { BookOpen, Download, FilePlus, FolderOpen } from 'lucide-react';
import { lazy } from 'react';
import { findConfiguration, projectName } from '../../model/configurations.ts';
import { count } from '../../wording.ts';
import type { Action } from '../state/actions.ts';
import { openDialog } from '../state/dialogs.ts';
import { chooseFiles, download } from '../state/files.ts';
import { useProject } from '../state/project.ts';
import { whileBusy } from '../state/projects.ts';
import { navigate } from '../state/route.ts';
import { session } from '../state/session.ts';
import { toast } from '../state/toasts.ts';

const NewModelDialog = lazy(() => import('./NewModelDialog.tsx'));

/** Whatever they are: dropped and chosen files are told apart by their content. */
export async function openFiles(files: readonly File[], intent: 'open' | 'import' = 'open'): Promise<void> {
  if (files.length > 0) await (await import('../import/open-files.tsx')).openFiles(files, intent);
}

async function openExample(): Promise<void> {
  await whileBusy('Opening the example…', () => session.openExample());
  const { model } = useProject.getState();
  const cemetery = model
    .where('pimFeatureType', 'versionID', findConfiguration(model).versionID)
    .find(({ featureCode }) => featureCode === 'CEM');
  navigate({ kind: 'featureType', id: cemetery?.featureID }, { replace: true });
}

async function save(modelOnly: boolean): Promise<void> {
  const fileName = `${projectName(useProject.getState().model)}.pim`;
  download(fileName, await session.save({ modelOnly }));
  const pending = modelOnly ? 0 : await session.map.pendingCount();
  const warning = `It lacks ${count(pending, 'pending change')} on the map. Commit and save again to include them.`;
  toast(`Downloaded ${fileName}`, { details: pending > 0 ? [warning] : [] });
}

export const NEW_MODEL: Action = { title: 'New model…', icon: FilePlus, run: () => openDialog(<NewModelDialog />) };
export const OPEN_FILE: Action = {
  title: 'Open a file…',
  icon: FolderOpen,
  keys: ['Mod+O'],
  run: async () => openFiles(await chooseFiles()),
};
export const OPEN_EXAMPLE: Action = { title: 'Open the example', icon: BookOpen, run: openExample };
export const SAVE: Action = { title: 'Save as a .pim file', icon: Download, keys: ['Mod+S'], run: () => save(false) };
export const SAVE_MODEL_ONLY: Action = { title: 'Save model only, without preview features', run: () => save(true) };
