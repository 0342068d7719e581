import { GitFork } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { labelOf, refOf } from '../../model/configurations.ts';
import type { Scope } from '../../model/model.ts';
import { headsOf } from '../../model/resolve/heads.ts';
import { FormDialog } from '../controls/Dialog.tsx';
import { type Option, RadioField, TextField } from '../controls/Fields.tsx';
import { FeatureTypeIcon } from '../controls/icons.tsx';
import { TickList } from '../controls/TickList.tsx';
import type { Action } from '../state/actions.ts';
import { openDialog } from '../state/dialogs.ts';
import { edit } from '../state/edit.ts';
import { selectConfiguration } from '../state/scope.ts';

type Kind = 'Profile' | 'Extension';

const KINDS: readonly Option<Kind>[] = [
  {
    value: 'Profile',
    label: 'Profile',
    detail: 'Only narrows: it leaves out, renames and tightens. Its data is always valid in its parent.',
  },
  {
    value: 'Extension',
    label: 'Extension',
    detail: 'May narrow too, and adds feature types, optional attributes and list values of its own.',
  },
];

function DeriveDialog({ parent }: { readonly parent: Scope }): ReactNode {
  const heads = headsOf(parent).filter((head) => !head.isSubtype);
  const [name, setName] = useState('');
  const [configType, setKind] = useState<Kind>('Profile');
  const [kept, setKept] = useState<ReadonlySet<string>>(() => new Set(heads.map(({ id }) => id)));
  const submit = async (): Promise<void> => {
    const { id = '' } = await edit({
      type: 'createConfiguration',
      at: refOf(parent),
      name,
      configType,
      featureIDs: [...kept],
    });
    selectConfiguration({ versionID: parent.versionID, configurationID: id });
  };
  return (
    <FormDialog
      title={`Derive a configuration from ${labelOf(parent)}`}
      size="medium"
      submitLabel={`Create ${configType.toLowerCase()}`}
      onSubmit={submit}
    >
      <TextField label="Name" value={name} onChange={setName} />
      <RadioField label="Kind" value={configType} onChange={setKind} options={KINDS} />
      <TickList
        label="Feature types to keep"
        items={heads.map((head) => ({
          ...head,
          icon: <FeatureTypeIcon type={head} />,
          detail: head.container ?? head.alias,
        }))}
        ticked={kept}
        onChange={setKept}
      />
      <small>
        A feature type brings its subtypes and the types that it inherits from. What you leave out can be restored
        later.
      </small>
    </FormDialog>
  );
}

export function deriveAction(parent: Scope): Action {
  return { title: 'New profile or extension…', icon: GitFork, run: () => openDialog(<DeriveDialog parent={parent} />) };
}
