import type { ReactNode } from 'react';
import { FormDialog } from '../controls/Dialog.tsx';

export default function DeleteProjectDialog({
  name,
  onDelete,
}: {
  readonly name: string;
  readonly onDelete: () => Promise<void>;
}): ReactNode {
  return (
    <FormDialog title={`Delete ${name} from this browser?`} submitLabel="Delete" isDangerous onSubmit={onDelete}>
      <p>This cannot be undone. Any .pim file that you have saved is not touched.</p>
    </FormDialog>
  );
}
