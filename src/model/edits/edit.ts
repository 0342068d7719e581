// What all edits share: their shape, and the checks on what they are given.
import { RefusedError } from '../../errors.ts';
import { count } from '../../wording.ts';
import { configurationOf, labelOf, siblingScope } from '../configurations.ts';
import type { Editor } from '../editor.ts';
import type { Scope } from '../model.ts';
import type { Patch } from '../new-rows.ts';
import type { ConfigRef, Row } from '../rows.ts';
import { readGuid } from '../values.ts';

export interface Outcome {
  /** Names the step in the history: "Rename Cemetery to BurialGround". */
  readonly label: string;
  /** The element that the edit created. */
  readonly id?: string;
}

/** The arguments of an edit that is made in one configuration. */
export interface At {
  readonly at: ConfigRef;
}

/** A command is an edit's name and arguments, as plain data that can cross to a Worker. */
export type CommandOf<Edits> = {
  [Type in keyof Edits]: Edits[Type] extends (editor: Editor, args: infer Args) => Outcome
    ? { readonly type: Type } & Args
    : never;
}[keyof Edits];

export function refuse(reason: string): never {
  throw new RefusedError(reason);
}

export function found<T>(element: T | undefined, what: string): T {
  return element ?? refuse(`That ${what} is not in this configuration.`);
}

/** A new element's GUID. A caller may choose it, so that later commands of one batch can refer to it. */
export function freshID(editor: Editor, wanted: string | undefined, isTaken: (id: string) => unknown): string {
  const id = wanted === undefined ? editor.newID() : (readGuid(wanted) ?? refuse(`"${wanted}" is not a GUID.`));
  return isTaken(id) ? refuse(`The GUID ${id} is already in use.`) : id;
}

/** SQLite would cut the text short at a NUL, and cannot hold half a surrogate pair. */
export function storable(text: string): string {
  return /[\0\p{Surrogate}]/u.test(text)
    ? refuse('The text contains a NUL or a broken character, which cannot be stored.')
    : text;
}

export function cleanName(name: string, what: string): string {
  const cleaned = storable(name).trim();
  if (/[\r\n\t]/.test(cleaned)) refuse(`The name of ${what} cannot contain a line break or a tab.`);
  return cleaned || refuse(`${what[0]?.toUpperCase()}${what.slice(1)} needs a name.`);
}

/** Blank text is null. */
export function cleanText(text: string | null): string | null {
  return (text && storable(text).trim()) || null;
}

/** Cleans a value that was given, and passes on "leave as it is". */
export function given<T, R>(value: T | undefined, clean: (value: T) => R): R | undefined {
  return value === undefined ? undefined : clean(value);
}

export function oneOf<T extends string>(value: T, allowed: readonly T[], what: string): T {
  return allowed.includes(value) ? value : refuse(`"${value}" is not ${what}. Use one of: ${allowed.join(', ')}.`);
}

export function wholeNumber(value: number | null, what: string, least: number): number | null {
  const fits = value === null || (Number.isInteger(value) && value >= least && value < 2 ** 31);
  return fits ? value : refuse(`${what} must be a whole number${least < 0 ? '' : ` of at least ${least}`}.`);
}

/** What to store as an override: nothing, where the value is the inherited one. */
export function unlessInherited<T>(value: T | undefined, inherited: T): T | null | undefined {
  return value === inherited ? null : value;
}

/** Why nothing new can be defined in this configuration (rules 2 and 3). */
export function whyNoAdditions(scope: Scope): string | undefined {
  return configurationOf(scope).configType === 'Profile'
    ? `${labelOf(scope)} is a profile, which can only narrow its parent. Add to Gold or to an extension instead.`
    : undefined;
}

export function requireAdditions(scope: Scope): void {
  const reason = whyNoAdditions(scope);
  if (reason) refuse(reason);
}

interface Defined {
  readonly name: string;
  readonly definedIn: string;
}

/** Why only another configuration may do this to the element (rule 4). `action` is such as "change its type". */
export function whyNotOwn(scope: Scope, { name, definedIn }: Defined, action: string): string | undefined {
  if (definedIn === scope.configurationID) return undefined;
  const definer = labelOf(siblingScope(scope, definedIn));
  return `${name} is defined in ${definer}, so only ${definer} can ${action}.`;
}

export function requireOwn(scope: Scope, element: Defined, action: string): void {
  const reason = whyNotOwn(scope, element, action);
  if (reason) refuse(reason);
}

const FIELD_NAMES: Readonly<Record<string, string>> = {
  dataType: 'data type',
  defaultValue: 'default',
  defaultGeometry: 'geometry',
  permissibleGeometries: 'permissible geometries',
  featureNumber: 'feature number',
  parentID: 'parent type',
  subtypeAttributeID: 'subtype attribute',
  constraint: 'allowed values',
  constraintID: 'allowed values',
  constraintType: 'kind',
  isAbstract: 'abstract flag',
  isMultipart: 'multipart flag',
  isComposite: 'composite flag',
  hasZ: 'Z flag',
  hasM: 'M flag',
  crs: 'CRS',
  nullable: 'required flag',
  unique: 'unique flag',
  mandatory: 'mandatory flag',
  min: 'lower end',
  max: 'upper end',
  ownerID: 'owner',
  originID: 'origin',
  destinationID: 'destination',
  originKeyID: 'origin key',
  destinationKeyID: 'destination key',
  forwardLabel: 'forward label',
  backwardLabel: 'backward label',
  linkOriginName: 'link column',
  linkDestinationName: 'link column',
};

export function fieldName(field: string): string {
  return FIELD_NAMES[field] ?? field;
}

function fieldsOf(changes: object): string[] {
  return Object.entries(changes).flatMap(([field, value]) => (value === undefined ? [] : field));
}

/** Refuses changes to an inherited element other than those that a configuration may override. */
export function requireOverridable(
  scope: Scope,
  element: Defined,
  changes: object,
  overridable: readonly string[],
): void {
  const current: Readonly<Record<string, unknown>> = { ...element };
  const wanted: Readonly<Record<string, unknown>> = { ...changes };
  const field = fieldsOf(changes).find((name) => !overridable.includes(name) && wanted[name] !== current[name]);
  if (field) requireOwn(scope, element, `change its ${fieldName(field)}`);
}

/** An override can replace a value that is handed down, but null cannot say "none", so that is refused and not ignored. */
export function requireNotCleared<Field extends string>(
  current: { readonly name: string } & Readonly<Record<Field, unknown>>,
  handedDown: Readonly<Record<Field, unknown>>,
  changes: Readonly<Partial<Record<Field, unknown>>>,
  fields: readonly Field[],
): void {
  const isCleared = (field: Field): boolean => changes[field] === null || changes[field] === '';
  const field = fields.find((name) => isCleared(name) && current[name] !== null && current[name] === handedDown[name]);
  if (field)
    refuse(
      `The ${fieldName(field)} of ${current.name} is inherited or shared. Here it can be replaced, but not removed.`,
    );
}

/** "Rename Road to Street", "Change the alias of Road" or "Edit Road". */
export function changeLabel(
  name: string,
  changes: { readonly name?: string | undefined; readonly leftOut?: boolean | undefined },
  reset: readonly string[] = [],
): Outcome {
  const [field, ...others] = fieldsOf(changes);
  if (!field)
    return { label: reset.length === 1 ? `Reset the ${fieldName(reset[0] ?? '')} of ${name}` : `Reset ${name}` };
  if (others.length > 0) return { label: `Edit ${name}` };
  if (field === 'leftOut') return { label: `${changes.leftOut ? 'Leave out' : 'Restore'} ${name}` };
  return {
    label: field === 'name' ? `Rename ${name} to ${changes.name?.trim()}` : `Change the ${fieldName(field)} of ${name}`,
  };
}

/** The inherited values of some fields, as changes. Setting an override to the inherited value clears it. */
export function inheritedValues<T, Field extends keyof T>(
  inherited: T | undefined,
  fields: readonly Field[] = [],
): Patch<Pick<T, Field>> {
  return Object.fromEntries(inherited ? fields.map((field) => [field, inherited[field]]) : []) as Patch<Pick<T, Field>>;
}

/** "Road" for one element, "3 feature types" for several. */
export function nameOrCount(elements: readonly { readonly name: string }[], noun: string): string {
  return elements.length === 1 ? (elements[0]?.name ?? '') : count(elements.length, noun);
}

type Positioned = Extract<Row, { position: number }>;

export function nextPosition(rows: readonly Positioned[]): number {
  return (rows.at(-1)?.position ?? 0) + 1;
}

/** Moves some of the ordered `rows` to just before another, or to the end. */
export function reorder<R extends Positioned>(
  editor: Editor,
  rows: readonly R[],
  isMoved: (row: R) => boolean,
  isBefore: (row: R) => boolean,
): void {
  const anchor = rows.findIndex(isBefore);
  const split = anchor < 0 ? rows.length : anchor;
  const staying = (part: readonly R[]): R[] => part.filter((row) => !isMoved(row));
  const order = [...staying(rows.slice(0, split)), ...rows.filter(isMoved), ...staying(rows.slice(split))];
  for (const [index, row] of order.entries()) editor.put({ ...row, position: index + 1 });
}
