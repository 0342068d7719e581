// Two configurations side by side. This needs only a model, so it also runs on a mirror of the workspace's.
import type { Change, LocatedChange } from '../model/compare/change.ts';
import { compareConfigurations } from '../model/compare/compare.ts';
import { releaseNotes } from '../model/compare/release-notes.ts';
import { formatRef, projectName } from '../model/configurations.ts';
import type { Scope } from '../model/model.ts';
import { resolveConfiguration } from '../model/resolve/configuration.ts';

/** The two ends of a comparison or a migration. */
export interface Span {
  readonly from: Scope;
  readonly to: Scope;
}

/** "Cemeteries 1.0 to 2.0". */
export function titleOfSpan({ from, to }: Span): string {
  return `${projectName(to.model)} ${formatRef(from)} to ${formatRef(to)}`;
}

export function changesOver({ from, to }: Span): LocatedChange[] {
  return compareConfigurations(resolveConfiguration(from), resolveConfiguration(to));
}

/** A change as scripts get it. */
export function publicChange({ kind, element, path, property, before, after, breaking }: Change): Change {
  return { kind, element, path, property, before, after, breaking };
}

export function releaseNotesOf(span: Span, changes: readonly LocatedChange[] = changesOver(span)): string {
  const { from, to } = span;
  const comment = to.versionID > from.versionID ? resolveConfiguration(to).version.versionComment : null;
  return releaseNotes(titleOfSpan(span), comment, changes);
}
