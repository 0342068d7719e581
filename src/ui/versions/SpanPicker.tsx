// The two configurations that are compared, or migrated between. They are part of the address.
import { ArrowLeftRight } from 'lucide-react';
import type { ReactNode } from 'react';
import {
  childrenOf,
  familyOf,
  formatVersion,
  goldOf,
  labelOf,
  parentOf,
  versionsOf,
} from '../../model/configurations.ts';
import type { Model, Scope } from '../../model/model.ts';
import type { ConfigRef } from '../../model/rows.ts';
import type { Span } from '../../workspace/compare.ts';
import { IconButton } from '../controls/Button.tsx';
import type { Option } from '../controls/Fields.tsx';
import { navigate, useRoute } from '../state/route.ts';
import { useScope } from '../state/scope.ts';
import './versions.css';

export const keyOfRef = ({ versionID, configurationID }: ConfigRef): string => `${versionID}_${configurationID}`;
export const titleOfRef = (scope: Scope): string => `${formatVersion(scope.versionID)} / ${labelOf(scope)}`;

export function scopesIn(model: Model): Scope[] {
  return versionsOf(model).flatMap(({ versionID }) => familyOf(goldOf(model, versionID)));
}

export function optionsOf(scopes: readonly Scope[]): Option[] {
  return scopes.map((scope) => ({ value: keyOfRef(scope), label: titleOfRef(scope) }));
}

/** The selected configuration against its counterpart in an earlier or a later version, or else its nearest relative. */
function likelySpan(scope: Scope): Span {
  const counterparts = scopesIn(scope.model).filter(({ configurationID }) => configurationID === scope.configurationID);
  const at = counterparts.indexOf(scope);
  const [earlier, later, parent] = [counterparts[at - 1], counterparts[at + 1], parentOf(scope)];
  if (earlier) return { from: earlier, to: scope };
  if (later) return { from: scope, to: later };
  return parent ? { from: parent, to: scope } : { from: scope, to: childrenOf(scope)[0] ?? scope };
}

export function useSpan(): Span {
  const scope = useScope();
  const keys = { from: useRoute((route) => route.from), to: useRoute((route) => route.to) };
  const [scopes, likely] = [scopesIn(scope.model), likelySpan(scope)];
  const find = (end: keyof Span): Scope => scopes.find((other) => keyOfRef(other) === keys[end]) ?? likely[end];
  return { from: find('from'), to: find('to') };
}

export function SpanPicker({ span: { from, to } }: { readonly span: Span }): ReactNode {
  const keys = { from: keyOfRef(from), to: keyOfRef(to) };
  const picker = (end: keyof Span, label: string): ReactNode => (
    <label className="row">
      <span className="muted">{label}</span>
      <select
        className="input"
        aria-label={label}
        value={keys[end]}
        onChange={(event) => navigate({ ...keys, [end]: event.target.value }, { replace: true })}
      >
        {optionsOf(scopesIn(to.model)).map((option) => (
          <option key={option.value} value={option.value}>
            {option.label}
          </option>
        ))}
      </select>
    </label>
  );
  return (
    <div className="row span-picker">
      {picker('from', 'From')}
      <IconButton
        label="Swap the two"
        icon={ArrowLeftRight}
        onClick={() => navigate({ from: keys.to, to: keys.from }, { replace: true })}
      />
      {picker('to', 'To')}
    </div>
  );
}
