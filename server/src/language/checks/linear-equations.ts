/** One equation between an input and an output, such as `y'' + 3y' + 2y = u`, and its transfer in the coefficients as typed. */
import { NAME } from '../lexing/scanner.js';
import type { Lexeme } from '../lexing/scanner.js';
import { depthChange, isUndeclared } from './unparsed.js';

export interface EquationTransfer {
  readonly domain: 'continuous' | 'discrete';
  readonly input: string;
  readonly output: string;
  readonly transfer: string;
}

interface Term {
  readonly isNegative: boolean;
  readonly coefficient: string;
  readonly signal: string;
  /** The order of its derivative. */
  readonly order: number;
  /** The k and the `-1` of `y(k - 1)`. */
  readonly time?: string;
  readonly shift: string;
}

const AT_TIME = String.raw`(?: [(\[] (?<time>[knit])(?<shift> [+-] \S+)? [)\]])?$`;
/** These match lexemes with a space between each two. A superscript has become ^ and its number. */
const SIGNALS = [
  String.raw`^d(?<signal>${NAME}) / dt${AT_TIME}`,
  String.raw`^d \^ (?<order>\d) (?<signal>${NAME}) / dt \^ \k<order>${AT_TIME}`,
  String.raw`^(?<signal>${NAME})(?<primes>(?: ')*)${AT_TIME}`,
];

function spaced(lexemes: readonly Lexeme[]): string {
  return lexemes.map(({ kind, text }) => (kind === 'suffix' && text !== "'" ? `^ ${text}` : text)).join(' ');
}

/** Each part but perhaps the first starts with its sign. */
function summands(side: readonly Lexeme[]): Lexeme[][] {
  const parts: Lexeme[][] = [];
  let depth = 0;
  side.forEach((lexeme, k) => {
    if (k === 0 || (depth === 0 && lexeme.kind === 'sign' && side[k - 1].kind !== 'operator')) parts.push([]);
    parts[parts.length - 1].push(lexeme);
    depth += depthChange(lexeme);
  });
  return parts;
}

/** The signal is the one name that has no meaning, and must be the last factor. */
function termIn(text: string, part: readonly Lexeme[], declared: ReadonlySet<string>): Term | undefined {
  const factors = part[0].kind === 'sign' ? part.slice(1) : part;
  const at = factors.findIndex((factor) => isUndeclared(factor, declared));
  const groups =
    at < 0 ? undefined : SIGNALS.map((each) => new RegExp(each, 'u').exec(spaced(factors.slice(at)))).find(Boolean)?.groups;
  const before = factors.slice(0, factors[at - 1]?.text === '*' ? at - 1 : at);
  const last = before.at(-1);
  if (!groups || ['s', 'z', 't'].includes(groups.signal) || last?.kind === 'operator' || last?.kind === 'sign') return undefined;
  return {
    isNegative: part[0].text === '-',
    coefficient: last ? text.slice(before[0].start, last.end) : '',
    signal: groups.signal,
    order: groups.primes === undefined ? Number(groups.order ?? 1) : groups.primes.length / 2,
    time: groups.time,
    shift: groups.shift?.replaceAll(' ', '') ?? '',
  };
}

/** What a term becomes under the Laplace or the z-transform. */
function transformed({ coefficient, order, shift }: Term, isContinuous: boolean): string {
  const power = isContinuous ? String(order) : shift.replace('+', '') || '0';
  const variable = isContinuous ? 's' : 'z';
  const factors = [
    ...(power === '0' ? [] : [power === '1' ? variable : `${variable}^${power}`]),
    ...(isContinuous && shift ? [`exp(${shift}*s)`] : []),
  ].join('*');
  if (!coefficient || !factors) return coefficient || factors || '1';
  return `${coefficient}${/^[\d.]+$/.test(coefficient) ? '' : '*'}${factors}`;
}

/** `declared` holds the names that have a meaning. The signals start at rest, as for any transfer. */
export function transferOfEquation(
  text: string,
  sides: readonly (readonly Lexeme[])[],
  declared: ReadonlySet<string>,
): EquationTransfer | undefined {
  const read = sides.map((side) => summands(side).map((part) => termIn(text, part, declared)));
  const [left, right] = read.map((side) => side.filter((term) => term !== undefined));
  const terms = [...left, ...right];
  // One first derivative, or one step, alone on the left is an equation of the language.
  const isPlain = left.length === 1 && left[0].order < 2 && !left[0].coefficient;
  if (left.length === 0 || terms.length < read.flat().length || isPlain) return undefined;
  // A comment within the equation would be lost.
  if (/[%#]|\/[/*]/.test(text.slice(sides[0][0].start, sides[1].at(-1)?.end))) return undefined;
  const [output, input, third] = new Set(terms.map(({ signal }) => signal));
  const isContinuous = terms.some(({ order }) => order > 0);
  const fits = ({ time, shift }: Term): boolean =>
    isContinuous ? (time ?? 't') === 't' && !shift.startsWith('+') : time !== undefined && time !== 't' && time === left[0].time;
  if (!input || third || !terms.every(fits) || left.some(({ signal }) => signal !== output)) return undefined;
  const sum = (own: readonly Term[], moved: readonly Term[]): string => {
    const signed = [...own, ...moved.map((term) => ({ ...term, isNegative: !term.isNegative }))];
    const parts = signed.map((term) => `${term.isNegative ? '-' : '+'} ${transformed(term, isContinuous)}`);
    return parts.join(' ').replace(/^\+ |^(-) /, '$1');
  };
  const [forcing, feedback] = [input, output].map((name) => right.filter(({ signal }) => signal === name));
  const numerator = forcing.length > 1 ? `(${sum(forcing, [])})` : sum(forcing, []);
  return { domain: isContinuous ? 'continuous' : 'discrete', input, output, transfer: `${numerator}/(${sum(left, feedback)})` };
}
