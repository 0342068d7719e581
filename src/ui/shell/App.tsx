import { LoaderCircle } from 'lucide-react';
import { Fragment, lazy, type ReactNode, Suspense } from 'react';
import { useActions } from '../state/actions.ts';
import { useDialog } from '../state/dialogs.ts';
import { useProject } from '../state/project.ts';
import { useBusy } from '../state/projects.ts';
import { useRoute } from '../state/route.ts';
import { DropZone } from './DropZone.tsx';
import { ErrorBoundary } from './ErrorBoundary.tsx';
import { NEW_MODEL, OPEN_EXAMPLE, OPEN_FILE } from './file-actions.tsx';
import { Toasts } from './Toasts.tsx';
import { InAnotherTab, Welcome } from './Welcome.tsx';
import './shell.css';

const Workbench = lazy(() => import('./Workbench.tsx'));

function Screen(): ReactNode {
  const projectID = useProject((state) => state.projectID);
  const elsewhereID = useProject((state) => state.elsewhereID);
  const wantedID = useRoute((route) => route.project);
  if (projectID) return <Workbench key={projectID} />;
  if (elsewhereID) return <InAnotherTab projectID={elsewhereID} />;
  return wantedID ? null : <Welcome />;
}

function CurrentDialog(): ReactNode {
  const { dialog, key } = useDialog();
  return <Fragment key={key}>{dialog}</Fragment>;
}

export function App(): ReactNode {
  const busy = useBusy();
  useActions([NEW_MODEL, OPEN_FILE, OPEN_EXAMPLE]);
  return (
    <>
      <ErrorBoundary>
        <Suspense>
          <Screen />
        </Suspense>
        <Suspense>
          <CurrentDialog />
        </Suspense>
      </ErrorBoundary>
      {busy && (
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
