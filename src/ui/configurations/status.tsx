import { BadgeCheck, Ban, Hammer, Lock, type LucideIcon, Send, Undo2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { configurationOf, labelOf, refOf, statusName } from '../../model/configurations.ts';
import { STATUS_ACTIONS, type StatusAction, statusActionsOf } from '../../model/edits/configurations.ts';
import type { Scope } from '../../model/model.ts';
import { Status } from '../../model/rows.ts';
import { FormDialog } from '../controls/Dialog.tsx';
import type { Action } from '../state/actions.ts';
import { openDialog } from '../state/dialogs.ts';
import { edit } from '../state/edit.ts';

const LOOKS: readonly { readonly icon: LucideIcon; readonly tone: string }[] = [
  { icon: Ban, tone: 'error' },
  { icon: Hammer, tone: '' },
  { icon: Lock, tone: 'warning' },
  { icon: BadgeCheck, tone: 'added' },
];

export function StatusBadge({ status }: { readonly status: number }): ReactNode {
  const { icon: Icon = Ban, tone = 'error' } = LOOKS[Math.min(status, Status.Approved)] ?? {};
  return (
    <span className={`badge ${tone}`}>
      <Icon aria-hidden />
      {statusName(status)}
    </span>
  );
}

const ICONS: Readonly<Record<StatusAction, LucideIcon>> = {
  submit: Send,
  approve: BadgeCheck,
  reject: Ban,
  withdraw: Undo2,
};

/** The steps of the approval workflow that are open to a configuration now. */
export function statusActions(scope: Scope): (Action & { readonly step: StatusAction })[] {
  return statusActionsOf(configurationOf(scope).configStatus).map((step) => {
    const change = (): Promise<unknown> => edit({ type: 'changeStatus', at: refOf(scope), action: step });
    const confirm = (): void =>
      openDialog(
        <FormDialog title={`Approve ${labelOf(scope)}?`} submitLabel="Approve" onSubmit={change}>
          <p>Approval is final. From then on it can be changed only in a new version.</p>
        </FormDialog>,
      );
    return {
      step,
      title: `${STATUS_ACTIONS[step].label} ${labelOf(scope)}`,
      icon: ICONS[step],
      run: step === 'approve' ? confirm : change,
    };
  });
}
