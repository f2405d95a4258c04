/** A thousand flows make a matrix of a million entries. A file may hold many such, so only their nonzero entries are kept. */
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';

/** Below this many entries, the zeros take less memory than the syntax of the model. */
const LEAST_ENTRIES = 10_000;
/** A check has a system and a body in hand, each also as it was written. Fewer would unpack them at each access. */
const MOST_UNPACKED = 6;

/** A row with a larger share of entries that are not 0 saves too little by being packed. */
const DENSE_SHARE = 0.25;

type Unpack = () => unknown;

/** The last used comes first. */
const unpacked: { readonly unpack: Unpack; readonly data: unknown }[] = [];

function isRational(data: unknown): data is Rational {
  return typeof data === 'object' && data !== null && 'n' in data;
}

// Each closure is made in a function of its own, since those of one function would share the dense data.
function whole(data: unknown): Unpack {
  return () => data;
}

function sparseRow(length: number, places: readonly number[], entries: readonly unknown[]): Unpack {
  return () => {
    const row = new Array<unknown>(length).fill(Q.ZERO);
    places.forEach((place, k) => (row[place] = entries[k]));
    return row;
  };
}

function joined(parts: readonly Unpack[], keys?: readonly string[]): Unpack {
  return () => (keys ? Object.fromEntries(keys.map((key, k) => [key, parts[k]()])) : parts.map((part) => part()));
}

function pack(data: unknown): Unpack {
  if (typeof data !== 'object' || data === null || isRational(data)) return whole(data);
  if (!Array.isArray(data)) return joined(Object.values(data).map(pack), Object.keys(data));
  if (!data.some(isRational)) return joined(data.map(pack));
  const places = [];
  for (let k = 0; k < data.length; k++) if (data[k].n !== 0n) places.push(k);
  return places.length > DENSE_SHARE * data.length
    ? whole(data)
    : sparseRow(
        data.length,
        places,
        places.map((k) => data[k]),
      );
}

function use(unpack: Unpack, known?: unknown): unknown {
  if (unpacked[0]?.unpack === unpack) return unpacked[0].data;
  const at = unpacked.findIndex((each) => each.unpack === unpack);
  unpacked.unshift(at < 0 ? { unpack, data: known ?? unpack() } : unpacked.splice(at, 1)[0]);
  unpacked.splice(MOST_UNPACKED);
  return unpacked[0].data;
}

function getter(unpack: Unpack, key: string): PropertyDescriptor {
  return { enumerable: true, get: () => (use(unpack) as Record<string, unknown>)[key] };
}

/** Plain data with matrices of about so many `entries`, as an equal object that makes them dense only while they are in use. */
export function packed<T extends object>(data: T, entries: number): T {
  if (entries < LEAST_ENTRIES) return data;
  const unpack = pack(data);
  use(unpack, data);
  return Object.defineProperties({} as T, Object.fromEntries(Object.keys(data).map((key) => [key, getter(unpack, key)])));
}
