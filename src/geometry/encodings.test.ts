import fc from 'fast-check';
import { expect, test } from 'vitest';
import { GeometryError } from './geometry.ts';
import { readWkb, writeWkb } from './wkb.ts';
import { readWkt, writeWkt } from './wkt.ts';

const TEXTS = [
  'POINT (1 -2.5)',
  'POINT EMPTY',
  'POINT M (1 2 3)',
  'LINESTRING ZM (0 0 1 2, 1e-7 1 3 4)',
  'POLYGON Z ((0 0 1, 1 0 1, 0 1 1, 0 0 1))',
  'MULTIPOINT ((1 2), (3 4))',
  'MULTILINESTRING (EMPTY, (0 0, 1 1))',
  'GEOMETRYCOLLECTION (POINT (1 2), MULTIPOLYGON (((0 0, 1 0, 0 1, 0 0))))',
];

test.each(TEXTS)('%s goes through WKB and comes back', (text) => {
  expect(writeWkt(readWkb(writeWkb(readWkt(text))))).toBe(text);
});

test("other spellings are read: bare points, and PostGIS's big-endian extended WKB", () => {
  expect(writeWkt(readWkt(' multipointz(1 2 3,4 5 6)'))).toBe('MULTIPOINT Z ((1 2 3), (4 5 6))');
  const extended = Buffer.from('00a0000001000010e63ff000000000000040000000000000004008000000000000', 'hex');
  expect(readWkb(extended)).toEqual({ type: 'Point', coordinates: [1, 2, 3] });
});

test.each([
  ['CIRCULARSTRING (-2 0, 0 2, 2 0)', 1],
  ['COMPOUNDCURVE (CIRCULARSTRING (-2 0, 0 -2, 2 0))', -1],
])('%s is drawn along its arc, and written back until it is edited', (text, side) => {
  const line = readWkt(text);
  expect(line.coordinates.length).toBeGreaterThan(40);
  for (const [x, y] of line.coordinates)
    expect([Math.hypot(x, y), y * side >= 0]).toEqual([expect.closeTo(2, 9), true]);
  expect(writeWkt(line)).toBe(text);
  expect(writeWkt({ ...line, coordinates: line.coordinates.slice(1) })).toMatch(/^LINESTRING/);
});

test('damaged input gives a geometry or a GeometryError', () => {
  const damage = (text, at, byte, length) => {
    const spoil = (bytes) => bytes.with(at % bytes.length, byte).subarray(0, length);
    for (const read of [
      () => readWkb(spoil(writeWkb(readWkt(text)))),
      () => readWkt(Buffer.from(spoil(Buffer.from(text))).toString()),
    ]) {
      try {
        expect(read()).toHaveProperty('type');
      } catch (error) {
        expect(error).toBeInstanceOf(GeometryError);
      }
    }
  };
  fc.assert(fc.property(fc.constantFrom(...TEXTS), fc.nat(), fc.nat(255), fc.nat(300), damage), {
    seed: 3,
    numRuns: 3000,
  });
  expect(() => readWkt('GEOMETRYCOLLECTION ('.repeat(10_000))).toThrow('less nesting');
});
