import { isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import type Iconv from 'iconv-lite';
import { TqlError } from '../../tql/errors.ts';

export const UTF8 = 'utf-8';

/** Text and bytes in one encoding. A byte order mark is an ordinary character here, so that it survives a rewrite. */
export interface Codec {
  name: string;
  /** The bytes in a code unit. */
  unit: 1 | 2;
  decode(bytes: Buffer): string;
  encode(text: string): Buffer;
  isValid(bytes: Buffer): boolean;
  /** Whether a text comes back unchanged from the bytes that it was encoded to. */
  survives(text: string, bytes: Buffer): boolean;
  /** The bytes as one character a code unit: enough to find quotes and line ends, and quick. */
  units(bytes: Buffer): string;
}

/** Loaded only for the code pages. Node 20's own TextDecoder reads windows-1252 as Latin-1, and cannot encode. */
function iconv(): typeof Iconv {
  return createRequire(import.meta.url)('iconv-lite');
}

const latin1 = (bytes: Buffer): string => bytes.toString('latin1');

function utf16(name: string, swap: (bytes: Buffer) => Buffer): Codec {
  const decode = (bytes: Buffer): string => swap(bytes.subarray(0, bytes.length & ~1)).toString('utf16le');
  return {
    name,
    unit: 2,
    decode,
    units: decode,
    encode: (text) => swap(Buffer.from(text, 'utf16le')),
    isValid: (bytes) => bytes.length % 2 === 0,
    survives: () => true,
  };
}

export function codecFor(label: string): Codec {
  const name = label.toLowerCase().replace(/^utf-?(8|16)[-_]?(le|be)?(-sig|-bom)?$/, 'utf-$1$2');
  if (name === UTF8)
    return {
      name,
      unit: 1,
      decode: (bytes) => bytes.toString(),
      encode: (text) => Buffer.from(text),
      isValid: isUtf8,
      survives: (text) => text.isWellFormed(),
      units: latin1,
    };
  if (name === 'utf-16le' || name === 'utf-16') return utf16('utf-16le', (bytes) => bytes);
  if (name === 'utf-16be') return utf16(name, (bytes) => Buffer.from(bytes).swap16());
  const { encodingExists, decode, encode } = iconv();
  if (!encodingExists(name) || latin1(encode('a,"\n', name)) !== 'a,"\n') {
    throw new TqlError(
      'usage',
      `cannot read the encoding "${label}"`,
      'use a name such as utf-8, utf-16le, windows-1252 or shift_jis',
    );
  }
  return {
    name,
    unit: 1,
    decode: (bytes) => decode(bytes, name),
    encode: (text) => encode(text, name),
    isValid: (bytes) => {
      const text = decode(bytes, name);
      return !text.includes('\uFFFD') && encode(text, name).equals(bytes);
    },
    survives: (text, bytes) => decode(bytes, name) === text,
    units: latin1,
  };
}

/** Less than `isValid`, which also asks for the same bytes back: Shift-JIS has two codes for some characters. */
export function isReadable(codec: Codec, bytes: Buffer): boolean {
  return codec.name.startsWith('utf') ? codec.isValid(bytes) : !codec.decode(bytes).includes('\uFFFD');
}

const pairPatterns = new Map<string, RegExp | undefined>();

/** Matches the characters of two bytes, in an encoding whose second bytes can be ASCII signs. */
function pairPattern({ name, decode }: Codec): RegExp | undefined {
  if (name.startsWith('utf')) return undefined;
  const high = Array.from({ length: 128 }, (_, index) => 128 + index);
  const leads = high.filter((byte) => decode(Buffer.of(byte)) === '\uFFFD');
  const hidesSigns = leads.some((byte) => /^[^\uFFFD]$/u.test(decode(Buffer.of(byte, '\\'.charCodeAt(0)))));
  return hidesSigns ? new RegExp(`([${String.fromCharCode(...leads)}])[0-\xff]`, 'g') : undefined;
}

/** Code units in which no second byte of Shift-JIS, Big5 or GBK passes for a `|` or a `\`. The length stays. */
export function hideSecondBytes(codec: Codec, units: string): string {
  if (!pairPatterns.has(codec.name)) pairPatterns.set(codec.name, pairPattern(codec));
  const pairs = pairPatterns.get(codec.name);
  return pairs ? units.replace(pairs, '$1\x80') : units;
}

/** Encodes text that must come back unchanged. */
export function encodeExactly(codec: Codec, text: string): Buffer {
  const bytes = codec.encode(text);
  if (codec.survives(text, bytes)) return bytes;
  const lost = [...text].find((character) => codec.decode(codec.encode(character)) !== character);
  throw new TqlError(
    'unencodable',
    `the file is in ${codec.name}, which has no "${lost}"`,
    'save the file as UTF-8, then try again',
  );
}
