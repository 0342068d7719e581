import { expect, test, vi } from 'vitest';
import { placeBlock } from './block-edit.ts';

// It would start the Worker.
vi.mock('../state/edit.ts', () => ({}));

test('pasted headings are found below a title and a blank row', () => {
  const spec = { rows: [], columns: [{ title: 'Name' }, { title: 'Type' }] };
  const block = [
    ['Wells', ''],
    ['', ''],
    ['TYPE', 'name '],
    ['Double', 'depth'],
  ];
  const { lines, note } = placeBlock(spec, block, [], 0);
  expect(lines).toMatchObject([
    {
      number: 4,
      cells: [
        [{ title: 'Type' }, 'Double'],
        [{ title: 'Name' }, 'depth'],
      ],
    },
  ]);
  expect(note).toBeUndefined();
});
