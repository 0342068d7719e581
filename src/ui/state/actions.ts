// Everything that the user can do is an Action, so that buttons, menus, keys and the palette cannot disagree.
import type { LucideIcon } from 'lucide-react';
import { useEffect, useRef } from 'react';
import { useDialog } from './dialogs.ts';
import { toast, toastError } from './toasts.ts';

export interface Action {
  readonly title: string;
  readonly run: () => unknown;
  readonly icon?: LucideIcon;
  /** Such as `Mod+Shift+Z`, where Mod is Ctrl or ⌘. The first is the one that is shown. */
  readonly keys?: readonly string[];
  /** Why it cannot be done now. */
  readonly whyNot?: string | undefined;
  readonly isDangerous?: boolean;
}

export type Actions = readonly (Action | false | undefined)[];

const offers = new Set<{ readonly current: Actions }>();

/** Offers actions to the palette and the keyboard for as long as the component is on the screen. */
export function useActions(actions: Actions): void {
  const latest = useRef(actions);
  useEffect(() => {
    latest.current = actions;
  });
  useEffect(() => {
    offers.add(latest);
    return () => void offers.delete(latest);
  }, []);
}

export function offeredActions(): Action[] {
  const actions = [...offers].flatMap((offer) => offer.current.flatMap((action) => action || []));
  return [...new Map(actions.map((action) => [action.title, action])).values()];
}

export async function runAction(action: Action): Promise<void> {
  if (action.whyNot) return toast(action.whyNot, { isError: true });
  try {
    await action.run();
  } catch (error) {
    toastError(error);
  }
}

const IS_APPLE = /Mac|iPhone|iPad/.test(navigator.platform);

export function formatKeys(keys: string): string {
  return IS_APPLE ? keys.replace('Mod+', '⌘').replace('Shift+', '⇧').replace('Alt+', '⌥') : keys.replace('Mod', 'Ctrl');
}

type KeyPress = Pick<KeyboardEvent, 'key' | 'code' | 'ctrlKey' | 'metaKey' | 'altKey' | 'shiftKey'>;

/** A key press in the spelling of `Action.keys`. */
export function keysOf({ key, code, ctrlKey, metaKey, altKey, shiftKey }: KeyPress): string {
  // With Alt, macOS turns a letter or digit into another character.
  const name =
    (altKey && !ctrlKey && /^(?:Key|Digit)(.)$/.exec(code)?.[1]) ||
    (key === ' ' ? 'Space' : key.length === 1 ? key.toUpperCase() : key);
  const isSymbol = /^[^\p{L}]$/u.test(name);
  return [(ctrlKey || metaKey) && 'Mod', altKey && 'Alt', shiftKey && !isSymbol && 'Shift', name]
    .filter(Boolean)
    .join('+');
}

/** While there is typing that is not yet an edit, undo and redo belong to the text field. */
const TEXT_KEYS = new Set(['Mod+Z', 'Mod+Shift+Z', 'Mod+Y']);

addEventListener('keydown', (event) => {
  if (event.defaultPrevented || useDialog.getState().dialog) return;
  const keys = keysOf(event);
  const field =
    event.target instanceof Element
      ? event.target.closest('input:not([type=checkbox], [type=radio]), textarea, select')
      : null;
  if (field && (!/^(Mod|Alt)\+/.test(keys) || (TEXT_KEYS.has(keys) && !field.hasAttribute('data-clean')))) return;
  const action = offeredActions().find((candidate) => candidate.keys?.includes(keys));
  if (!action) return;
  event.preventDefault();
  // Leaving a field makes its edit, which must not be lost to a change of view or missing from a save.
  if (field instanceof HTMLElement && !field.hasAttribute('data-clean')) {
    field.blur();
    field.focus();
  }
  void runAction(action);
});
