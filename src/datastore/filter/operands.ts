// The parts of a compiled filter, and the conversions that let parts of different kinds meet.
import type { Envelope } from '../../geometry/envelope.ts';
import type { Geometry } from '../../geometry/geometry.ts';
import { PreparedGeometry } from '../../geometry/predicates.ts';
import { isNumeric, readBoolean, readGuid } from '../../model/values.ts';
import { type AttributeType, geometryAt, valueAt } from '../attribute-type.ts';
import { FilterError } from '../errors.ts';
import type { Row } from '../storage.ts';
import { isScalarType } from '../values.ts';
import { numberOf } from './compare.ts';
import { instantOf } from './temporal.ts';

export type Kind = 'boolean' | 'number' | 'instant' | 'guid' | 'text' | 'period' | 'geometry' | 'list' | 'any';

export interface Operand {
  readonly kind: Kind;
  /** What to call it in a message. */
  readonly label: string;
  readonly isConstant: boolean;
  /** Null is SQL's unknown. */
  read(row: Row): unknown;
}

const NO_ROW: Row = { id: 0, values: {} };

export function constant(kind: Kind, value: unknown, label: string = kind): Operand {
  return { kind, label, isConstant: true, read: () => value };
}

/** An operand computed from others: once, if they are all constant. */
export function derived(kind: Kind, inputs: readonly Operand[], read: (row: Row) => unknown): Operand {
  const label = inputs.length === 1 ? (inputs[0] as Operand).label : `a ${kind}`;
  const isConstant = inputs.every((input) => input.isConstant);
  return isConstant ? constant(kind, read(NO_ROW), label) : { kind, label, isConstant, read };
}

export function boxOf(bbox: readonly number[]): Envelope {
  const half = bbox.length / 2;
  return [bbox[0], bbox[1], bbox[half], bbox[half + 1]] as Envelope;
}

export function kindOf({ dataType }: AttributeType): Kind {
  if (dataType === 'boolean' || dataType === 'geometry') return dataType;
  if (dataType === 'date' || dataType === 'datetime') return 'instant';
  if (dataType === 'uuid') return 'guid';
  if (!isScalarType(dataType) || dataType === 'blob') return 'any';
  return isNumeric(dataType) ? 'number' : 'text';
}

export function attributeOperand(path: readonly AttributeType[]): Operand {
  const attribute = path.at(-1) as AttributeType;
  const { key, dataType } = attribute;
  const kind = kindOf(attribute);
  const value =
    path.length === 1 ? ({ values }: Row): unknown => values[key] ?? null : (row: Row) => valueAt(row.values, path);
  const operand = { kind, label: attribute.name, isConstant: false };
  if (dataType === 'decimal') return { ...operand, read: (row) => numberOf(value(row)) };
  if (kind !== 'geometry') return { ...operand, read: value };
  return {
    ...operand,
    read(row) {
      const geometry = path.length === 1 ? geometryAt(row.values, attribute) : (value(row) as Geometry | null);
      return geometry && new PreparedGeometry(geometry);
    },
  };
}

const FROM_TEXT: Partial<Record<Kind, (value: unknown) => unknown>> = {
  number: numberOf,
  instant: instantOf,
  guid: (value) => (typeof value === 'string' ? (readGuid(value) ?? value) : null),
  boolean: (value) => (typeof value === 'string' ? (readBoolean(value) ?? null) : value),
  text: (value) => value,
};

/** The operand as a value of `kind`. Text is read as what it meets, since a CSV file has nothing but text. */
export function convert(operand: Operand, kind: Kind): Operand {
  // Dates and GUIDs are stored as text, in more than one spelling.
  const isSpelled = operand.kind === 'instant' || operand.kind === 'guid';
  if (kind === 'any' || (operand.kind === kind && !isSpelled)) return operand;
  if (kind === 'list' && operand.kind === 'any') return operand;
  const readable = ['text', 'any', kind].includes(operand.kind) || (isSpelled && kind === 'text');
  const change = readable && FROM_TEXT[kind];
  const result = change && derived(kind, [operand], (row) => change(operand.read(row)));
  if (result && !(operand.isConstant && result.read(NO_ROW) === null)) return result;
  const expected = { instant: 'a date or a timestamp', text: 'text', boolean: 'true or false' }[kind as string];
  throw new FilterError(`The filter uses ${operand.label} where it needs ${expected ?? `a ${kind}`}.`);
}

/** Converts operands that are to be compared to their common kind. */
export function unify(operands: readonly Operand[]): Operand[] {
  const kinds = operands.map(({ kind }) => kind).filter((kind) => kind !== 'text' && kind !== 'any');
  const [kind = 'any'] = kinds;
  if (['geometry', 'period', 'list'].includes(kind)) {
    throw new FilterError(`The filter compares a ${kind} directly. Use a function such as S_EQUALS or T_EQUALS.`);
  }
  return operands.map((operand) => convert(operand, kind));
}
