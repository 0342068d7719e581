import { CopyPlus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { formatVersion, readVersionNumber, versionsOf } from '../../model/configurations.ts';
import type { Model } from '../../model/model.ts';
import { FormDialog } from '../controls/Dialog.tsx';
import { SelectField, TextField } from '../controls/Fields.tsx';
import type { Action } from '../state/actions.ts';
import { openDialog } from '../state/dialogs.ts';
import { edit } from '../state/edit.ts';
import { navigate } from '../state/route.ts';
import { useScope } from '../state/scope.ts';

export function nextVersionNumber(model: Model): string {
  return formatVersion(Math.floor(versionsOf(model).at(-1)?.versionID ?? 0) + 1);
}

/** Says when the number is not what was typed. Text that is no number is refused on submit instead. */
export function VersionNumberField(props: {
  readonly value: string;
  readonly onChange: (text: string) => void;
}): ReactNode {
  const note = /^\d{1,9}\.\d{1,6}$/.test(props.value.trim()) ? readVersionNumber(props.value).note : undefined;
  return (
    <TextField label="Version number" inputMode="decimal" {...props} hint={note && <span role="status">{note}</span>} />
  );
}

function NewVersionDialog(): ReactNode {
  const { model, versionID } = useScope();
  const [number, setNumber] = useState(() => nextVersionNumber(model));
  const [from, setFrom] = useState(String(versionID));
  const [reference, setReference] = useState('');
  const [comment, setComment] = useState('');
  const sources = [
    ...versionsOf(model).map((version) => ({
      value: String(version.versionID),
      label: `A copy of version ${formatVersion(version.versionID)}`,
    })),
    { value: '', label: 'Empty' },
  ];
  const submit = async (): Promise<void> => {
    const created = readVersionNumber(number).versionID;
    await edit({ type: 'createVersion', number: created, fromID: from ? Number(from) : undefined, reference, comment });
    navigate({ version: String(created) });
  };
  return (
    <FormDialog title="New version" submitLabel="Create" onSubmit={submit}>
      <VersionNumberField value={number} onChange={setNumber} />
      <SelectField
        label="Start as"
        value={from}
        onChange={setFrom}
        options={sources}
        hint={
          from && 'A copy keeps the identity of every element, and all its configurations start under construction.'
        }
      />
      <TextField label="Reference" value={reference} onChange={setReference} placeholder="A label such as 2-0-0" />
      <TextField label="Comment" value={comment} onChange={setComment} />
    </FormDialog>
  );
}

export const NEW_VERSION: Action = {
  title: 'New version…',
  icon: CopyPlus,
  run: () => openDialog(<NewVersionDialog />),
};
