import fc from 'fast-check';

const PIECES = [
  '',
  '',
  '0',
  '-1',
  '999999999',
  '1e999',
  'ZZZZ9',
  '"',
  '<',
  '>',
  '&',
  '(',
  ',',
  '\0',
  '\xff\xff\xff\xff',
];

/** The bytes with a few runs of them cut out or replaced, by what parsers tend to trip on. */
export function damagedBytes(bytes) {
  const edit = fc.tuple(fc.nat(bytes.length), fc.nat(4), fc.constantFrom(...PIECES));
  return fc
    .noBias(fc.array(edit, { minLength: 1, maxLength: 3 }))
    .map(
      (edits) =>
        new Uint8Array(
          edits.reduce(
            (spoilt, [at, length, piece]) =>
              Buffer.concat([spoilt.subarray(0, at), Buffer.from(piece, 'latin1'), spoilt.subarray(at + length)]),
            bytes,
          ),
        ),
    );
}
