// A split's CQL2 filter as a PostgreSQL condition that selects the rows which the DataStore would.
import { quoteName } from '../../database/sqlite.ts';
import { isNumber } from '../../datastore/filter/compare.ts';
import {
  COMPARISONS,
  type Expression,
  type Filter,
  isList,
  likeTokens,
  type Operation,
} from '../../datastore/filter/filter.ts';
import { boxOf } from '../../datastore/filter/operands.ts';
import { PimError } from '../../errors.ts';
import { RELATIONS } from '../../geometry/predicates.ts';
import { writeWkt } from '../../geometry/wkt.ts';
import type { Table } from '../../model/physical/schema.ts';
import { isNumeric } from '../../model/values.ts';
import { readAs, text } from './routines.ts';
import { sridOfTable } from './values.ts';

/** Every number is a `decimal`, and every date a `datetime`. */
type Kind = 'text' | 'decimal' | 'datetime' | 'boolean' | 'uuid' | 'other';

interface Term {
  readonly kind: Kind;
  readonly sql: string;
}

const INSTANT_RELATIONS = new Map(
  Object.entries({ t_before: '<', t_after: '>', t_equals: '=', t_intersects: '=', t_disjoint: '<>' }),
);

function unsupported(what: string): never {
  throw new PimError(
    `A filter that uses ${what} cannot be written for PostGIS. Rewrite the split, or migrate to a GeoPackage.`,
  );
}

/** Text is read as what it meets. */
function as(kind: Kind, term: Term): string {
  return term.kind === 'text' && kind !== 'other' ? readAs(kind, term.sql) : term.sql;
}

function comparison(operator: string, a: Term, b: Term): string {
  const kind = a.kind === 'text' ? b.kind : a.kind;
  return `${as(kind, a)} ${operator} ${as(kind, b)}${kind === 'text' ? ' COLLATE "C"' : ''}`;
}

function attribute(table: Table, name: string): Term {
  const column = table.columns.find((candidate) => candidate.attribute?.name === name);
  // The filter has been checked against the feature type, so any other name is its geometry.
  if (!column) return { kind: 'other', sql: quoteName(table.geometry?.name ?? name) };
  const { dataType } = column;
  const sql = quoteName(column.name);
  if (isNumeric(dataType))
    return { kind: 'decimal', sql: `${sql}${dataType.startsWith('float') ? '::text' : ''}::numeric` };
  if (dataType === 'date' || dataType === 'datetime') return { kind: 'datetime', sql: `${sql}::timestamptz` };
  if (dataType === 'time') return { kind: 'text', sql: `${sql}::text` };
  return { kind: dataType === 'text' || dataType === 'boolean' || dataType === 'uuid' ? dataType : 'other', sql };
}

function likePattern(pattern: Expression | undefined, table: Table): string {
  if (typeof pattern === 'object' && 'op' in pattern && pattern.op === 'casei')
    return `lower(${likePattern(pattern.args[0], table)})`;
  if (typeof pattern !== 'string') return unsupported('LIKE with a pattern that is not plain text');
  const escaped = likeTokens(pattern).map(({ character, isWild }) =>
    isWild ? character : character.replace(/[%_\\]/, '\\$&'),
  );
  return text(escaped.join(''));
}

function operation({ op, args }: Operation, table: Table): Term {
  const condition = (sql: string): Term => ({ kind: 'boolean', sql: `(${sql})` });
  const terms = (op === 'in' ? args.flat() : args).map((arg) => translate(arg, table));
  const [a, b, c] = terms as [Term, Term, Term];
  if (op === 'and' || op === 'or')
    return condition(terms.map((term) => as('boolean', term)).join(` ${op.toUpperCase()} `));
  if (op === 'not') return condition(`NOT ${as('boolean', a)}`);
  if (op === 'isNull') return condition(`${a.sql} IS NULL`);
  if (op === 'like')
    return a.kind === 'text'
      ? condition(`${a.sql} LIKE ${likePattern(args[1], table)}`)
      : unsupported('LIKE on what is not text');
  if (op === 'between') return condition(`${comparison('>=', a, b)} AND ${comparison('<=', a, c)}`);
  if (op === 'in')
    return condition(
      terms
        .slice(1)
        .map((item) => comparison('=', a, item))
        .join(' OR ') || 'false',
    );
  if (COMPARISONS.some((known) => known === op)) return condition(comparison(op, a, b));
  if (op === 'casei') return { kind: 'text', sql: `lower(${a.sql})` };
  if (['+', '-', '*', '/', '%', 'div'].includes(op)) {
    const [x, y] = [
      as('decimal', a),
      ['+', '-', '*'].includes(op) ? as('decimal', b) : `NULLIF(${as('decimal', b)}, 0)`,
    ];
    return { kind: 'decimal', sql: op === 'div' ? `div(${x}, ${y})` : `(${x} ${op} ${y})` };
  }
  const spatial = RELATIONS.find((relation) => op === `s_${relation}`);
  if (spatial) return condition(`ST_${spatial}(${a.sql}, ${b.sql})`);
  const temporal = INSTANT_RELATIONS.get(op) ?? unsupported(op.toUpperCase());
  return condition(`${as('datetime', a)} ${temporal} ${as('datetime', b)}`);
}

function translate(expression: Expression, table: Table): Term {
  if (typeof expression === 'string') return { kind: 'text', sql: text(expression) };
  if (typeof expression === 'boolean') return { kind: 'boolean', sql: String(expression) };
  if (isNumber(expression)) return { kind: 'decimal', sql: `(${expression})::numeric` };
  if (isList(expression)) return unsupported('an array');
  if ('op' in expression) return operation(expression, table);
  if ('type' in expression)
    return { kind: 'other', sql: `ST_GeomFromText(${text(writeWkt(expression))}, ${sridOfTable(table)})` };
  if ('property' in expression) return attribute(table, expression.property);
  if ('bbox' in expression) {
    const box = boxOf(expression.bbox);
    if (box[0] > box[2]) unsupported('a box across the antimeridian');
    return { kind: 'other', sql: `ST_MakeEnvelope(${box.join(', ')}, ${sridOfTable(table)})` };
  }
  if ('interval' in expression) return unsupported('an interval');
  return {
    kind: 'datetime',
    sql: `${text('date' in expression ? expression.date : expression.timestamp)}::timestamptz`,
  };
}

export function conditionOf(filter: Filter, table: Table): string {
  return as('boolean', translate(filter, table));
}
