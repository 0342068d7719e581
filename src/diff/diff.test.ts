import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { changesOf, diffOf, invert, isEmpty, select, squash } from './diff.ts';
import { History } from './history.ts';

const change = (id, before, after) => diffOf([{ id, before, after }]);

function applyTo(state, diff) {
  for (const { id, before, after } of changesOf(diff)) {
    expect(state.get(id)).toBe(before);
    if (after === undefined) state.delete(id);
    else state.set(id, after);
  }
}

describe('squash', () => {
  test.each([
    ['add then update is an add', [undefined, 1, 2], change('a', undefined, 2)],
    ['two updates keep the first before and the last after', [1, 2, 3], change('a', 1, 3)],
    ['update then remove removes the original', [1, 2, undefined], change('a', 1, undefined)],
    ['remove then add is an update', [1, undefined, 2], change('a', 1, 2)],
  ])('%s', (_, [first, second, third], expected) => {
    expect(squash([change('a', first, second), change('a', second, third)])).toEqual(expected);
  });

  test('add then remove is nothing', () => {
    expect(isEmpty(squash([change('a', undefined, 1), change('a', 1, undefined)]))).toBe(true);
  });
});

test('an inverted diff shares no map with its input', () => {
  const diff = change('a', undefined, 1);
  expect(invert(diff).removed).toEqual(diff.added);
  expect(invert(diff).removed).not.toBe(diff.added);
});

test('select keeps one kind of record', () => {
  const diff = squash([change('a', 1, undefined), change('b', 'x', 'y')]);
  expect(select(diff, (record) => typeof record === 'string')).toEqual(change('b', 'x', 'y'));
});

describe('History', () => {
  test('jumping to any position gives the state that it had then', () => {
    const write = fc.tuple(fc.constantFrom('a', 'b', 'c'), fc.option(fc.nat(5), { nil: undefined }));
    const property = fc.property(fc.array(write), fc.array(fc.nat()), (writes, jumps) => {
      const state = new Map();
      const history = new History((diff) => applyTo(state, diff));
      const states = [new Map()];
      for (const [id, value] of writes) {
        history.perform('write', change(id, state.get(id), value));
        states[history.position] = new Map(state);
      }
      for (const jump of jumps) {
        history.jumpTo(jump % states.length);
        expect(state).toEqual(states[jump % states.length]);
      }
    });
    fc.assert(property, { seed: 1 });
  });

  test('a new step forgets the undone ones', () => {
    const history = new History(() => {});
    history.perform('one', change('a', undefined, 1));
    expect(history.undo()?.label).toBe('one');
    history.perform('two', change('b', undefined, 1));
    expect(history.redo()).toBeUndefined();
    expect(history.steps.map((step) => step.label)).toEqual(['two']);
  });

  test('a step that cannot be applied is not recorded', () => {
    const history = new History(() => {
      throw new Error('disk full');
    });
    expect(() => history.perform('one', change('a', undefined, 1))).toThrow('disk full');
    expect(history.steps).toEqual([]);
  });
});
