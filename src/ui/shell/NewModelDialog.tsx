import { type ReactNode, useState } from 'react';
import { FormDialog } from '../controls/Dialog.tsx';
import { TextField } from '../controls/Fields.tsx';
import { session } from '../state/session.ts';

export default function NewModelDialog(): ReactNode {
  const [name, setName] = useState('Untitled model');
  return (
    <FormDialog title="New model" submitLabel="Create" onSubmit={() => session.createProject(name)}>
      <TextField
        label="Name"
        value={name}
        onChange={setName}
        hint="It starts as version 1.0, with an empty Gold configuration."
      />
    </FormDialog>
  );
}
