import { LoaderCircle } from 'lucide-react';
import { Fragment, lazy, type ReactNode, Suspense } from 'react';
import { useActions } from '../state/actions.ts';
import { useDialog } from '../state/dialogs.ts';
import { useProject } from '../state/project.ts';
import { useBusy } from '../state/projects.ts';
import { useRoute } from '../state/route.ts';
import { useCrash } from '../state/session.ts';
import { LICENCES } from './Colophon.tsx';
import { Crashed } from './Crashed.tsx';
import { DropZone } from './DropZone.tsx';
import { ErrorBoundary } from './ErrorBoundary.tsx';
import { NEW_MODEL, OPEN_EXAMPLE, OPEN_FILE } from './file-actions.tsx';
import { Toasts } from './Toasts.tsx';
import { Welcome } from './Welcome.tsx';
import './shell.css';

const Workbench = lazy(() => import('./Workbench.tsx'));

function Screen(): ReactNode {
  const projectID = useProject((state) => state.projectID);
  const crash = useCrash();
  const wantedID = useRoute((route) => route.project);
  if (crash) return <Crashed reason={crash} />;
  if (projectID) return <Workbench key={projectID} />;
  return wantedID ? null : <Welcome />;
}

function CurrentDialog(): ReactNode {
  const { dialog, key } = useDialog();
  return <Fragment key={key}>{dialog}</Fragment>;
}

export function App(): ReactNode {
  const busy = useBusy();
  const isCrashed = useCrash() !== undefined;
  useActions([NEW_MODEL, OPEN_FILE, OPEN_EXAMPLE, LICENCES]);
  return (
    <>
      <ErrorBoundary>
        <Suspense>
          <Screen />
        </Suspense>
        <Suspense>{!isCrashed && <CurrentDialog />}</Suspense>
      </ErrorBoundary>
      {busy && !isCrashed && (
        <div className="busy" role="status">
          <span className="popup row">
            <LoaderCircle aria-hidden className="spinning" />
            {busy}
          </span>
        </div>
      )}
      <DropZone />
      <Toasts />
    </>
  );
}
