// Checks a script's command, which may come from plain JavaScript, before the model trusts its types.
import { RefusedError } from '../../errors.ts';
import type { Command } from '../../model/commands.ts';
import { readGuid } from '../../model/values.ts';

type Kind = 'text' | 'value' | 'guid' | 'number' | 'flag' | 'fields' | 'any';

type KeysOf<T> = T extends readonly (infer Item)[] ? KeysOf<Item> : T extends object ? keyof T : never;
type Part<T, Key extends string> = T extends { readonly [K in Key]?: infer Value } ? Value : never;
/** Every name that a command, or something in it, can have. The compiler keeps the table below complete. */
type Field = KeysOf<Command | Part<Command, 'at' | 'changes' | 'values' | 'rule' | 'min'>>;

/** A `?` allows null, and `[]` makes a list. */
const KINDS: Readonly<Record<Field, `${Kind}${'' | '?' | '[]'}`>> = {
  type: 'text',
  label: 'text?',
  commands: 'fields[]',
  lenient: 'flag',
  at: 'fields',
  from: 'fields',
  versionID: 'number',
  configurationID: 'guid',
  id: 'guid',
  ids: 'guid[]',
  intoID: 'guid',
  beforeID: 'guid?',
  featureID: 'guid',
  featureIDs: 'guid[]',
  constraintID: 'guid?',
  violationID: 'text',
  changes: 'fields',
  reset: 'text[]',
  leftOut: 'flag',
  name: 'text',
  code: 'value?',
  alias: 'text?',
  definition: 'text?',
  description: 'text?',
  container: 'text?',
  parentID: 'guid?',
  featureNumber: 'number?',
  asSubtype: 'flag',
  subtypeAttributeID: 'guid?',
  defaultGeometry: 'text?',
  permissibleGeometries: 'text[]',
  isAbstract: 'flag',
  isMultipart: 'flag',
  hasZ: 'flag',
  hasM: 'flag',
  crs: 'value',
  dataType: 'text?',
  unit: 'text?',
  length: 'number?',
  precision: 'number?',
  scale: 'number?',
  nullable: 'flag',
  unique: 'flag',
  mandatory: 'flag',
  defaultValue: 'value?',
  constraintType: 'text',
  values: 'fields[]',
  min: 'fields?',
  max: 'fields?',
  value: 'value',
  inclusive: 'flag',
  pattern: 'text?',
  originID: 'guid',
  destinationID: 'guid',
  originKeyID: 'guid?',
  destinationKeyID: 'guid?',
  cardinality: 'text',
  forwardLabel: 'text?',
  backwardLabel: 'text?',
  isComposite: 'flag',
  linkOriginName: 'text?',
  linkDestinationName: 'text?',
  configType: 'text',
  action: 'text',
  ownerID: 'number',
  userID: 'number',
  organisation: 'text?',
  number: 'number',
  fromID: 'number',
  reference: 'text?',
  comment: 'text?',
  choices: 'any',
  replace: 'flag',
  rule: 'fields',
  ruleType: 'text',
  sourceFeatureID: 'guid',
  sourceAttributeID: 'guid',
  attributeID: 'guid',
  sourceValue: 'value',
  targetValue: 'value?',
  sourceFilter: 'text',
};

const EXPECTED: Readonly<Record<Kind, string>> = {
  text: 'text',
  value: 'text or a number',
  guid: 'a GUID',
  number: 'a number',
  flag: 'true or false',
  fields: 'an object',
  any: 'anything',
};

/** Undefined when the value is not of the kind. */
function readAs(kind: Kind, value: unknown): unknown {
  switch (kind) {
    case 'text':
      return typeof value === 'string' ? value : undefined;
    case 'value':
      return ['string', 'number', 'bigint', 'boolean'].includes(typeof value) ? String(value) : undefined;
    case 'guid':
      return typeof value === 'string' ? readGuid(value) : undefined;
    case 'number':
      return Number.isFinite(value) ? value : undefined;
    case 'flag':
      return typeof value === 'boolean' ? value : undefined;
    case 'fields':
      return typeof value === 'object' && value !== null && !Array.isArray(value) ? readFields(value) : undefined;
    case 'any':
      return value;
  }
}

function readField(field: string, value: unknown): unknown {
  if (!Object.hasOwn(KINDS, field)) throw new RefusedError(`No command has a field "${field}".`);
  const spec = KINDS[field as Field];
  if (value === undefined || (value === null && spec.endsWith('?'))) return value;
  const kind = spec.replace(/\W+/, '') as Kind;
  const isList = spec.endsWith('[]');
  const items = (isList && Array.isArray(value) ? value : [value]).map((item) => readAs(kind, item));
  if (items.includes(undefined) || (isList && !Array.isArray(value)))
    throw new RefusedError(`"${field}" must be ${isList ? 'a list, each item ' : ''}${EXPECTED[kind]}.`);
  return isList ? items : items[0];
}

function readFields(fields: object): object {
  // A range's end is closed unless it says otherwise, and an update may have only a reset.
  const implied = 'value' in fields ? { inclusive: true } : 'reset' in fields ? { changes: {} } : {};
  return {
    ...implied,
    ...Object.fromEntries(Object.entries(fields).map(([field, value]) => [field, readField(field, value)])),
  };
}

/** The command with its GUIDs in lower case and its codes and defaults as text. Throws `RefusedError`. */
export function readCommand(command: Command): Command {
  const read = readAs('fields', command) as Command | undefined;
  if (!read) throw new RefusedError('A command is an object with a "type".');
  if (read.type?.startsWith('update') && !('changes' in read)) throw new RefusedError(`${read.type} needs "changes".`);
  return read;
}
