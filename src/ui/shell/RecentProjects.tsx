import { ArchiveRestore, Copy, Database, Ellipsis, Pencil, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { IconButton } from '../controls/Button.tsx';
import { FormDialog } from '../controls/Dialog.tsx';
import { Menu, type MenuGroups } from '../controls/Menu.tsx';
import { Notice } from '../controls/Notice.tsx';
import { openDialog } from '../state/dialogs.ts';
import { hrefTo } from '../state/route.ts';
import { session } from '../state/session.ts';
import { useAnswer } from '../state/use-answer.ts';
import type { ProjectSummary } from '../worker/storage.ts';
import { formatMoment } from './moment.ts';
import { NameDialog } from './NameDialog.tsx';
import RestorePoints from './RestorePoints.tsx';

function menuOf({ id, name, file }: ProjectSummary, refresh: () => void): MenuGroups {
  const renaming = (
    <NameDialog
      title="Rename the model"
      submitLabel="Rename"
      name={name}
      onName={(next) => session.stored.rename(id, next).then(refresh)}
    />
  );
  const deleting = (
    <FormDialog
      title={`Delete ${name} from this browser?`}
      submitLabel="Delete"
      isDangerous
      onSubmit={() => session.stored.delete(id).then(refresh)}
    >
      {file.hasChanges && <Notice tone="warning">It has changes that were not saved to a file.</Notice>}
      <p>Its restore points go with it, and this cannot be undone. Files that you have saved are not touched.</p>
    </FormDialog>
  );
  return [
    [
      { title: 'Rename…', icon: Pencil, run: () => openDialog(renaming) },
      { title: 'Duplicate', icon: Copy, run: () => session.stored.duplicate(id).then(refresh) },
      {
        title: 'Restore points…',
        icon: ArchiveRestore,
        run: () => openDialog(<RestorePoints projectID={id} name={name} />),
      },
    ],
    [{ title: 'Delete…', icon: Trash2, isDangerous: true, run: () => openDialog(deleting) }],
  ];
}

export default function RecentProjects(): ReactNode {
  const [changes, setChanges] = useState(0);
  const { value: projects = [], error } = useAnswer(changes, () => session.stored.list());
  if (error)
    return (
      <Notice tone="warning">
        This browser's storage cannot be used ({error}). You can work, but save to a file before you leave.
      </Notice>
    );
  if (projects.length === 0) return null;
  return (
    <section className="recent" aria-label="Recent models">
      <h2>Recent models</h2>
      {projects.map((project) => (
        <div key={project.id} className="row">
          <a className="row grow" href={hrefTo({ project: project.id })}>
            <Database aria-hidden />
            <span className="truncate">{project.name}</span>
            <small className="truncate grow">
              {project.file.hasChanges ? 'Changes not saved to a file' : project.file.link?.name}
            </small>
            <small>{formatMoment(project.changedAt)}</small>
          </a>
          <Menu groups={() => menuOf(project, () => setChanges((now) => now + 1))}>
            <IconButton label={`Actions for ${project.name}`} icon={Ellipsis} />
          </Menu>
        </div>
      ))}
    </section>
  );
}
