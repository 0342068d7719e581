import { type ReactNode, useState } from 'react';
import { ActionButton, Button } from '../controls/Button.tsx';
import { useBusy, whileBusy } from '../state/busy.ts';
import { useDialog } from '../state/dialogs.ts';
import { useCrash } from '../state/session.ts';
import { applyUpdate, useOffline } from './updates.ts';

export function UpdateOffer(): ReactNode {
  const { update } = useOffline();
  const [declined, setDeclined] = useState<ServiceWorker>();
  // What is typed into a dialog, or still being worked out, is not stored yet.
  const isOccupied = [useDialog().dialog, useBusy(), useCrash()].some(Boolean);
  if (!update || update === declined || isOccupied) return null;
  const run = (): Promise<void> => whileBusy('Updating…', () => applyUpdate(update));
  return (
    <div className="toast popup" role="status">
      <div className="grow">A new version of PIM Studio is ready.</div>
      <ActionButton action={{ title: 'Update and reload', run }} look="primary" />
      <Button look="quiet" onClick={() => setDeclined(update)}>
        Later
      </Button>
    </div>
  );
}
