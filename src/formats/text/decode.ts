// Bytes to text. What a file marks or proves about its encoding is used; anything less is asked, never guessed.

import { FileError, PimError } from '../../errors.ts';
import { requireWithin } from '../../limits.ts';
import { QuestionError } from './input.ts';

export interface EncodingQuestion {
  readonly kind: 'encoding';
  readonly file: string;
  /** The same lines of the file as each likely encoding reads them. */
  readonly choices: readonly { readonly encoding: string; readonly title: string; readonly preview: string }[];
}

export class UncertainEncodingError extends QuestionError<EncodingQuestion> {
  override name = 'UncertainEncodingError';
}

export interface DecodeOptions {
  /** The user's answer, or what the file declares. A byte-order mark outranks it, and valid UTF-8 a code page. */
  readonly encoding?: string | undefined;
}

const CODE_PAGES: Readonly<Record<string, string>> = {
  'windows-1252': 'Western European',
  'windows-1250': 'Central European',
  'windows-1251': 'Cyrillic',
  'windows-1253': 'Greek',
  'windows-1254': 'Turkish',
  'windows-1255': 'Hebrew',
  'windows-1256': 'Arabic',
  'windows-1257': 'Baltic',
  'windows-1258': 'Vietnamese',
  'windows-874': 'Thai',
  macintosh: 'Western European (Mac)',
  shift_jis: 'Japanese',
  gbk: 'Simplified Chinese',
  big5: 'Traditional Chinese',
  'euc-kr': 'Korean',
};

/** Windows code page numbers that are not part of a standard label. */
const NUMBERED: Readonly<Record<string, string>> = {
  65001: 'utf-8',
  1200: 'utf-16le',
  1201: 'utf-16be',
  866: 'ibm866',
  932: 'shift_jis',
  936: 'gbk',
  949: 'euc-kr',
  950: 'big5',
  10000: 'macintosh',
};

/** The standard name of `cp1250`, `ANSI 1252`, `88591`, `UTF8` and the like; undefined when it cannot be decoded. */
export function encodingNamed(label: string): string | undefined {
  const text = label.trim().toLowerCase();
  const number = /^(?:cp|ansi|win|windows)?[ _-]?(\d+)$/.exec(text)?.[1];
  const part = /^(?:iso)?[ _-]?8859[ _-]?(\d+)$/.exec(text)?.[1];
  const name = part ? `iso-8859-${part}` : number ? (NUMBERED[number] ?? `windows-${number}`) : text;
  for (const spelling of [name, name.replace(/^utf[ _]?(\d+)[ _-]?/, 'utf-$1'), name.replace(/[ _-]|sig$/g, '')]) {
    try {
      return new TextDecoder(spelling === 'macroman' ? 'macintosh' : spelling).encoding;
    } catch {
      // Try the next spelling.
    }
  }
  return undefined;
}

/** UTF-8 or UTF-16, where a byte-order mark or the zero bytes of Latin text show it. */
function markedEncoding(bytes: Uint8Array): string | undefined {
  const [a, b, c] = bytes;
  if (a === 0xef && b === 0xbb && c === 0xbf) return 'utf-8';
  if (a === 0xff && b === 0xfe) return 'utf-16le';
  if (a === 0xfe && b === 0xff) return 'utf-16be';
  const head = bytes.subarray(0, 2048);
  const [even = 0, odd = 0] = [0, 1].map((side) => head.filter((byte, at) => byte === 0 && at % 2 === side).length);
  if (Math.max(even, odd) <= head.length / 8 || Math.min(even, odd) > head.length / 32) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

/** Undefined when the bytes are not valid in the encoding. */
export function decodeStrictly(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    // Unless it is streaming, Node 20 reads Windows-1252 as Latin-1, which has no €.
    return encoding === 'utf-8' ? decoder.decode(bytes) : decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

/**
 * Whether text that is valid UTF-8 is surely that, and not in this encoding. One answer may be given for several files,
 * of which only some need it. A few Chinese or Japanese characters can be valid UTF-8 by chance.
 */
export function yieldsToUtf8(encoding: string | undefined): boolean {
  return /^(windows-|iso-8859-|macintosh)/.test(encoding ?? '');
}

/** The start of a file, well enough decoded to tell its format by. */
export function peekText(bytes: Uint8Array, length = 4096): string {
  return new TextDecoder(markedEncoding(bytes) ?? 'utf-8').decode(bytes.subarray(0, length));
}

const PREVIEW_LINES = 5;

/** Pieces of the first lines that are not ASCII. */
function previewOf(text: string): string {
  const pieces = new Set<string>();
  for (const [piece] of text.matchAll(/[ -~]{0,24}[^\p{ASCII}][^\r\n]{0,40}/gu)) {
    if (pieces.add(piece.trim()).size === PREVIEW_LINES) break;
  }
  return [...pieces].join('\n');
}

/** The question to ask about bytes that are not Unicode. */
export function uncertainEncoding(bytes: Uint8Array, file: string): UncertainEncodingError {
  const first = bytes.findIndex((byte) => byte > 0x7f);
  // The sample ends at a line break or a space, so that it does not cut a two-byte character.
  const end = bytes.findIndex((byte, at) => at > first + 20_000 && byte <= 0x20);
  const sample = bytes.subarray(Math.max(0, first - 24), end < 0 ? undefined : end);
  const choices = Object.entries(CODE_PAGES).flatMap(([encoding, title]) => {
    const text = decodeStrictly(sample, encoding);
    return text === undefined ? [] : { encoding, title, preview: previewOf(text) };
  });
  const line = bytes.subarray(0, first).reduce((lines, byte) => lines + Number(byte === 0x0a), 1);
  const readings = choices.slice(0, 3).map(({ encoding, preview }) => `"${preview.split('\n')[0]}" in ${encoding}`);
  return new UncertainEncodingError(
    file,
    `the text is not UTF-8 and does not say what encoding it has. Line ${line} reads ${readings.join(', ')}. ` +
      'Name the encoding, as in --encoding windows-1252, or save the file as UTF-8.',
    { kind: 'encoding', file, choices },
  );
}

/** Throws `UncertainEncodingError` for text that is not Unicode, unless `encoding` settles it. */
export function decodeText(bytes: Uint8Array, file: string, { encoding }: DecodeOptions = {}): string {
  requireWithin('textBytes', bytes.length, file);
  const named = encoding === undefined ? undefined : encodingNamed(encoding);
  if (encoding !== undefined && !named) {
    throw new PimError(`"${encoding}" is not a known encoding. Use one such as utf-8, utf-16le or windows-1252.`);
  }
  const known = markedEncoding(bytes) ?? named;
  const text =
    (yieldsToUtf8(known) ? decodeStrictly(bytes, 'utf-8') : undefined) ?? decodeStrictly(bytes, known ?? 'utf-8');
  if (text === undefined ? !known && bytes.subarray(0, 8192).includes(0) : text.slice(0, 4096).includes('\0')) {
    throw new FileError(file, 'this is not a text file in UTF-8, UTF-16 or a Windows code page.');
  }
  if (text !== undefined) return text;
  if (!known) throw uncertainEncoding(bytes, file);
  throw new FileError(file, `the text is not valid ${known}. It may be cut short, or in another encoding.`);
}
