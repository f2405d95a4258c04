/** Short keys that are equal for equal values, however they were typed. */
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';

const digests = new WeakMap<object, string>();

/** A table of typed numbers has few different ones, and equal ones are one object. */
const MOST_REMEMBERED = 4096;

/** In a longer row, a run of zeros is written as its length, which keeps the key of a sparse matrix cheap. */
const SHORT_ROW = 64;

function serializeRow(list: readonly unknown[], numbers: Map<unknown, string>): string {
  if (list.length <= SHORT_ROW) return `[${list.map((entry) => numbers.get(entry) ?? serialize(entry, numbers)).join()}]`;
  const parts: string[] = [];
  for (let k = 0; k < list.length;) {
    const from = k;
    while (k < list.length && (list[k] as { n?: unknown } | undefined)?.n === 0n) k++;
    if (k > from) parts.push(`0*${k - from}`);
    else parts.push(numbers.get(list[k++]) ?? serialize(list[from], numbers));
  }
  return `[${parts.join()}]`;
}

function serialize(data: unknown, numbers: Map<unknown, string>): string {
  if (typeof data !== 'object' || data === null) return typeof data === 'bigint' ? data.toString(16) : JSON.stringify(data);
  if (Array.isArray(data))
    return Array.isArray(data[0]) ? `[${data.map((row) => serialize(row, numbers)).join()}]` : serializeRow(data, numbers);
  if ('n' in data && 'd' in data) {
    const text = `${serialize(data.n, numbers)}/${serialize(data.d, numbers)}`;
    if (numbers.size < MOST_REMEMBERED) numbers.set(data, text);
    return text;
  }
  const entries = Object.entries(data).filter(([, value]) => value !== undefined);
  return `{${entries
    .map(([key, value]) => `${key}:${serialize(value, numbers)}`)
    .sort()
    .join()}}`;
}

/** A text up to this length is its own key. Hashing took an eighth of the time to check a body of 40 states. */
const LONGEST_UNHASHED = 16_000;

function shortened(text: string): string {
  return text.length <= LONGEST_UNHASHED ? `<${text}>` : `#${bytesToHex(sha256(utf8ToBytes(text)))}`;
}

/** Of plain data that never changes. */
export function digestOf(data: object): string {
  let digest = digests.get(data);
  if (!digest) {
    const numbers = new Map<unknown, string>();
    const parts = (Array.isArray(data) ? data : [data]).map((part) => shortened(serialize(part, numbers)));
    digests.set(data, (digest = shortened(parts.join(';'))));
  }
  return digest;
}

/** Roughly the bytes that plain data takes, to bound a cache by. */
export function weightOf(data: unknown): number {
  if (typeof data === 'bigint') return data < 2n ** 64n && data > -(2n ** 64n) ? 24 : 24 + data.toString(16).length / 2;
  if (typeof data === 'string') return 24 + 2 * data.length;
  if (typeof data !== 'object' || data === null) return 8;
  let weight = 32;
  for (const part of Array.isArray(data) ? data : Object.values(data)) weight += weightOf(part);
  return Math.ceil(weight);
}
