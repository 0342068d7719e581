import { expect, test } from 'vitest';
import { derived, deriveWithin } from './derived.ts';

test('work that runs out of time goes on where it stopped', () => {
  const computed = [];
  const part = derived((_, id) => computed.push(id) && id.toUpperCase());
  const whole = derived((owner) => ['a', 'b', 'c'].map((id) => part(owner, id)).join(''));
  const owner = {};
  const tries = [1, 2, 3, 4].map(() => deriveWithin(-1, () => whole(owner)));
  expect(tries).toEqual([undefined, undefined, undefined, { value: 'ABC' }]);
  expect(computed).toEqual(['a', 'b', 'c']);
  // The limit ends with the call.
  expect(whole({})).toBe('ABC');
});

test('a failure is not taken for a lack of time', () => {
  const failing = derived(() => JSON.parse('{'));
  expect(() => deriveWithin(-1, () => failing({}))).toThrow(SyntaxError);
});
