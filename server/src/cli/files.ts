/** Reads files in the encodings that people save them in, and writes them back in the same. */
import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { LIMITS } from '../language/limits.js';
import { decode, encode, encodingOf } from './encodings.js';
import type { Encoding } from './encodings.js';

/** Why a file cannot be read or written, in words for the user. */
export class FileError extends Error {}

export interface TextFile {
  readonly path: string;
  /** Absent for a file past the size limit. */
  readonly text?: string;
  readonly bytes: Buffer;
  readonly encoding: Encoding;
  /** The byte-order mark, which is not part of the text. */
  readonly mark: Buffer;
}

export const STANDARD_INPUT = '-';

function explain(action: string, error: unknown): FileError {
  if (error instanceof FileError) return error;
  const { errno = 0, message } = error as NodeJS.ErrnoException;
  const reason = getSystemErrorMap().get(errno)?.[1] ?? message;
  return new FileError(`cannot be ${action}: ${reason.replace('illegal operation on a directory', 'it is a directory')}`);
}

/** Stops just past the limit, so that an endless input is refused too. */
async function readBytes(path: string): Promise<Buffer> {
  if (path !== STANDARD_INPUT) {
    const stats = fs.statSync(path);
    if (stats.isFile() && stats.size <= LIMITS.fileBytes) return fs.readFileSync(path);
  }
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of path === STANDARD_INPUT ? process.stdin : fs.createReadStream(path)) {
    chunks.push(chunk);
    if ((size += chunk.length) > LIMITS.fileBytes) break;
  }
  return Buffer.concat(chunks);
}

export async function readTextFile(path: string): Promise<TextFile> {
  const bytes = await readBytes(path).catch((error) => Promise.reject(explain('read', error)));
  const { encoding, mark } = encodingOf(bytes);
  if (bytes.length > LIMITS.fileBytes) return { path, bytes, encoding, mark };
  const text = decode(bytes.subarray(mark.length), encoding);
  if (text.includes('\0'))
    throw new FileError('is not text, or is UTF-32, or UTF-16 without a byte-order mark: save it as UTF-8');
  return { path, text, bytes, encoding, mark };
}

/** The bytes of a new text in a file's own encoding. */
export function bytesOf({ text: old = '', bytes, encoding, mark }: TextFile, text: string): Buffer {
  const encoded = encode(text, encoding);
  const isFaithful = encode(old, encoding).equals(bytes.subarray(mark.length)) && decode(encoded, encoding) === text;
  if (!isFaithful)
    throw new FileError(`cannot be written: some of it is not valid ${encoding} and would be lost; save it as UTF-8`);
  return Buffer.concat([mark, encoded]);
}

/** write-file-atomic is not used: it takes a short write for a whole one, and on a full disk would leave half a file. */
function replace(target: string, bytes: Buffer): void {
  const { mode, uid, gid } = fs.statSync(target);
  // A rename needs only the folder's permission, and would get round the file's own.
  if ((mode & 0o222) === 0) throw new FileError('cannot be written: it is read-only');
  fs.accessSync(target, fs.constants.W_OK);
  const temporary = join(dirname(target), `.${basename(target).slice(0, 50)}.${process.pid}.tmp`);
  const descriptor = fs.openSync(temporary, 'wx', 0o600);
  try {
    try {
      fs.writeFileSync(descriptor, bytes);
      if (process.getuid?.() === 0) fs.fchownSync(descriptor, uid, gid);
      fs.fchmodSync(descriptor, mode);
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    fs.renameSync(temporary, target);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
}

/** Replaces the file, or the one that it links to, whole or not at all. */
export function writeTextFile(file: TextFile, text: string): void {
  const bytes = bytesOf(file, text);
  try {
    const target = fs.realpathSync(file.path);
    if (!fs.statSync(target).isFile()) throw new FileError('cannot be written: it is not a regular file');
    if (!fs.readFileSync(target).equals(file.bytes)) throw new FileError('was not written: it changed while preal was working');
    replace(target, bytes);
  } catch (error) {
    throw explain('written', error);
  }
}
