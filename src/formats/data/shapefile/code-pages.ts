// The encoding of a dBASE table's text.
import { FileError } from '../../../errors.ts';
import {
  decodeStrictly,
  type EncodingQuestion,
  encodingNamed,
  type UncertainEncodingError,
  uncertainEncoding,
  yieldsToUtf8,
} from '../../text/decode.ts';
import { concatBytes } from '../format.ts';

/** The upper halves of the two DOS code pages that old tables use and browsers lack. */
const DOS_PAGES: Readonly<Record<string, string>> = {
  437:
    'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐' +
    '└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\xa0',
  850:
    'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐' +
    '└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\xad±‗¾¶§÷¸°¨·¹³²■\xa0',
};

/** Code pages by the "language driver" byte of the table's header. */
const DRIVERS: Readonly<Record<string, readonly number[]>> = {
  437: [0x01, 0x09, 0x0b, 0x0d, 0x0f, 0x11, 0x15, 0x18, 0x19, 0x1b],
  850: [0x02, 0x0a, 0x0e, 0x10, 0x12, 0x14, 0x16, 0x1a, 0x1d, 0x25, 0x37],
  866: [0x26, 0x65],
  874: [0x50, 0x7c],
  932: [0x13, 0x7b],
  936: [0x4d, 0x7a],
  949: [0x4e, 0x79],
  950: [0x4f, 0x78],
  1250: [0xc8],
  1251: [0xc9],
  1252: [0x03, 0x57, 0x58, 0x59],
  1253: [0xcb],
  1254: [0xca],
  1257: [0xcc],
};

type Decoder = (bytes: Uint8Array) => string | undefined;

function decoderOf(label: string): Decoder | undefined {
  const page = DOS_PAGES[/^(?:oem|cp|ibm)?[ -]?(\d+)$/i.exec(label)?.[1] ?? ''];
  if (page) return (bytes) => Array.from(bytes, (byte) => page[byte - 128] ?? String.fromCharCode(byte)).join('');
  const encoding = encodingNamed(label);
  if (!encoding) return undefined;
  return (bytes) => {
    const text = decodeStrictly(bytes, encoding);
    if (text !== undefined || bytes.at(-1) === 0x20) return text;
    // A value that fills its field may have been cut in the middle of a character.
    try {
      return new TextDecoder(encoding, { fatal: true }).decode(bytes, { stream: true });
    } catch {
      return undefined;
    }
  };
}

export interface EncodingClues {
  readonly answer: string | undefined;
  /** The answer was given for several tables, so it is not meant for one that names its own code page. */
  readonly isShared: boolean;
  /** What the .cpg file says. */
  readonly declared: string | undefined;
  readonly driver: number;
  /** Hears of text that was taken for Western European, though it may be in any Windows code page. */
  readonly onDoubt: (question: EncodingQuestion) => void;
}

/** It stands for the code page of whichever computer wrote the table. */
const ANSI_DRIVER = 0x57;

/** Decodes the cells that are not ASCII, all in one encoding. Asks when nothing says which. */
export function decodeCells(
  cells: readonly Uint8Array[],
  { answer, isShared, declared, driver, onDoubt }: EncodingClues,
  file: string,
): string[] {
  const page = Object.keys(DRIVERS).find((name) => DRIVERS[name]?.includes(driver));
  // Many programs mark a table as Western European whatever they put in it.
  const unlabelled = page === undefined ? ['utf-8'] : page === '1252' ? ['utf-8', page] : [page];
  const label = answer ?? declared;
  const own = isShared && answer ? declared || (page === '1252' ? undefined : page) : undefined;
  const labelled = [own, label].flatMap((name) =>
    name && yieldsToUtf8(encodingNamed(name)) ? ['utf-8', name] : name || [],
  );
  const uncertain = (): UncertainEncodingError =>
    uncertainEncoding(concatBytes(cells.slice(0, 200).flatMap((cell) => [cell, Uint8Array.of(10)])), file);
  for (const candidate of label ? labelled : unlabelled) {
    const decode = decoderOf(candidate);
    const texts = cells.map((cell) => decode?.(cell));
    if (!texts.every((text) => text !== undefined)) continue;
    if (!label && driver === ANSI_DRIVER && candidate === page) onDoubt(uncertain().question);
    return texts;
  }
  if (label) {
    throw new FileError(
      file,
      `its text cannot be read as "${label}". Name its encoding, as in --encoding windows-1252.`,
    );
  }
  throw uncertain();
}
