import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Sqlite } from '../../database/sqlite.ts';
import { compilePattern } from '../../model/values.ts';
import { needs } from '../../testing/outside.ts';
import { lacksPostgis, usePostgis } from '../../testing/postgis.ts';
import { fromGlob, fromXsdRegex, toGlob, toPostgresRegex, toXsdRegex } from './patterns.ts';
import { postgisDialect } from './sql/postgis.ts';
import { SQLITE } from './sql/sqlite.ts';

const newDatabase = usePostgis();
const PATTERNS = [
  '^[A-B]{2}-\\d$',
  'A|B1',
  '(?:A|\\.)+?',
  '[^A\\]]*',
  '\\w{1,2}',
  '[\\d-]+',
  'A.*',
  '\\*\\$',
  '\\D\\s?',
  '\\x41{2,}',
];
const VALUES = [
  'AB-1',
  'B1',
  '*$',
  'AAA',
  ...fc.sample(fc.string({ unit: fc.constantFrom(...'AB1-.]*$ é'), maxLength: 3 }), { seed: 1, numRuns: 80 }),
];
const expected = (pattern: string) => VALUES.map((value) => compilePattern(pattern).test(value));

test('a pattern means the same in PostgreSQL', (context) => {
  needs(context, lacksPostgis());
  const { matches, text } = postgisDialect();
  const answers = newDatabase().run(
    PATTERNS.map((pattern) => `SELECT json_build_array(${VALUES.map((value) => matches(text(value), pattern))});`).join(
      '\n',
    ),
  );
  expect(answers.split('\n').map((line) => JSON.parse(line))).toEqual(PATTERNS.map(expected));
});

test('a pattern that SQLite can test means the same there', async () => {
  const db = await Sqlite.create();
  const testable = PATTERNS.filter((pattern) => SQLITE.matches('?1', pattern));
  expect(testable).toHaveLength(5);
  for (const pattern of testable) {
    expect(VALUES.map((value) => db.value(`SELECT ${SQLITE.matches('?1', pattern)}`, [value]) === 1)).toEqual(
      expected(pattern),
    );
    if (toGlob(pattern)) expect(expected(fromGlob(toGlob(pattern)))).toEqual(expected(pattern));
  }
});

test('XML Schema gets no anchors, lazy repeats or uncaptured groups', () => {
  expect(toXsdRegex('^(?:a|\\$)+?\\d$')).toBe('(a|$)+[0-9]');
});

test.for(['\\bA', '(?=A).', '(A)\\1', '\\p{L}', 'A{300}'])('%s is not translated', (pattern) => {
  expect(toPostgresRegex(pattern)).toBeUndefined();
});

test.for([
  ['\\i\\c*', 'é-1', '1a'],
  ['[\\i-[:]]+', 'a_', 'a:'],
  ['[a-z-[aeiou]]{2}', 'bc', 'ba'],
  ['^[^$]$', '^a$', 'a'],
])('XML Schema’s %s takes %s but not %s', ([pattern, good, bad]) => {
  expect([good, bad].map(compilePattern(fromXsdRegex(pattern)).test)).toEqual([true, false]);
});
