import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromPlainText, toHtml, toPlainText } from './clipboard.ts';

test.each([
  [
    'a\tb\r\nc\td\r\n',
    [
      ['a', 'b'],
      ['c', 'd'],
    ],
  ],
  [
    'a\t\t\n\t\tb',
    [
      ['a', '', ''],
      ['', '', 'b'],
    ],
  ],
  ['"two\nlines"\t"say ""hi"""', [['two\nlines', 'say "hi"']]],
  [
    '"Big" pipe\t6" pipe\n"Quoted"\tx',
    [
      ['"Big" pipe', '6" pipe'],
      ['"Quoted"', 'x'],
    ],
  ],
])('reads %j as a spreadsheet means it', (text, block) => {
  expect(fromPlainText(text)).toEqual(block);
});

test('what is copied pastes back the same', () => {
  const cell = fc.string({ unit: fc.constantFrom('a', '1', '"', "'", '=', '-', '\t', '\n', ' '), maxLength: 5 });
  const row = fc.array(cell, { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(
      fc.array(row, { minLength: 1, maxLength: 3 }),
      (block) => void expect(fromPlainText(toPlainText(block))).toEqual(block),
    ),
    { seed: 1, numRuns: 500 },
  );
});

test('text stays text in a spreadsheet', () => {
  expect(toPlainText([['=1+1', '@x', '-A1', '-1.5', '-']])).toBe("'=1+1\t'@x\t'-A1\t-1.5\t-");
  expect(toHtml([['<b>&']])).toContain('>&lt;b>&amp;</td>');
});
