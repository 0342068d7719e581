import type { ElementCommand } from '../edits/element-edits.ts';
import type { Target } from '../rules/violation.ts';

export interface Fix {
  readonly label: string;
  /** An ordinary, undoable edit. */
  readonly command: ElementCommand;
}

/** Something wrong or unfinished in a configuration. An error stands in the way of submitting it. */
export interface Problem {
  /** Stable for as long as the problem lasts. */
  readonly id: string;
  readonly rule: string;
  readonly severity: 'error' | 'warning';
  readonly message: string;
  readonly target: Target;
  readonly fix?: Fix | undefined;
}

export function problem(
  severity: Problem['severity'],
  rule: string,
  target: Target,
  message: string,
  fix?: Fix | false,
): Problem {
  const part = ('attributeID' in target && target.attributeID) || ('valueID' in target && target.valueID) || '';
  return { id: `${rule}:${target.id}:${part}`, rule, severity, message, target, fix: fix || undefined };
}
