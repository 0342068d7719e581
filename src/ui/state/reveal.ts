// Leads to one cell or field: a problem, a search result and a new element all ask for it the same way.
import { useEffect, useEffectEvent } from 'react';
import { create } from 'zustand';
import type { Target } from '../../model/rules/violation.ts';
import { useDialog } from './dialogs.ts';
import { navigate, routeOf } from './route.ts';

export interface Reveal {
  /** The grid or form that is to answer. */
  readonly place: string;
  /** Null is a grid's row for a new element. Without it, the grid only takes the focus. */
  readonly rowID?: string | null;
  readonly field?: string | undefined;
}

const useRequest = create<{ readonly reveal?: Reveal | undefined }>(() => ({}));

/** A lazily loaded view gets this long to appear and answer. */
const PATIENCE_MS = 3000;

export function reveal(request: Reveal): void {
  useRequest.setState({ reveal: request });
  setTimeout(
    () => useRequest.setState((state) => (state.reveal === request ? { reveal: undefined } : state)),
    PATIENCE_MS,
  );
}

export function isRevealing(): boolean {
  return useRequest.getState().reveal !== undefined;
}

/** `answer` returns whether it has shown what was asked for. Until one has, it is asked at each render. */
export function useReveal(place: string, answer: (request: Reveal) => boolean): void {
  const request = useRequest((state) => (state.reveal?.place === place ? state.reveal : undefined));
  // An open dialog would take the focus straight back.
  const isCovered = useDialog((state) => request !== undefined && state.dialog !== null);
  const tryAnswer = useEffectEvent(answer);
  useEffect(() => {
    if (request && !isCovered && request === useRequest.getState().reveal && tryAnswer(request))
      useRequest.setState({ reveal: undefined });
  });
}

/** The fields of a feature type that are on its Settings tab and not in its heading. */
const SETTINGS = new Set([
  'alias',
  'container',
  'parentID',
  'isAbstract',
  'featureNumber',
  'subtypeAttributeID',
  'crs',
]);

export function goTo(target: Target): void {
  const { kind, id, field } = target;
  const partID = (kind === 'featureType' && target.attributeID) || (kind === 'constraint' && target.valueID);
  const isSetting = kind === 'featureType' && !partID && SETTINGS.has(field ?? '');
  navigate({ ...routeOf(target), tab: isSetting ? 'settings' : undefined });
  if (partID) reveal({ place: kind === 'featureType' ? 'uses' : 'values', rowID: partID, field });
  else if (kind === 'attribute' || kind === 'relationship') reveal({ place: kind, rowID: id, field });
  else if (field) reveal({ place: 'fields', rowID: id, field });
}

/** As `goTo`, and puts the keyboard in the grid of a feature type's or a list's page. */
export function openPage(target: Target): void {
  goTo(target);
  if (target.kind === 'featureType' && !target.attributeID) reveal({ place: 'uses' });
  if (target.kind === 'constraint' && !target.valueID) reveal({ place: 'values' });
}
