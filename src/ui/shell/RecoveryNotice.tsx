import type { ReactNode } from 'react';
import { ActionButton, Button } from '../controls/Button.tsx';
import { Notice } from '../controls/Notice.tsx';
import { useProject } from '../state/project.ts';
import { SAVE } from './file-actions.tsx';
import { formatMoment } from './moment.ts';

export function RecoveryNotice(): ReactNode {
  const asOf = useProject((state) => state.recoveredAsOf);
  if (asOf === undefined) return null;
  return (
    <Notice
      tone="error"
      action={
        <>
          <Button onClick={() => useProject.setState({ recoveredAsOf: undefined })}>Dismiss</Button>
          <ActionButton action={SAVE} look="plain" />
        </>
      }
    >
      The browser has lost this model, as can happen after a crash or a power cut. This is its spare copy from{' '}
      {formatMoment(asOf)}, without any later edits, pending map edits, opened datasets or restore points.
    </Notice>
  );
}
