/** Results as `.preal` text. It is exact, and reads back as the same values. */
import { formatRational, formatRounded } from '../algebra/format.js';
import * as M from '../algebra/matrix.js';
import type { Matrix } from '../algebra/matrix.js';
import * as Q from '../algebra/rational.js';
import type { Rational } from '../algebra/rational.js';
import { OPTIONS } from '../engine/index.js';
import type { OptionName, Options, Request } from '../engine/index.js';
import { matrixLines, WIDEST_COLUMN } from './columns.js';

/** The lines of `name = [...]`. A short column stands on one line. */
export function assignmentLines(name: string, cells: readonly (readonly string[])[]): string[] {
  const flat = M.width(cells) <= 1 ? cells.join('; ') : undefined;
  return flat !== undefined && flat.length <= WIDEST_COLUMN ? [`${name} = [${flat}]`] : matrixLines(name, cells);
}

export function delayLine(name: string, length?: Rational): string {
  return length ? `delay ${name} = ${formatRational(length)}` : `delay ${name}`;
}

/** As it stands after a `^`. */
export function formatExponent(exponent: Rational): string {
  const text = formatRational(exponent);
  return text.includes('/') ? `(${text})` : text;
}

/** A smaller share is hard to read in percent: 1e-9 would be 1e-7%. */
const LEAST_IN_PERCENT = Q.parse('1e-5');
/** A tolerance is seldom typed with more. */
const SHARE_DIGITS = 3;

export function formatShare(share: Rational): string {
  const isTiny = Q.compare(share, LEAST_IN_PERCENT) < 0;
  return formatRounded(isTiny ? share : Q.mul(share, Q.of(100)), SHARE_DIGITS) + (isTiny ? '' : '%');
}

export function inlineMatrix(matrix: Matrix): string {
  return `[${matrix.map((row) => row.map((entry) => formatRational(entry)).join(', ')).join('; ')}]`;
}

function formatOption(name: OptionName, options: Options): string {
  const value = options[name];
  switch (OPTIONS[name].value) {
    case 'flag':
      return name;
    case 'vector':
      return `${name} = ${inlineMatrix([value as M.Vector])}`;
    case 'monomial':
      return `${name} = ${inlineMatrix(value as Matrix)}`;
    case 'tolerance':
      return `${name} = ${formatRational(value as Rational)}`;
    default:
      return `${name} = ${value as string | number}`;
  }
}

/** ` as FORM with OPTIONS`, without the parts that say nothing. `spell` may keep an option as the user wrote it. */
export function formatRequest({ form, options }: Request, spell?: (name: OptionName) => string | undefined): string {
  const names = (Object.keys(options) as OptionName[]).filter((name) => options[name] !== undefined && options[name] !== false);
  const written = names.map((name) => spell?.(name) ?? formatOption(name, options));
  return `${form === 'general' ? '' : ` as ${form}`}${written.length > 0 ? ` with ${written.join(', ')}` : ''}`;
}

export interface Traits {
  readonly order: number;
  /** Only where it is proven. */
  readonly minimal?: boolean;
  readonly stable?: boolean;
  readonly rounded?: boolean;
  readonly improper?: boolean;
  readonly improving?: boolean;
}

/** None where it is not decided. */
export function stabilityWords(stable: boolean | undefined): string[] {
  return stable === undefined ? [] : [stable ? 'stable' : 'not stable'];
}

/** As in `order 3`, `minimal`, `stable`. */
export function traitWords({ order, minimal, stable, rounded, improper, improving }: Traits): string[] {
  return [
    ...(improper ? ['improper'] : []),
    `order ${order}`,
    ...(minimal ? ['minimal'] : []),
    ...stabilityWords(stable),
    ...(rounded ? ['rounded'] : []),
    ...(improving ? ['still improving'] : []),
  ];
}
