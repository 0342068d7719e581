import { RotateCcw } from 'lucide-react';
import type { ReactNode } from 'react';
import { tryEdit } from '../state/edit.ts';
import type { Override } from './spec.ts';

/** Marks a value as overridden, and takes it back to the one handed down. */
export function ResetButton({
  field,
  override,
  tabIndex,
}: {
  readonly field: string;
  readonly override: Override;
  readonly tabIndex?: number;
}): ReactNode {
  return (
    <button
      type="button"
      className="reset"
      tabIndex={tabIndex}
      aria-label={`Reset ${field}`}
      title={`Overridden. ${override.original}. Click to reset.`}
      onClick={() => tryEdit(override.reset)}
    >
      <RotateCcw aria-hidden />
    </button>
  );
}
