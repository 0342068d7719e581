import { Braces, Maximize2 } from 'lucide-react';
import { memo, type ReactNode, useEffect, useRef } from 'react';
import { isEmptyEnvelope } from '../../geometry/envelope.ts';
import { resolveHead } from '../../model/resolve/heads.ts';
import type { ResolvedFeatureType } from '../../model/resolved.ts';
import { layerIDOf, PREVIEW_ID } from '../../workspace/features/refs.ts';
import { ActionButton } from '../controls/Button.tsx';
import { EmptyState } from '../controls/Notice.tsx';
import { type Action, useActions } from '../state/actions.ts';
import { currentScope } from '../state/scope.ts';
import { session } from '../state/session.ts';
import { toastError } from '../state/toasts.ts';
import { ToggleButton, useMapActions } from './actions.tsx';
import { CommitBar } from './Changes.tsx';
import { theCanvas } from './canvas.ts';
import { FeatureForm } from './FeatureForm.tsx';
import { MapSurface } from './MapSurface.tsx';
import { projectSettings } from './settings.ts';
import { boundsShown, goToMap } from './show.ts';
import { currentLayer, refresh, select, setTemplate, useFeatures, useMap, waitingFor } from './state.ts';

const OPEN_MAP: Action = { title: 'Open in the Map view', icon: Maximize2, run: goToMap };
/** The map waits for the user to stop on a feature type. */
const PAUSE_MS = 200;

/** Makes a feature type's layer the current one, and shows a feature of it. A subtype is drawn in its parent's. */
async function turnTo(typeID: string, isFirst: boolean, isWanted: () => boolean): Promise<void> {
  if (isFirst) await refresh();
  const scope = currentScope();
  const type = resolveHead(scope, typeID);
  if (!type || !isWanted()) return;
  const hasLayer = useMap.getState().layers.some(({ id }) => id === layerIDOf(PREVIEW_ID, typeID));
  const parent = type.isSubtype && !hasLayer ? resolveHead(scope, type.parentID ?? '') : undefined;
  const layerID = layerIDOf(PREVIEW_ID, parent?.id ?? typeID);
  if (parent || layerID !== useMap.getState().layerID) select([], layerID);
  if (parent?.subtypeAttributeID) setTemplate(layerID, { [parent.subtypeAttributeID]: String(type.featureNumber) });
  const [first] = parent ? [] : await session.map.order(layerID, { filter: '' });
  if (!isWanted()) return;
  if (first !== undefined && useMap.getState().selection.length === 0) select([first]);
  if (projectSettings().styles[layerID]?.isHidden) await refresh();
  const own = boundsShown((id) => id === layerID);
  // Otherwise the map stays where the user has put it.
  if (!isEmptyEnvelope(own)) theCanvas()?.aim(undefined, own);
  else if (isFirst) theCanvas()?.aim(projectSettings().camera, boundsShown());
}

const Preview = memo(function Preview({
  typeID,
  isAbstract,
}: {
  readonly typeID: string;
  readonly isAbstract: boolean;
}): ReactNode {
  const layer = useMap(currentLayer);
  const id = useMap((state) => state.selection[0]);
  const { draw, reshape, addRow, samples, remove } = useMapActions();
  useActions([...draw, layer && addRow, layer && samples]);
  const hasTurned = useRef(false);
  useEffect(() => {
    let isWanted = true;
    const turn = async (): Promise<void> => {
      if (hasTurned.current) await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
      if (isWanted) await turnTo(typeID, !hasTurned.current, () => isWanted);
      hasTurned.current ||= isWanted;
    };
    waitingFor(turn()).catch(toastError);
    return () => {
      isWanted = false;
    };
  }, [typeID]);
  return (
    <div className="map-preview column grow">
      <div className="toolbar map-tools" role="toolbar" aria-label="Map tools">
        {draw.map((action) => (
          <ToggleButton key={action.title} action={action} label={draw.length < 3 ? action.label : undefined} />
        ))}
        {layer && (draw.length > 0 ? <ToggleButton action={reshape} /> : <ActionButton action={addRow} />)}
        <span className="grow" />
        {layer && <ActionButton action={samples} label={draw.length < 2 ? 'Samples' : null} />}
        <ActionButton action={OPEN_MAP} label={null} />
      </div>
      <MapSurface />
      {layer && (
        <FeatureForm layer={layer} id={id}>
          <ActionButton action={remove} label={null} />
        </FeatureForm>
      )}
      {!layer && isAbstract && (
        <EmptyState icon={Braces} title="An abstract type has no features">
          <p>Choose a type that inherits from it to try its attributes.</p>
        </EmptyState>
      )}
      {!layer && !isAbstract && <div className="grow" />}
      <CommitBar />
    </div>
  );
});

/** One feature type on the map, with the form that its attributes make. An edit of the model is painted before it follows. */
export default function MapPreview({ type }: { readonly type: ResolvedFeatureType }): ReactNode {
  useFeatures('preview');
  return <Preview typeID={type.id} isAbstract={type.isAbstract} />;
}
