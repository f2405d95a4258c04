/** A model as `.preal` text in each of the ways to write one: by matrices, by equations or by flows. */
import { formatRational } from '../algebra/format.js';
import * as M from '../algebra/matrix.js';
import { coefficientsIn, mapTerms, termsIn, undelayed } from '../algebra/quasi/terms.js';
import type { InDelay } from '../algebra/quasi/terms.js';
import * as Q from '../algebra/rational.js';
import type { Parametric } from '../engine/index.js';
import { isNumber, named, numberOf, subtract } from '../expression/build.js';
import { fromTerm, productOf, sumOf, termsOf } from '../expression/terms.js';
import { formatExpression } from '../expression/text.js';
import type { Expression, ExpressionMatrix } from '../expression/tree.js';
import { namedMatrices } from '../systems/state-space.js';
import type { AnySystem } from '../systems/state-space.js';
import { delayText } from './delays.js';
import type { Delays } from './delays.js';
import type { Names } from './report.js';
import { assignmentLines } from './source.js';

/** The matrices as they are to be written. */
export interface ModelEntries extends AnySystem<ExpressionMatrix> {
  readonly names?: Names;
}

/** The lines of one member. Members with the same `key` take each other's place. */
export interface MemberLines {
  readonly key: string;
  readonly lines: readonly string[];
}

export function layoutOf(system: AnySystem, parametric?: Parametric, names?: Names): ModelEntries {
  const all = namedMatrices(system);
  const family = (letter: string, matrices: InDelay<M.Matrix>): InDelay<ExpressionMatrix> =>
    mapTerms(matrices, (matrix, power): ExpressionMatrix => {
      const name = all.find((each) => each.letter === letter && each.power === power)?.name ?? '';
      return parametric?.matrices[name] ?? (power > 0n && !name ? [] : M.map(matrix, numberOf));
    });
  const { domain, E, A, B, C, D } = system;
  return {
    domain,
    E: E && (parametric?.matrices.E ?? M.map(E, numberOf)),
    A: family('A', A),
    B: family('B', B),
    C: undelayed(family('C', [C])),
    D: family('D', D),
    names,
  };
}

function isZero(entry: Expression | undefined): boolean {
  return !entry || isNumber(entry, Q.ZERO);
}

/** `entry` times a word that follows it. A number may stand right before a name, unless the two would read as one number. */
function timesWord(entry: Expression, word: string): string {
  const text = formatExpression(entry);
  if (!word) return text;
  if (text === '1' || text === '-1') return text.slice(0, -1) + word;
  if (entry.kind === 'negative' && entry.inner.kind === 'quotient') return `-${timesWord(entry.inner, word)}`;
  // The concentration is plasma/V, and not 1/V*plasma.
  if (entry.kind === 'quotient' && isNumber(entry.above, Q.ONE)) return formatExpression({ ...entry, above: named(word) });
  if (/^-?[\d.]+$/.test(text) && !/^e(?!xp\()/i.test(word)) return text + word;
  return `${entry.kind === 'sum' ? `(${text})` : text}*${word}`;
}

function joined(terms: readonly string[]): string {
  return terms.length === 0
    ? '0'
    : terms.reduce((sum, term) => (term[0] === '-' ? `${sum} - ${term.slice(1)}` : `${sum} + ${term}`));
}

function delayWord(layout: ModelEntries, power: bigint, delays: Delays = { names: [] }): string {
  if (power === 0n) return '';
  return layout.domain === 'discrete' ? `z^-${power}` : delayText(power, delays);
}

function entryText(layout: ModelEntries, family: InDelay<ExpressionMatrix>, i: number, j: number, delays?: Delays): string {
  return joined(
    termsIn(family).flatMap(({ power, coefficient: entries }) =>
      isZero(entries[i]?.[j]) ? [] : timesWord(entries[i][j], delayWord(layout, power, delays)),
    ),
  );
}

/** Delays stand inside the entries. With no states, D is all there is. */
export function asMatrices(layout: ModelEntries, delays?: Delays): MemberLines[] {
  const { E, A, B, C, D } = layout;
  const hasPorts = undelayed(D).length > 0;
  const families = { ...(E && { E: [E] }), A, ...(hasPorts && { B, C: [C], D }) };
  return Object.entries(families)
    .filter(([letter]) => letter === 'D' || undelayed(A).length > 0)
    .map(([letter, family]) => ({
      key: `${letter}0`,
      lines: assignmentLines(
        letter,
        M.map(undelayed(family), (_, i, j) => entryText(layout, family, i, j, delays)),
      ),
    }));
}

/** `isTaken` knows the names that are in use around the block. */
export function completeNames({ A, D, names }: ModelEntries, isTaken: (name: string) => boolean): Required<Names> {
  const given = new Set([names?.states, names?.inputs, names?.outputs].flat());
  const numbered = (first: string, count: number): string[] => {
    const all = (stem: string): string[] => Array.from({ length: count }, (_, k) => (count > 1 ? `${stem}${k + 1}` : stem));
    let stem = first;
    while (all(stem).some((name) => given.has(name) || isTaken(name))) stem += '_';
    return all(stem);
  };
  return {
    states: names?.states ?? numbered('x', undelayed(A).length),
    inputs: names?.inputs ?? numbered('u', M.width(undelayed(D))),
    outputs: names?.outputs ?? numbered('y', undelayed(D).length),
  };
}

/** A row of A x + B u, or of C x + D u. */
function rightSide(
  layout: ModelEntries,
  side: 'states' | 'outputs',
  row: number,
  names: Required<Names>,
  delays?: Delays,
): string {
  const signal = (name: string, power: bigint): string => {
    if (layout.domain === 'discrete') return `${name}(k${power > 0n ? ` - ${power}` : ''})`;
    if (power === 0n) return name;
    const word = delayWord(layout, power, delays);
    if (!delays?.length) return `${word}*${name}`;
    const isNamed = delays.names.some((each) => each.name === word);
    const typed = isNamed ? undefined : delays.typed?.[`${power}`];
    if (typed) return `${name}(${formatExpression(subtract(named('t'), typed))})`;
    return `${name}(t - ${isNamed ? word : formatRational(Q.mul(delays.length, Q.of(power)))})`;
  };
  const terms = (family: InDelay<ExpressionMatrix>, signals: readonly string[]): string[] =>
    termsIn(family).flatMap(({ power, coefficient: entries }) =>
      (entries[row] ?? []).flatMap((entry, j) => (isZero(entry) ? [] : timesWord(entry, signal(signals[j], power)))),
    );
  const [ofStates, ofInputs] = side === 'states' ? [layout.A, layout.B] : [[layout.C], layout.D];
  return joined([...terms(ofStates, names.states), ...terms(ofInputs, names.inputs)]);
}

function line(key: string, text: string): MemberLines {
  return { key, lines: [text] };
}

function aroundStates(
  layout: ModelEntries,
  names: Required<Names>,
  middle: readonly MemberLines[],
  delays?: Delays,
): MemberLines[] {
  const outputs = names.outputs.map((name, i) =>
    line(`output ${name}`, `output ${name} = ${rightSide(layout, 'outputs', i, names, delays)}`),
  );
  return [line('input', `input ${names.inputs.join(', ')}`), ...middle, ...outputs];
}

export function asEquations(layout: ModelEntries, names: Required<Names>, delays?: Delays): MemberLines[] {
  const next = layout.domain === 'discrete' ? '(k + 1)' : "'";
  const equations = names.states.map((name, i) =>
    line(`state ${name}`, `${name}${next} = ${rightSide(layout, 'states', i, names, delays)}`),
  );
  return aroundStates(layout, names, equations, delays);
}

/** Undefined where a rate would be negative, because a state creates what it passes on or takes from another. */
export function asFlows(layout: ModelEntries, names: Required<Names>, delays?: Delays): MemberLines[] | undefined {
  const { domain, A, B } = layout;
  const { states, inputs } = names;
  const [rates, linked] = [[] as Expression[], new Set<string>()];
  const flow = (from: string, to: string, rate: string): MemberLines => {
    linked.add(from).add(to);
    return line(`flow ${from} ${to}`, `${from} -> ${to} = ${rate}`);
  };
  const flows = (from: string, j: number, family: InDelay<ExpressionMatrix>): MemberLines[] =>
    states.flatMap((to, i) => {
      // What a state keeps is no flow, but what comes back to it later is.
      const own = mapTerms(family, (entries, power) => [
        [family === A && i === j && power === 0n ? numberOf(Q.ZERO) : entries[i]?.[j]],
      ]);
      const parts = coefficientsIn(own)
        .flat(2)
        .filter((entry) => !isZero(entry));
      rates.push(...parts);
      return parts.length > 0 ? flow(from, to, entryText(layout, own, 0, 0, delays)) : [];
    });
  const loss = (from: string, j: number): MemberLines[] => {
    const column = coefficientsIn(A).flatMap((entries) => entries.map((row) => productOf([numberOf(Q.MINUS_ONE), row[j]])));
    const rate = sumOf([numberOf(domain === 'discrete' ? Q.ONE : Q.ZERO), ...column]);
    rates.push(rate);
    return isZero(rate) ? [] : [flow(from, 'out', formatExpression(rate))];
  };
  const all = [
    ...inputs.flatMap((from, j) => flows(from, j, B)),
    ...states.flatMap((from, j) => [...flows(from, j, A), ...loss(from, j)]),
  ];
  const isNegative = (rate: Expression): boolean => termsOf([rate]).some((term) => formatExpression(fromTerm(term))[0] === '-');

  const isWhole = states.every((name) => linked.has(name)) && !states.includes('out');
  return isWhole && !rates.some(isNegative) ? aroundStates(layout, names, all, delays) : undefined;
}
