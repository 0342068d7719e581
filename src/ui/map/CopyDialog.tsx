import { type ReactNode, useState } from 'react';
import { count } from '../../wording.ts';
import { matchByName } from '../../workspace/features/match.ts';
import { PREVIEW_ID } from '../../workspace/features/refs.ts';
import type { LayerSummary } from '../../workspace/features/reports.ts';
import { FormDialog } from '../controls/Dialog.tsx';
import { CheckField, SelectField } from '../controls/Fields.tsx';
import { Notice } from '../controls/Notice.tsx';
import { session } from '../state/session.ts';
import { toast } from '../state/toasts.ts';
import { restyle } from './settings.ts';
import { select, useMap, useMapAnswer } from './state.ts';

/** A feature type whose name, or its stem, is in the layer's; else the first that takes its geometry. */
function likeliest(from: LayerSummary, targets: readonly LayerSummary[]): LayerSummary | undefined {
  const fitting = targets.filter(({ kinds }) => (from.kinds[0] ? kinds.includes(from.kinds[0]) : kinds.length === 0));
  const named = fitting.find(({ name }) => from.name.toLowerCase().includes(name.toLowerCase().replace(/y$/, '')));
  return matchByName(from, targets) ?? named ?? fitting[0] ?? targets[0];
}

export default function CopyDialog({
  from,
  ids,
}: {
  readonly from: LayerSummary;
  readonly ids: readonly number[];
}): ReactNode {
  const targets = useMap.getState().layers.filter(({ storeId }) => storeId === PREVIEW_ID);
  const [toID, setToID] = useState(likeliest(from, targets)?.id ?? '');
  const [onlySelected, setOnlySelected] = useState(ids.length > 1);
  const [corrections, setCorrections] = useState<Readonly<Record<string, string>>>({});
  const [schemas] = useMapAnswer(toID, () => Promise.all([session.map.schema(from.id), session.map.schema(toID)]));
  if (!schemas) return null;
  const [sources = [], fields = []] = schemas.map((schema) => schema?.fields);
  const match = Object.fromEntries(
    fields.map((field) => [field.key, corrections[field.key] ?? matchByName(field, sources)?.key ?? '']),
  );
  const unused = sources.filter(({ key }) => !Object.values(match).includes(key));

  const copy = async (): Promise<void> => {
    const { ids: added, notes } = await session.map.copy({
      fromID: from.id,
      toID,
      match,
      ids: onlySelected ? ids : undefined,
    });
    restyle(toID, { isHidden: false });
    select(added, toID);
    toast(`Copied ${count(added.length, 'feature')} into the preview`, { details: notes });
  };
  return (
    <FormDialog
      title={`Copy ${from.name} into the preview`}
      size="medium"
      submitLabel="Copy"
      canSubmit={schemas[1]?.layerID === toID}
      onSubmit={copy}
    >
      {targets.length === 0 ? (
        <Notice>The model has no feature type to copy into. Add one first.</Notice>
      ) : (
        <SelectField
          label="Feature type"
          value={toID}
          onChange={setToID}
          options={targets.map(({ id, name }) => ({ value: id, label: name }))}
        />
      )}
      {ids.length > 0 && (
        <CheckField
          label={`Only the ${count(ids.length, 'selected feature')}`}
          value={onlySelected}
          onChange={setOnlySelected}
        />
      )}
      <fieldset className="field">
        <legend>Where each attribute comes from</legend>
        <div className="attribute-match">
          {fields.map(({ key, name }) => (
            <SelectField
              key={key}
              label={name}
              value={match[key] ?? ''}
              onChange={(source) => setCorrections({ ...corrections, [key]: source })}
              options={[
                { value: '', label: 'Its default' },
                ...sources.map((source) => ({ value: source.key, label: source.name })),
              ]}
            />
          ))}
        </div>
      </fieldset>
      {unused.length > 0 && <small>Not copied: {unused.map(({ name }) => name).join(', ')}.</small>}
    </FormDialog>
  );
}
