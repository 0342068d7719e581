// The model's patterns are JavaScript regular expressions. Each target gets the same meaning in its own syntax, or
// nothing: a pattern that meant something else there would reject good data.

type Token =
  | { readonly kind: 'literal'; readonly character: string }
  /** `members` holds characters, and pairs for ranges. */
  | { readonly kind: 'set'; readonly negated: boolean; readonly members: readonly (readonly string[])[] }
  | { readonly kind: 'any' }
  | { readonly kind: 'repeat'; readonly least: number; readonly most: number }
  | { readonly kind: 'syntax'; readonly text: '(' | ')' | '|' };

const DIGIT = [['0', '9']];
const SHORTHANDS: Readonly<Record<string, readonly (readonly string[])[]>> = {
  d: DIGIT,
  w: [['A', 'Z'], ['a', 'z'], ...DIGIT, ['_']],
  s: [[' '], ['\t'], ['\n'], ['\r']],
};
const CONTROLS: Readonly<Record<string, string>> = { t: '\t', n: '\n', r: '\r' };
const SHORT_REPEATS: Readonly<Record<string, string>> = { '0,1': '?', '0,Infinity': '*', '1,Infinity': '+' };
const ESCAPE = String.raw`\\(?:u[\da-fA-F]{4}|x[\da-fA-F]{2}|.)`;
const PIECE = new RegExp(
  String.raw`\[(?:\\.|[^\]\\])*\]|${ESCAPE}|\((?:\?:|\?<\w+>|\?)?|(?:[*+?]|\{\d+(?:,\d*)?\})\??|.`,
  'gsu',
);
const SET_PIECE = new RegExp(`(${ESCAPE}|.)(?:-(${ESCAPE}|.))?`, 'gsu');

/** The character that a piece stands for; undefined for an escape with a meaning of its own, such as `\b`. */
function characterOf(piece: string): string | undefined {
  if (!piece.startsWith('\\')) return piece;
  const escaped = piece.slice(1);
  if (/^[ux]../.test(escaped)) return String.fromCharCode(Number.parseInt(escaped.slice(1), 16));
  return /\w/.test(escaped) ? CONTROLS[escaped] : escaped;
}

function setOf(piece: string): Token | undefined {
  const negated = piece[1] === '^';
  const members: (readonly string[])[] = [];
  for (const [, ...ends] of piece.slice(negated ? 2 : 1, -1).matchAll(SET_PIECE)) {
    const written = ends.filter((end) => end !== undefined);
    const characters = written.map(characterOf);
    if (characters.every((character) => character !== undefined)) members.push(characters);
    else {
      // Next to a shorthand, a hyphen is only a hyphen.
      const parts = written.map((end, at) => (characters[at] ? [[characters[at]]] : SHORTHANDS[end.slice(1)]));
      if (!parts.every((part) => part !== undefined)) return undefined;
      members.push(...parts.flat(), ...(written.length > 1 ? [['-']] : []));
    }
  }
  return members.length > 0 ? { kind: 'set', negated, members } : undefined;
}

function tokenOf(piece: string): Token | undefined {
  if (piece === '.') return { kind: 'any' };
  if (piece === ')' || piece === '|') return { kind: 'syntax', text: piece };
  if (piece.startsWith('(')) return piece === '(?' ? undefined : { kind: 'syntax', text: '(' };
  if (piece.startsWith('[')) return setOf(piece);
  if (/^[*+?]/.test(piece))
    return { kind: 'repeat', least: piece[0] === '+' ? 1 : 0, most: piece[0] === '?' ? 1 : Infinity };
  const [, least, comma, most] = /^\{(\d+)(,)?(\d*)\}/.exec(piece) ?? [];
  if (least) return { kind: 'repeat', least: Number(least), most: comma ? Number(most || Infinity) : Number(least) };
  const members = /^\\[dws]$/i.test(piece) && SHORTHANDS[piece.slice(1).toLowerCase()];
  if (members) return { kind: 'set', negated: /[DWS]/.test(piece), members };
  const character = piece === '^' || piece === '$' ? undefined : characterOf(piece);
  return character === undefined || character === '\0' ? undefined : { kind: 'literal', character };
}

/** Undefined for what not every target has: look-arounds, back-references, word boundaries and Unicode properties. */
function tokensOf(pattern: string): Token[] | undefined {
  const pieces = pattern.match(PIECE) ?? [];
  let depth = 0;
  const tokens = pieces.flatMap((piece, at) => {
    depth += Number(piece.startsWith('(')) - Number(piece === ')');
    // A pattern matches the whole value anyway, so anchors at its ends say nothing.
    const isAnchor =
      (piece === '^' && (pieces[at - 1] ?? '|') === '|') || (piece === '$' && (pieces[at + 1] ?? '|') === '|');
    return isAnchor && depth === 0 ? [] : [tokenOf(piece)];
  });
  return tokens.every((token) => token !== undefined) ? tokens : undefined;
}

function writeRegex(tokens: readonly Token[], special: RegExp): string {
  const quoted = (character: string, pattern: RegExp): string => {
    const control = Object.keys(CONTROLS).find((letter) => CONTROLS[letter] === character);
    return control ? `\\${control}` : pattern.test(character) ? `\\${character}` : character;
  };
  const written = tokens.map((token) => {
    switch (token.kind) {
      case 'literal':
        return quoted(token.character, special);
      case 'set':
        return `[${token.negated ? '^' : ''}${token.members.map((ends) => ends.map((end) => quoted(end, /[-[\]\\^]/)).join('-')).join('')}]`;
      case 'any':
        return '.';
      case 'syntax':
        return token.text;
      default: {
        const { least, most } = token;
        const short = SHORT_REPEATS[`${least},${most}`];
        return short ?? (least === most ? `{${least}}` : `{${least},${most === Infinity ? '' : most}}`);
      }
    }
  });
  return written.join('');
}

export function toPostgresRegex(pattern: string): string | undefined {
  const tokens = tokensOf(pattern);
  const overflows = (token: Token): boolean =>
    token.kind === 'repeat' && (token.most === Infinity ? token.least : token.most) > 255;
  return tokens && !tokens.some(overflows) ? `^(${writeRegex(tokens, /[.\\?*+{}()[\]|^$]/)})$` : undefined;
}

export function toXsdRegex(pattern: string): string | undefined {
  const tokens = tokensOf(pattern);
  return tokens && writeRegex(tokens, /[.\\?*+{}()[\]|^]/);
}

const XSD_NAME_CLASSES: Readonly<Record<string, string>> = { i: String.raw`\p{L}_:`, c: String.raw`\p{L}\p{N}._:\-` };
const XSD_PIECE = /\\.|\[((?:\\.|[^[\]\\])*?)(?:-(\[(?:\\.|[^\]\\])*\]))?\]|[$^]/g;

/** XML Schema takes ^ and $ literally, has `\i` and `\c` for the characters of names, and subtracts sets: `[a-z-[q]]`. */
export function fromXsdRegex(pattern: string): string {
  return pattern.replace(XSD_PIECE, (piece, members: string | undefined, except: string | undefined) => {
    if (members !== undefined) {
      const set = `[${members.replace(/\\(.)/g, (written, letter: string) => XSD_NAME_CLASSES[letter] ?? written)}]`;
      return except ? `(?:(?!${fromXsdRegex(except)})${set})` : set;
    }
    const named = XSD_NAME_CLASSES[piece.slice(1).toLowerCase()];
    if (named) return `[${/[IC]/.test(piece) ? '^' : ''}${named}]`;
    return piece.length > 1 ? piece : `\\${piece}`;
  });
}

function globAtom(token: Token | undefined): string | undefined {
  if (token?.kind === 'any') return '?';
  if (token?.kind === 'literal') return token.character.replace(/[*?[]/, '[$&]');
  if (token?.kind !== 'set') return undefined;
  // GLOB has no escapes: a hyphen is literal only at the end, and a bracket or caret is best not tried.
  const members = token.members.filter((ends) => ends.join() !== '-');
  if (members.flat().some((end) => '-]^'.includes(end))) return undefined;
  const hyphen = members.length < token.members.length ? '-' : '';
  return `[${token.negated ? '^' : ''}${members.map((ends) => ends.join('-')).join('')}${hyphen}]`;
}

/** SQLite's GLOB can say a fixed run of characters, and `.*`. */
export function toGlob(pattern: string): string | undefined {
  const tokens = tokensOf(pattern);
  if (!tokens) return undefined;
  let glob = '';
  for (const [at, token] of tokens.entries()) {
    if (token.kind === 'repeat') continue;
    const next = tokens[at + 1];
    const { least, most } = next?.kind === 'repeat' ? next : { least: 1, most: 1 };
    const atom = globAtom(token);
    const isOpen = token.kind === 'any' && most === Infinity;
    if (atom === undefined || least > 255 || (least !== most && !isOpen)) return undefined;
    glob += atom.repeat(least) + (isOpen ? '*' : '');
  }
  return glob;
}

/** For a pattern such as `[A-Z]{2,5}`: the GLOB of a character that it forbids, and the lengths that it allows. */
export function toCharacterRun(pattern: string): { forbidden: string; least: number; most: number } | undefined {
  const [set, repeat, ...rest] = tokensOf(pattern) ?? [];
  if (set?.kind !== 'set' || repeat?.kind !== 'repeat' || rest.length > 0) return undefined;
  const forbidden = globAtom({ ...set, negated: !set.negated });
  return forbidden === undefined ? undefined : { forbidden, least: repeat.least, most: repeat.most };
}

export function fromGlob(glob: string): string {
  return glob.replace(/\[\^?\]?[^\]]*\]|./gsu, (piece) => {
    if (piece.length > 2) return `${piece.slice(0, -1).replace(/[\\\]]/g, '\\$&')}]`;
    return { '*': '.*', '?': '.' }[piece] ?? piece.replace(/[.\\+{}()[\]|^$]/, '\\$&');
  });
}
