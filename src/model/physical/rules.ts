import { entry } from '../derived.ts';
import type { Notes } from '../notes.ts';
import type { RangeEnd, ResolvedAttribute, ResolvedConstraint, ResolvedValue } from '../resolved.ts';
import type { DataType } from '../rows.ts';
import { canonicalValue, compilePattern, isEmptyConstraint, isNumeric, isTemporal } from '../values.ts';
import type { Rule } from './schema.ts';

function listRule(constraint: ResolvedConstraint, type: DataType): Rule | null {
  const values = new Map<string, ResolvedValue>();
  for (const value of constraint.values) {
    const code = canonicalValue(type, value.code);
    if (code !== undefined && !values.has(code)) values.set(code, code === value.code ? value : { ...value, code });
  }
  return values.size > 0 ? { type: 'list', constraint, values: [...values.values()] } : null;
}

function rangeRule(constraint: ResolvedConstraint, type: DataType): Rule | null {
  if (!isNumeric(type) && !isTemporal(type)) return null;
  const [min, max] = [constraint.min, constraint.max].map((end): RangeEnd | null | undefined => {
    if (!end) return null;
    // An end of a number's range need not be a value of its type: a count may be "less than 0.5".
    const value = isNumeric(type)
      ? (canonicalValue('decimal', end.value) ?? canonicalValue('float64', end.value))
      : canonicalValue(type, end.value);
    return value === undefined ? undefined : { value, inclusive: end.inclusive };
  });
  return min === undefined || max === undefined ? null : { type: 'range', constraint, min, max };
}

/** A range of integers by its least and greatest members, for a target that has no other way to say it. */
export function closedEnds(
  { min, max }: Pick<ResolvedConstraint, 'min' | 'max'>,
  type: DataType,
): [least: bigint, greatest: bigint] {
  const limit = 1n << BigInt(Number(type.slice('int'.length)) - 1);
  const nearest = (end: RangeEnd, inwards: 1 | -1): bigint => {
    const number = Number(end.value);
    if (!Number.isInteger(number)) return BigInt(inwards * Math.ceil(inwards * number));
    return BigInt(/^-?\d+$/.test(end.value) ? end.value : number) + BigInt(end.inclusive ? 0 : inwards);
  };
  const clamped = (value: bigint): bigint => (value < -limit ? -limit : value >= limit ? limit - 1n : value);
  return [clamped(min ? nearest(min, 1) : -limit), clamped(max ? nearest(max, -1) : limit)];
}

const rules = new WeakMap<ResolvedConstraint, Map<DataType, Rule | null>>();

/** Null when the constraint is empty, or cannot apply to the type. The same arguments give the same object. */
export function ruleFor(constraint: ResolvedConstraint, type: DataType): Rule | null {
  return entry(
    entry(rules, constraint, () => new Map<DataType, Rule | null>()),
    type,
    (): Rule | null => {
      const { pattern } = constraint;
      if (isEmptyConstraint(constraint)) return null;
      if (constraint.type === 'list') return listRule(constraint, type);
      if (constraint.type === 'range') return rangeRule(constraint, type);
      return pattern && type === 'text' && compilePattern(pattern) ? { type: 'pattern', constraint, pattern } : null;
    },
  );
}

/** The type to give a constraint that no attribute uses. */
export function typeOfConstraint({ dataType, min, max }: ResolvedConstraint): DataType {
  const end = (min ?? max)?.value;
  return (
    dataType ??
    (['float64', 'date', 'time', 'datetime'] as const).find((type) => end && canonicalValue(type, end)) ??
    'text'
  );
}

/** An attribute's rule, noting whatever of its constraint is lost on the way. */
export function ruleOf({ constraint, dataType }: ResolvedAttribute, path: string, losses: Notes): Rule | null {
  if (!constraint) return null;
  const rule = ruleFor(constraint, dataType);
  if (isEmptyConstraint(constraint)) losses.add('Empty lists and ranges constrain nothing.', constraint.name);
  else if (!rule) losses.add('Constraints that do not suit their attribute’s data type are left off.', path);
  else if (rule.type === 'list' && rule.values.length < constraint.values.length) {
    losses.add('Codes that are not of their attribute’s data type are left out.', path);
  }
  return rule;
}
