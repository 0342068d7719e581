import { AppWindow, Database, Trash2 } from 'lucide-react';
import { lazy, type ReactNode, useEffect, useState } from 'react';
import { messageOf } from '../../errors.ts';
import { Button, IconButton } from '../controls/Button.tsx';
import { EmptyState, Notice } from '../controls/Notice.tsx';
import { type Action, runAction } from '../state/actions.ts';
import { openDialog } from '../state/dialogs.ts';
import { closeProject, openProject } from '../state/projects.ts';
import { hrefTo } from '../state/route.ts';
import { session } from '../state/session.ts';
import type { ProjectSummary } from '../worker/storage.ts';
import { NEW_MODEL, OPEN_EXAMPLE, OPEN_FILE } from './file-actions.tsx';

const DeleteProjectDialog = lazy(() => import('./DeleteProjectDialog.tsx'));

const WHEN = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

function Card({ action, children }: { readonly action: Action; readonly children: string }): ReactNode {
  return (
    <button type="button" className="card" onClick={() => runAction(action)}>
      {action.icon && <action.icon aria-hidden />}
      <strong>{action.title}</strong>
      <small>{children}</small>
    </button>
  );
}

function RecentProjects(): ReactNode {
  const [projects, setProjects] = useState<readonly ProjectSummary[]>([]);
  const [failure, setFailure] = useState<string>();
  useEffect(() => void session.recentProjects().then(setProjects, (error) => setFailure(messageOf(error))), []);
  const remove = async (id: string): Promise<void> => {
    await session.deleteProject(id);
    setProjects(await session.recentProjects());
  };
  if (failure)
    return (
      <Notice tone="warning">
        This browser's storage cannot be used ({failure}). You can work, but save to a file before you leave.
      </Notice>
    );
  if (projects.length === 0) return null;
  return (
    <section className="recent" aria-label="Recent models">
      <h2>Recent models</h2>
      {projects.map(({ id, name, changedAt }) => (
        <div key={id} className="row">
          <a className="row grow" href={hrefTo({ project: id })}>
            <Database aria-hidden />
            <span className="truncate grow">{name}</span>
            <small>{WHEN.format(changedAt)}</small>
          </a>
          <IconButton
            label={`Delete ${name}`}
            icon={Trash2}
            onClick={() => openDialog(<DeleteProjectDialog name={name} onDelete={() => remove(id)} />)}
          />
        </div>
      ))}
    </section>
  );
}

export function Welcome(): ReactNode {
  return (
    <main className="welcome scroll">
      <div>
        <h1 className="row">
          <img src="./icon.svg" alt="" width={36} height={36} />
          PIM Studio
        </h1>
        <p className="muted">
          Keep a geospatial data model in one place, try it on a map, and export it for any database. Nothing leaves
          this browser.
        </p>
        <div className="cards">
          <Card action={OPEN_EXAMPLE}>
            A small cemetery standard, with a profile, an extension and features on the map.
          </Card>
          <Card action={NEW_MODEL}>Start from an empty version 1.0.</Card>
          <Card action={OPEN_FILE}>
            A .pim file, a data dictionary in Excel or CSV, or a schema. Or drop it anywhere.
          </Card>
        </div>
        <RecentProjects />
      </div>
    </main>
  );
}

export function InAnotherTab({ projectID }: { readonly projectID: string }): ReactNode {
  return (
    <main className="column grow">
      <EmptyState icon={AppWindow} title="This model is open in another tab">
        <p>Only one tab at a time edits a model, so that neither overwrites the other.</p>
        <div className="row">
          <Button onClick={closeProject}>Other models</Button>
          <Button look="primary" onClick={() => openProject(projectID, true)}>
            Edit it here instead
          </Button>
        </div>
      </EmptyState>
    </main>
  );
}
