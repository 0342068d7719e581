import fc from 'fast-check';
import IsValidOp from 'jsts/org/locationtech/jts/operation/valid/IsValidOp.js';
import { expect, test } from 'vitest';
import { toJsts } from './predicates.ts';
import { invalidityOf } from './validity.ts';
import { readWkt } from './wkt.ts';

const SQUARE = '(0 0, 9 0, 9 9, 0 9, 0 0)';

test.for([
  ['POLYGON((0 0, 2 2, 2 0, 0 2, 0 0))', 'it crosses itself', [1, 1]],
  [`POLYGON(${SQUARE}, (20 20, 21 20, 21 21, 20 20))`, 'a hole lies outside its polygon', [20, 20]],
  [`MULTIPOLYGON((${SQUARE}), ((1 1, 2 1, 2 2, 1 1)))`, 'a part lies inside another', [1, 1]],
  ['LINESTRING(3 4, 3 4)', 'it has too few distinct points', [3, 4]],
  ['GEOMETRYCOLLECTION(POINT(0 0), POLYGON((0 0, 2 2, 2 0, 0 2, 0 0)))', 'it crosses itself', [1, 1]],
])('%s is invalid, as %s', ([text, reason, at]) => {
  expect(invalidityOf(readWkt(text))).toEqual({ reason, at });
});

test.for([
  'POLYGON((0 0, 0 0, 1 0, 2 0, 2 2, 0 0))',
  `POLYGON(${SQUARE}, (0 0, 2 1, 1 2, 0 0))`,
  'LINESTRING(0 0, 2 2, 2 0, 0 2)',
  'MULTIPOLYGON EMPTY',
])('%s is valid', (text) => {
  expect(invalidityOf(readWkt(text))).toBeUndefined();
});

test('names what jsts would throw on', () => {
  const reasonOf = (...coordinates) => invalidityOf({ type: 'Polygon', coordinates })?.reason;
  const [a, b, c] = readWkt('LINESTRING(0 0, 1 0, 1 1)').coordinates;
  expect(reasonOf([a, b, c])).toBe('a ring is not closed');
  expect(reasonOf([a, b, a])).toBe('it has too few distinct points');
  expect(reasonOf([a, [Number.NaN, 0], c, a])).toBe('a coordinate is not a number');
  expect(reasonOf([], [a, b, c, a])).toBe('a hole lies outside its polygon');
  expect(reasonOf([a, b, c, a], [])).toBeUndefined();
});

test('the cheap test clears no ring that jsts would refuse', () => {
  // On a small grid, most rings have spikes, touches or overlapping edges.
  const ordinate = fc.integer({ min: 0, max: 4 }).map((step) => 52 + step / 10);
  fc.assert(
    fc.property(fc.array(fc.tuple(ordinate, ordinate), { minLength: 3, maxLength: 7 }), (vertices) => {
      const polygon = { type: 'Polygon', coordinates: [[...vertices, vertices[0]]] };
      expect(invalidityOf(polygon) === undefined).toBe(new IsValidOp(toJsts(polygon)).isValid());
    }),
    { seed: 6, numRuns: 4000 },
  );
});
