/** From equations or flows to the entries of A, B, C and D. */
import * as P from '../../algebra/polynomial.js';
import { coefficientsIn } from '../../algebra/quasi/terms.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import { isSingle, sizeOf } from '../../expression/matrices.js';
import type { Names } from '../../render/report.js';
import type { Letter } from '../../systems/state-space.js';
import type { Entry } from '../../systems/transfer.js';
import { refuse } from '../diagnostic.js';
import type { Span } from '../diagnostic.js';
import type { Block, Equation, Flow } from '../generated/ast.js';
import { domainOf, membersOf, spanOf } from '../nodes.js';
import { inputsIn, isSignal, nameOfDeclaration, OUTSIDE, statesIn } from '../scoping/signals.js';
import type { Signal } from '../scoping/signals.js';
import { evaluate } from '../values/evaluate.js';
import type { Surroundings } from '../values/evaluate.js';
import { lower, placed } from '../values/lower.js';
import type { Tree } from '../values/lower.js';
import * as V from '../values/operations.js';
import { isNumber } from '../values/scalar.js';
import { deadTimeOf, lifted, operatorsAt, refuseDeadTime } from '../values/symbolic.js';
import type { Sums, Product, SymbolicReader } from '../values/symbolic.js';
import { besideDeclared, delayValue } from '../values/units.js';
import { asNumber, checkSize, describe, markRounded, ofNumber } from '../values/value.js';
import type { Value } from '../values/value.js';
import { LinearReader, oneAt, shiftsIn } from './linear.js';
import type { LinearTerm } from './linear.js';
import { impliedIn, INITIAL, initialsIn } from './ports.js';

/** What one term or flow adds to an entry, as it was typed. */
export interface EquationTerm extends Entry, LinearTerm {
  readonly letter: Letter;
  /** The steps by which the left side of a discrete equation lies past x(k + 1). */
  readonly ahead?: Rational;
  /** The source of a flow loses at once what arrives with a delay. */
  readonly isLoss?: boolean;
}

/** The same, worked out. */
export interface Contribution extends Entry {
  readonly letter: Letter;
  readonly parts: readonly Product[];
  readonly span: Span;
}

export interface BlockEquations {
  readonly names: Required<Names>;
  readonly contributions: readonly Contribution[];
  /** For each state, where the last input stands for initial values. */
  readonly initial?: readonly (readonly Product[])[];
}

interface Terms {
  readonly names: Required<Names>;
  readonly terms: EquationTerm[];
  /** By the place of the state. */
  readonly initials: ReadonlyMap<number, Tree>;
}

function aheadOf({ step, sign, index, primes }: Equation): Rational | undefined {
  return index && primes.length === 0 ? Q.sub(Q.parse(`${sign ?? ''}${step ?? 0}`), Q.ONE) : undefined;
}

/** The terms of the input that stands for the initial values: see systems/initial-values.ts. */
function initialTerms(block: Block, terms: readonly EquationTerm[], initials: Terms['initials'], column: number): EquationTerm[] {
  const states = statesIn(block);
  if (domainOf(block) === 'continuous')
    return [...initials].map(([row, coefficient]) => ({
      letter: 'B',
      row,
      column,
      signal: states[row],
      times: [],
      isNegative: false,
      coefficient,
      span: coefficient.outer,
    }));
  return terms.flatMap((term): EquationTerm[] => {
    const { letter, coefficient: gain, ahead, span } = term;
    if (ahead && Q.sign(ahead) > 0)
      refuse(
        'wrong-variable',
        span,
        'Values at step 0 cannot start an equation for a step after k + 1. Add a state for each step.',
      );
    const value = 'AC'.includes(letter) ? initials.get(term.column) : undefined;
    if (!value) return [];
    const coefficient = gain ? placed({ kind: 'product', parts: [gain, value] }, span) : value;
    return [{ ...term, letter: letter === 'A' ? 'B' : 'D', column, coefficient }];
  });
}

export function termsIn(block: Block): Terms {
  const [states, inputs, outputs] = [statesIn(block), inputsIn(block), membersOf(block, 'Output')];
  checkSize(Math.max(states.length, outputs.length), Math.max(states.length, inputs.length), spanOf(block));
  const places = new Map<Signal, number>([...states.entries(), ...inputs.entries()].map(([k, signal]) => [signal, k]));
  const terms: EquationTerm[] = [];
  const add = (letters: 'AB' | 'CD', row: number, term: LinearTerm, { ahead, isLoss }: Partial<EquationTerm> = {}): void => {
    const { signal, times, isNegative, coefficient, span } = term;
    const column =
      places.get(signal) ??
      refuse('unknown-name', span, `${nameOfDeclaration(signal)} belongs to the system. Declare it in this block too.`);
    const letter = letters[signal.$type === 'Input' ? 1 : 0] as Letter;
    terms.push({ letter, row, column, signal, times, isNegative, coefficient, span, ahead, isLoss });
  };
  const addFlow = ({ from, to, value }: Flow): void => {
    const [signal, sink] = [from.signal.ref, to.signal.$refText === OUTSIDE ? undefined : to.signal.ref];
    if (!isSignal(signal)) return;
    const flow = { signal, coefficient: lower(value), times: [], isNegative: false, span: spanOf(value) };
    if (isSignal(sink)) add('AB', places.get(sink) ?? 0, flow);
    if (signal.$type !== 'Input') add('AB', places.get(signal) ?? 0, { ...flow, isNegative: true }, { isLoss: true });
  };
  const linear = new LinearReader(lower);
  states.forEach((signal, row) => {
    if (signal.$type === 'Equation')
      linear.terms(signal.value).forEach((term) => add('AB', row, term, { ahead: aheadOf(signal) }));
    // In discrete time, what does not flow out stays.
    else if (domainOf(signal) === 'discrete') add('AB', row, { signal, times: [], isNegative: false, span: spanOf(signal) });
  });
  membersOf(block, 'Flow').forEach(addFlow);
  outputs.forEach((output, row) => linear.terms(output.value).forEach((term) => add('CD', row, term)));
  const implied = impliedIn(block);
  for (const letter of [...(implied.inputs ? 'B' : ''), ...(implied.outputs ? 'C' : '')] as Letter[])
    states.forEach((signal, k) =>
      terms.push({ letter, row: k, column: k, signal, times: [], isNegative: false, span: spanOf(signal) }),
    );
  const initials = new Map(initialsIn(block).map(({ state, value }) => [places.get(state.ref as Signal) ?? 0, lower(value)]));
  const [stateNames, inputNames, outputNames] = [states, inputs, outputs].map((list) => list.map(nameOfDeclaration));
  return {
    names: {
      states: stateNames,
      inputs: implied.inputs ? stateNames : initials.size > 0 ? [...inputNames, INITIAL] : inputNames,
      outputs: implied.outputs ? stateNames : outputNames,
    },
    terms: initials.size > 0 ? [...terms, ...initialTerms(block, terms, initials, inputs.length)] : terms,
    initials,
  };
}

/** The delay of a term, from arguments such as `t - 2`. In `t - tau`, a delay's name stands for its length. */
function delayOf(around: Surroundings, { times: instants, ahead = Q.ZERO, span }: EquationTerm): Value {
  const [named, all]: Value[][] = [[], []];
  let lag = ahead;
  for (const shifts of instants.map(shiftsIn)) {
    for (const shift of shifts) {
      const isNamed = shifts.length === 1 && shift.kind === 'negative' && shift.inner.declaration?.$type === 'Delay';
      const value = evaluate(around, isNamed ? shift.inner : shift);
      if (isNamed) named.push(value);
      else
        lag = Q.sub(
          lag,
          asNumber(value) ?? refuse('wrong-variable', shift.outer, `A shift in time must be a number, not ${describe(value)}.`),
        );
      all.push(value);
    }
  }
  const isDiscrete = around.domain === 'discrete';
  if (Q.isNegative(lag)) {
    const advice = isDiscrete
      ? ' The next state follows from the present and the past, as in x(k + 1) = 0.5x(k) + u(k). An output is written as "output y(k) = …".'
      : '';
    refuse('wrong-variable', span, `This term reads a value that is still to come.${advice}`);
  }
  if (isDiscrete && !Q.isInteger(lag)) refuse('wrong-variable', span, 'In discrete time a shift is a whole number of steps.');
  const own = Q.isZero(lag)
    ? ofNumber(Q.ONE)
    : besideDeclared(delayValue(around.domain, { name: 'w', length: lag }, span), around.unit, span);
  return named.reduce((a, b) => V.multiply(a, b, span), markRounded(own, all));
}

/** The delay of u(t - lag), where lag is an unknown. */
function unknownDelayOf(reader: SymbolicReader, { times: instants, signal, ahead }: EquationTerm): Sums | undefined {
  const shifts = instants.flatMap(shiftsIn);
  const shift = shifts.find((each) => reader.holdsUnknown(each));
  if (!shift) return undefined;
  const unknown = shifts.length === 1 && shift.kind === 'negative' ? shift.inner.declaration : undefined;
  const isOnInput = signal.$type === 'Input' && !ahead && reader.around.domain === 'continuous';
  return unknown?.$type === 'Unknown' && isOnInput
    ? deadTimeOf(unknown.name)
    : refuseDeadTime((shift.kind === 'negative' ? shift.inner : shift).outer);
}

function undelayed({ value, symbols }: Product, span: Span): Product {
  const [[entry]] = value.rows;
  if (isNumber(entry)) return { value, symbols };
  const [above, below] = [entry.numerator, entry.denominator].map((part) =>
    Q.sum(coefficientsIn(part).map((c) => P.evaluate(c, Q.ONE))),
  );
  if (Q.isZero(below)) refuse('wrong-variable', span, 'A rate must be a number, perhaps times a delay.');
  return { value: markRounded(ofNumber(Q.div(above, below)), [value]), symbols };
}

function readInitial(reader: SymbolicReader, tree: Tree): readonly Product[] {
  const grid = reader.read(tree);
  if (!isSingle(grid)) refuse('dimension', tree.outer, `An initial value is a number, and this is a ${sizeOf(grid)} matrix.`);
  if (grid[0][0].some(({ value, deadTime }) => deadTime || !asNumber(value)))
    refuse(
      'wrong-variable',
      tree.outer,
      'An initial value is a number. For a dose that comes later, declare an input and delay that.',
    );
  return grid[0][0];
}

export function readEquations(reader: SymbolicReader, block: Block): BlockEquations {
  const { names, terms, initials } = termsIn(block);
  const values = new Map([...initials].map(([state, tree]) => [state, readInitial(reader, tree)]));
  const contributions = terms.map((term): Contribution => {
    const { letter, row, column, span, coefficient = oneAt(span) } = term;
    const [gain, operators] = [reader.read(coefficient), operatorsAt(span)];
    if (!isSingle(gain)) refuse('dimension', span, `This has a ${sizeOf(gain)} matrix where a number must be.`);
    const delayed =
      term.times.length > 0 || term.ahead
        ? operators.multiply(gain, unknownDelayOf(reader, term) ?? lifted(delayOf(reader.around, term)))
        : gain;
    const [[parts]] = term.isNegative ? operators.negate(delayed) : delayed;
    return { letter, row, column, span, parts: term.isLoss ? parts.map((part) => undelayed(part, span)) : parts };
  });
  return { names, contributions, initial: values.size > 0 ? names.states.map((_, k) => values.get(k) ?? []) : undefined };
}

export function shapeOf(letter: Letter, { states, inputs, outputs }: Required<Names>): [rows: number, columns: number] {
  return [('AB'.includes(letter) ? states : outputs).length, ('AC'.includes(letter) ? states : inputs).length];
}
