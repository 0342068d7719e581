import { entry } from '../model/derived.ts';
import type { Rule } from '../model/physical/schema.ts';
import { compilePattern, isInRange } from '../model/values.ts';

/** Takes a value in the model's spelling. */
export type Test = (value: string) => boolean;

/** Whether a finite number satisfies the rule beyond doubt. Dates, and numbers that round to an end, are in doubt. */
export function clearlyPasses(rule: Rule | null): (number: number) => boolean {
  if (rule?.type !== 'range') return rule ? () => false : Number.isFinite;
  const [least, most] = [Number(rule.min?.value ?? -Infinity), Number(rule.max?.value ?? Infinity)];
  return (number) => number > least && number < most;
}

function rangeTest(rule: Extract<Rule, { type: 'range' }>): Test {
  const isClear = clearlyPasses(rule);
  return (value) => isClear(Number(value)) || isInRange(value, rule);
}

const tests = new WeakMap<Rule, Test>();

/** A list, range or pattern as a function, compiled once for all rows. */
export function testOf(rule: Rule | null): Test {
  if (!rule) return () => true;
  return entry(tests, rule, (): Test => {
    if (rule.type === 'range') return rangeTest(rule);
    if (rule.type === 'pattern') {
      const pattern = compilePattern(rule.pattern);
      return (value) => pattern?.test(value) !== false;
    }
    const codes = new Set(rule.values.map(({ code }) => code));
    return (value) => codes.has(value);
  });
}
