// Reading JSON of uncertain shape: each accessor gives undefined, or nothing, for a value of another kind.
import { FileError, messageOf } from '../../errors.ts';
import { type DecodeOptions, decodeText } from './decode.ts';
import type { InputFile } from './input.ts';

export type JsonObject = Readonly<Record<string, unknown>>;

export function parseJson({ name, bytes }: InputFile, options?: DecodeOptions): unknown {
  const text = decodeText(bytes, name, options);
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new FileError(name, `this is not valid JSON (${messageOf(cause)}). It may be cut short or damaged.`, {
      cause,
    });
  }
}

export function asObject(value: unknown): JsonObject | undefined {
  return typeof value === 'object' && value !== null && !Array.isArray(value) ? (value as JsonObject) : undefined;
}

export function asArray(value: unknown): readonly unknown[] {
  return Array.isArray(value) ? value : [];
}

export function asObjects(value: unknown): JsonObject[] {
  return asArray(value)
    .map(asObject)
    .filter((item) => item !== undefined);
}

/** Numbers and booleans too. */
export function asText(value: unknown): string | undefined {
  return ['string', 'number', 'boolean'].includes(typeof value) ? String(value) : undefined;
}

/** Numerals too. */
export function asNumber(value: unknown): number | undefined {
  const number = typeof value === 'string' && value.trim() !== '' ? Number(value) : value;
  return typeof number === 'number' && Number.isFinite(number) ? number : undefined;
}
