// A filter is CQL2's JSON encoding: plain data that can be stored, compared and sent to a Worker.
import type { Geometry } from '../../geometry/geometry.ts';
import { RELATIONS } from '../../geometry/predicates.ts';
import { FilterError } from '../errors.ts';
import { TEMPORAL_RELATIONS } from './temporal.ts';

export interface Operation {
  readonly op: string;
  readonly args: readonly Expression[];
}

export type Expression =
  | Operation
  | { readonly property: string }
  | { readonly date: string }
  | { readonly timestamp: string }
  | { readonly interval: readonly Expression[] }
  | { readonly bbox: readonly number[] }
  | Geometry
  | readonly Expression[]
  | string
  | number
  | bigint
  | boolean;

export type Filter = Operation | boolean;

export const COMPARISONS = ['=', '<>', '<', '<=', '>', '>='] as const;
const ARITHMETIC = ['+', '-', '*', '/', '%', 'div', '^'] as const;
/** Not in CQL2. It matches the features whose ids are its arguments. */
export const ID_OPERATOR = 'featureIds';

const BINARY = [
  ...COMPARISONS,
  ...ARITHMETIC,
  ...['like', 'in', 'a_equals', 'a_contains', 'a_containedBy', 'a_overlaps'],
  ...RELATIONS.map((relation) => `s_${relation}`),
  ...Object.keys(TEMPORAL_RELATIONS),
];

/** The standard's operators, with the number of arguments that each takes. `and` and `or` take two or more. */
export const ARITY: ReadonlyMap<string, number> = new Map([
  ...['not', 'isNull', 'casei', 'accenti'].map((op) => [op, 1] as const),
  ...BINARY.map((op) => [op, 2] as const),
  ['between', 3],
]);

export function arityFault({ op, args }: Operation): string | undefined {
  if (op === 'and' || op === 'or')
    return args.length < 2 ? `${op.toUpperCase()} takes at least 2 arguments` : undefined;
  const arity = ARITY.get(op) ?? args.length;
  return arity === args.length
    ? undefined
    : `${op.toUpperCase()} takes ${arity} ${arity === 1 ? 'argument' : 'arguments'}`;
}

export function isOperation(value: unknown): value is Operation {
  return typeof value === 'object' && value !== null && 'op' in value;
}

export function isList(expression: Expression | undefined): expression is readonly Expression[] {
  return Array.isArray(expression);
}

/** The name of the attribute that an expression is, if it is one. */
export function propertyOf(expression: Expression | undefined): string | undefined {
  return typeof expression === 'object' && 'property' in expression ? expression.property : undefined;
}

export function asFilter(expression: Expression, position?: number): Filter {
  if (typeof expression === 'boolean') return expression;
  if (isOperation(expression) && ![...ARITHMETIC, 'casei', 'accenti'].includes(expression.op)) return expression;
  throw new FilterError("Expected a condition, such as name = 'Oak'", position);
}

/** The conditions that must all hold. */
export function conjunctsOf(filter: Expression): Expression[] {
  if (filter === true) return [];
  return isOperation(filter) && filter.op === 'and' ? filter.args.flatMap(conjunctsOf) : [filter];
}

/** A LIKE pattern's characters, each marked if it is a wildcard. A backslash makes the next one plain. */
export function likeTokens(pattern: string): { character: string; isWild: boolean }[] {
  return Array.from(pattern.matchAll(/\\([%_\\])|./gsu), ([whole, escaped]) => ({
    character: escaped ?? whole,
    isWild: whole === '%' || whole === '_',
  }));
}
