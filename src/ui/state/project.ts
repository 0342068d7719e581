// The page's mirror of the open project. It changes only through the Worker's announcements.
import { create } from 'zustand';
import { isEmpty } from '../../diff/diff.ts';
import { Model } from '../../model/model.ts';
import type { HistoryState } from '../../workspace/workspace.ts';
import type { SaveState } from '../worker/autosave.ts';
import { onAnnouncement } from './session.ts';
import { toast } from './toasts.ts';

interface ProjectState {
  readonly projectID: string | undefined;
  /** Changed in place; `revision` counts the changes. Empty while no project is open. */
  readonly model: Model;
  readonly revision: number;
  readonly history: HistoryState;
  readonly saveState: SaveState;
  /** The project that another tab has, where this one wants it or had it. */
  readonly elsewhereID: string | undefined;
}

function blank(): ProjectState {
  return {
    projectID: undefined,
    model: new Model(),
    revision: 0,
    history: { labels: [], position: 0 },
    saveState: { kind: 'saved' },
    elsewhereID: undefined,
  };
}

export const useProject = create<ProjectState>(blank);

onAnnouncement((announcement) => {
  const { model, revision, projectID } = useProject.getState();
  switch (announcement.event) {
    case 'opened':
      useProject.setState({ ...blank(), projectID: announcement.projectID, model: new Model(announcement.rows) });
      if (announcement.notes.length > 0)
        toast('The file was opened with some assumptions.', { details: announcement.notes });
      break;
    case 'changed':
      model.apply(announcement.diff);
      useProject.setState({ revision: revision + Number(!isEmpty(announcement.diff)), history: announcement.history });
      break;
    case 'saveState':
      useProject.setState({ saveState: announcement.state });
      break;
    case 'closed':
      useProject.setState({ ...blank(), elsewhereID: announcement.isTakenOver ? projectID : undefined });
  }
});

/** The model, for a component that must follow every change to it. */
export function useModel(): Model {
  useProject((state) => state.revision);
  return useProject((state) => state.model);
}

addEventListener('beforeunload', (event) => {
  if (useProject.getState().saveState.kind !== 'saved') event.preventDefault();
});
