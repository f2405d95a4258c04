/** The encodings that people save models in. Node's own decoders do the work: a library's tables would slow every start. */
import { isUtf8 } from 'node:buffer';

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252';

const MARKS = [
  ['utf-8', 'efbbbf'],
  ['utf-16le', 'fffe'],
  ['utf-16be', 'feff'],
] as const;

export function encodingOf(bytes: Buffer): { encoding: Encoding; mark: Buffer } {
  const start = bytes.subarray(0, 3).toString('hex');
  const [encoding, mark] = MARKS.find(([, hex]) => start.startsWith(hex)) ?? [isUtf8(bytes) ? 'utf-8' : 'windows-1252', ''];
  return { encoding, mark: Buffer.from(mark, 'hex') };
}

export function decode(bytes: Uint8Array, encoding: Encoding): string {
  const decoder = new TextDecoder(encoding, { ignoreBOM: true });
  // Some releases of Node read Windows-1252 as Latin-1 unless they are streaming.
  return encoding === 'windows-1252' ? decoder.decode(bytes, { stream: true }) : decoder.decode(bytes);
}

/** A character that the encoding lacks becomes a question mark. */
export function encode(text: string, encoding: Encoding): Buffer {
  if (encoding === 'utf-8') return Buffer.from(text);
  if (encoding === 'utf-16le') return Buffer.from(text, 'utf16le');
  if (encoding === 'utf-16be') return Buffer.from(text, 'utf16le').swap16();
  const page = decode(
    Uint8Array.from({ length: 256 }, (_, byte) => byte),
    encoding,
  );
  const byteOf = (character: string): string => (page.includes(character) ? String.fromCharCode(page.indexOf(character)) : '?');
  return Buffer.from(text.replace(/[\u0080-\uffff]/g, byteOf), 'latin1');
}
