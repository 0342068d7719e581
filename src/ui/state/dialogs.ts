import type { ReactNode } from 'react';
import { create } from 'zustand';

interface DialogState {
  readonly dialog: ReactNode;
  /** Counts openings, so that a dialog never inherits the state of the one before it. */
  readonly key: number;
}

export const useDialog = create<DialogState>(() => ({ dialog: null, key: 0 }));

/** Shows a dialog in place of any that is open. */
export function openDialog(dialog: ReactNode): void {
  useDialog.setState(({ key }) => ({ dialog, key: key + 1 }));
}

export function closeDialog(): void {
  useDialog.setState({ dialog: null });
}
