/** The functions that make and connect systems, in MATLAB, python-control, SciPy and R's control package. */
import { blockDiagonal, product, sum } from '../model/arithmetic.js';
import * as f from '../model/formula.js';
import type { Expression } from '../../expression/tree.js';
import { asSystem, CONTINUOUS, delayed, factored, feedback, ratio, stateSpace, variableOf } from '../model/systems.js';
import type { DelayKind } from '../model/systems.js';
import {
  concatenate,
  entriesOf,
  gridOf,
  isCurve,
  numberOf,
  numbersOf,
  quantityOf,
  rowOf,
  scalar,
  writtenOut,
} from '../model/value.js';
import type { Quantity, Time, CodeValue } from '../model/value.js';
import { refuse } from '../refusal.js';
import { allArgumentsOf, argumentsOf, labelsOf } from './call.js';
import type { Call, Functions } from './call.js';

const DELAYS: ReadonlyMap<string, DelayKind> = new Map([
  ['inputdelay', 'input'],
  ['outputdelay', 'output'],
  ['iodelay', 'entry'],
  ['iodelaymatrix', 'entry'],
]);
/** The properties that change no number. */
export const LABEL = /^((input|output|state)(names?|units?|s)|(in|out|st)name|name|notes|timeunit|display_format)$/i;
const UNSAMPLED: Time = { variable: 'z' };

interface Maker {
  readonly parameters: readonly string[];
  readonly make: (parts: readonly CodeValue[], time: Time, isRising: boolean) => Quantity;
}

function timeOf(sample: CodeValue | undefined, otherwise: Time): Time {
  if (!sample) return otherwise;
  if (sample.kind === 'constant') return sample.name === 'true' ? UNSAMPLED : sample.name === 'none' ? otherwise : CONTINUOUS;
  if (numbersOf(sample).rows === 0) return UNSAMPLED;
  const formula = numberOf(sample);
  const length = f.estimate(formula);
  if (length === 0) return CONTINUOUS;
  if (length === -1) return UNSAMPLED;
  return length < 0 ? refuse('A sample time must be positive.') : { variable: 'z', sample: formula };
}

/** A value for each output and input: a cell array, python-control's lists of lists, or SciPy's row for each output. */
function channelsOf(value: CodeValue, isScipy: boolean): readonly (readonly CodeValue[])[] | undefined {
  if (value.kind === 'cells') return value.rows;
  const isRow = (row: CodeValue): boolean =>
    row.kind === 'list' &&
    row.items.length > 0 &&
    row.items.every((item) => item.kind === 'list' || (item.kind === 'quantity' && item.style === 'vector'));
  if (value.kind === 'list' && value.items.length > 0 && value.items.every(isRow))
    return value.items.map((row) => (row.kind === 'list' ? row.items : []));
  const table =
    value.kind === 'quantity' || (value.kind === 'list' && value.items[0]?.kind === 'list') ? numbersOf(value) : undefined;
  if (!table || table.rows <= 1 || table.style === 'matrix') return undefined;
  return isScipy ? gridOf(table).map((row) => [rowOf(row, 'vector')]) : refuse('Give the coefficients as a flat list.');
}

function byChannel(
  parts: readonly CodeValue[],
  entry: (parts: CodeValue[], i: number, j: number) => Expression,
  isScipy = false,
): Quantity {
  const tables = parts.map((part) => channelsOf(part, isScipy));
  const [first = [[parts[0]]]] = tables.filter((table) => table !== undefined);
  const fits = (table: readonly (readonly CodeValue[])[]): boolean =>
    table.length === first.length && table.every((row) => row.length === first[0].length);
  if (first.length === 0 || !tables.every((table) => !table || fits(table)))
    refuse('These tables must have one entry for each output and input.');
  return writtenOut(first.length, first[0].length, 'matrix', (i, j) =>
    entry(
      parts.map((part, k) => tables[k]?.[i][j] ?? part),
      i,
      j,
    ),
  );
}

const transfer = (isScipy: boolean): Maker => ({
  parameters: ['num', 'den'],
  make: (parts, time, isRising) => byChannel(parts, ([num, den]) => ratio(num, den, time, isRising), isScipy),
});

const ROOTS: Maker = {
  parameters: ['zeros|zero', 'poles|pole', 'gain'],
  make: ([zeros, poles, gain], time) => {
    const gains = numbersOf(gain);
    const system = byChannel([zeros, poles], (roots, i, j) => {
      if (i >= gains.rows || j >= gains.columns) refuse('There must be a gain for each output and input.');
      return factored(roots[0], roots[1], scalar(gains.entry(i, j)), time);
    });
    return system.rows * system.columns === gains.rows * gains.columns
      ? system
      : refuse('There must be a gain for each output and input.');
  },
};

const matrices = (...parameters: string[]): Maker => ({
  parameters,
  make: (parts, time) => {
    const [A, B, C, D, E] = parts.map(numbersOf);
    return stateSpace({ A, B, C, D, E: E?.rows ? E : undefined }, time);
  },
});
const MATRICES = matrices('A', 'B', 'C', 'D');

/** MATLAB gives properties as pairs of a name and a value. */
export function propertiesIn(values: readonly CodeValue[]): [string, CodeValue][] {
  return values.flatMap((name, k): [string, CodeValue][] => {
    if (k % 2 === 1) return [];
    return name.kind === 'text' && values[k + 1]
      ? [[name.text, values[k + 1]]]
      : refuse('Each property needs a name and a value.');
  });
}

/** The pairs stand after the other arguments. */
function withPairsNamed(call: Call): Call {
  const { dialect, values, options } = call;
  const first = values.findIndex((value, k) => k > 0 && value.kind === 'text');
  if (dialect !== 'matlab' || first < 0) return call;
  return { ...call, values: values.slice(0, first), options: new Map([...options, ...propertiesIn(values.slice(first))]) };
}

function variable(name: string, sample: CodeValue | undefined): Quantity {
  const time = timeOf(sample, name === 'z' ? UNSAMPLED : CONTINUOUS);
  return time.variable === name ? asSystem(variableOf(time), time) : refuse(`The variable ${name} cannot be translated here.`);
}

/** The system that the results of one conversion stand for, if these values are all of them in order. */
function wholeOf(values: readonly CodeValue[]): ((time: Time) => Quantity) | undefined {
  const [first] = values;
  if (first.kind !== 'part' || first.count !== values.length) return undefined;
  return values.every((value, k) => value.kind === 'part' && value.whole === first.whole && value.index === k)
    ? first.whole
    : undefined;
}

/** With the variable z^-1, MATLAB takes the coefficients as those of rising powers, and Octave changes only the display. */
function isRising({ isOctave, remark }: Call, parts: readonly CodeValue[]): boolean {
  const lengths = parts
    .flatMap((part) => (part.kind === 'cells' ? part.rows.flat() : [part]))
    .map((part) => entriesOf(part).length);
  const [own, other] = isOctave ? ['Octave', 'MATLAB'] : ['MATLAB', 'Octave'];
  if (new Set(lengths).size > 1) {
    const powers = isOctave ? 'falling powers of z' : '1, z^-1, z^-2 and so on';
    remark(
      `With 'Variable', 'z^-1' the coefficients are read as ${own} does, as those of ${powers}. ${other} gives another delay.`,
    );
  }
  return !isOctave;
}

function construct(given: Call, maker: Maker, otherwise = CONTINUOUS, isFilter = false): Quantity {
  const call = withPairsNamed(given);
  const options = new Map<string, CodeValue>();
  const delays = new Map<DelayKind, CodeValue>();
  let spelling = isFilter ? 'z^-1' : undefined;
  for (const [name, value] of call.options) {
    const key = name.toLowerCase();
    if (DELAYS.has(key)) delays.set(DELAYS.get(key)!, value);
    else if (key === 'variable') spelling = labelsOf(value).join();
    else if (!LABEL.test(name)) options.set(key === 'ts' ? 'Ts' : name, value);
    else if (labelsOf(value).length > 0) call.comment(`${name}: ${labelsOf(value).join(', ')}`);
  }
  const rest = { ...call, options };
  const [first] = call.values;
  let system: Quantity;
  if (first?.kind === 'text') system = variable(first.text, argumentsOf(rest, 'name', 'dt|Ts?')[1]);
  else if (call.values.length === 1 && options.size === 0) {
    const converted = asSystem(quantityOf(first), {});
    // The property would replace a delay that the system has.
    if (delays.size > 0 && converted.hasDelay) refuse('This system has a delay already. Give all of its delays in one place.');
    system = maker === MATRICES ? converted : { ...converted, matrices: undefined };
  } else {
    const parts = argumentsOf(rest, ...maker.parameters, 'dt|Ts?');
    const time = timeOf(parts.pop(), otherwise);
    const allowed = time.variable === 'z' ? ['z', 'z^-1', 'q^-1'] : ['s', 'p'];
    if (spelling !== undefined && !allowed.includes(spelling)) refuse(`The variable ${spelling} cannot be translated here.`);
    const rises = isFilter || (spelling?.endsWith('^-1') === true && maker.parameters[0] === 'num' && isRising(call, parts));
    const make = (rises ? undefined : wholeOf(parts)) ?? ((each: Time): Quantity => maker.make(parts, each, rises));
    const inTime = (each: Time): Quantity => ({ ...asSystem(make(each), each), inTime: rises ? undefined : inTime });
    system = inTime(time);
  }
  return [...delays].reduce((result, [kind, lengths]) => delayed(result, kind, lengths), system);
}

/** A system after `G.Ts = …` or `set(G, …)`. */
export function withProperty(system: Quantity, name: string, value: CodeValue): Quantity {
  const key = name.toLowerCase();
  const kind = DELAYS.get(key);
  if (kind && system.hasDelay) refuse('This system has a delay already. Give all of its delays in one place.');
  if (kind) return delayed(system, kind, value);
  // Set afterwards, the variable changes only the display.
  if (LABEL.test(name) || (key === 'variable' && /^[zq]/.test(labelsOf(value).join()) === (system.time?.variable === 'z')))
    return system;
  if (key !== 'ts' && key !== 'tsam') refuse(`Setting ${name} cannot be translated. Give it where the system is made.`);
  const time = timeOf(value, CONTINUOUS);
  if (time.variable === (system.time?.variable ?? time.variable)) return { ...system, time };
  // MATLAB keeps the coefficients, and only renames the variable.
  return system.inTime?.(time) ?? refuse('This changes the kind of time. Give the sample time where the system is made.');
}

export function propertyOf({ time }: Quantity, name: string): CodeValue {
  if (time?.variable === 'z' && time.sample && /^(ts|tsam|dt)$/i.test(name)) return scalar(time.sample);
  if (time && /^(ts|tsam)$/i.test(name) && !isCurve({ time })) return scalar(f.integer(time.variable === 'z' ? -1 : 0));
  refuse(`.${name} cannot be translated.`);
}

/** python-control's conversions give a system. Those of MATLAB and SciPy give `count` arrays. */
function conversion(maker: Maker, count: number): (call: Call) => CodeValue {
  return (call) => {
    if (call.dialect === 'python' && call.from !== 'scipy' && !call.isUnpacked)
      return { ...construct(call, maker), matrices: undefined, inTime: undefined };
    const given = argumentsOf(call, ...maker.parameters, ...(maker === MATRICES ? ['input?'] : []));
    const input = maker === MATRICES ? given.pop() : undefined;
    const whole = (time: Time): Quantity => {
      const system = { ...asSystem(maker.make(given, time, false), time), matrices: undefined };
      if (system.columns === 1) return system;
      const column =
        (input ? f.estimate(numberOf(input)) : call.dialect === 'python' ? 0 : NaN) - (call.dialect === 'python' ? 0 : 1);
      if (!(Number.isInteger(column) && column >= 0 && column < system.columns))
        refuse(`${call.name} needs the number of an input.`);
      const unit = Array.from({ length: system.columns }, (_, j) => [scalar(f.integer(j === column ? 1 : 0))]);
      return product(system, concatenate(unit, 'matrix'));
    };
    whole(CONTINUOUS);
    if (!call.isUnpacked) refuse(`Give each of the ${count} results of ${call.name} a name.`);
    return { kind: 'list', items: Array.from({ length: count }, (_, index) => ({ kind: 'part', index, count, whole })) };
  };
}

function append(call: Call): Quantity {
  const systems = allArgumentsOf(call).map(quantityOf);
  // NumPy and R have an append of their own, for arrays.
  return systems.some(({ time }) => time) && call.from !== 'numpy'
    ? asSystem(blockDiagonal(systems), {})
    : refuse('append can be translated only for systems.');
}

/** SciPy tells the three kinds of system by the number of arguments. */
function scipy(otherwise: Time): (call: Call) => CodeValue {
  return (call) => {
    const maker = [transfer(true), ROOTS, MATRICES][call.values.length - 2];
    return construct(call, maker ?? refuse(`${call.name} takes two, three or four arrays.`), otherwise);
  };
}

/** MATLAB's parallel form, Kp + Ki/s + Kd*s/(Tf*s + 1). */
function pid(call: Call): Quantity {
  if (call.dialect !== 'matlab') refuse('pid(…) can be translated only in MATLAB.');
  const [Kp, Ki, Kd, Tf] = argumentsOf(call, 'Kp', 'Ki?', 'Kd?', 'Tf?').map((gain) => (gain ? numberOf(gain) : f.ZERO));
  const s = variableOf(CONTINUOUS).formula;
  const derivative = f.divide(f.multiply(Kd, s), f.sum([f.term(Tf, s), f.ONE]));
  return asSystem(scalar(f.sum([Kp, f.isZero(Ki) ? Ki : f.divide(Ki, s), f.isZero(Kd) ? Kd : derivative])), CONTINUOUS);
}

function closeLoop(call: Call): Quantity {
  const [forward, back = scalar(f.ONE), sign] = argumentsOf(call, 'sys1', 'sys2?', 'sign?');
  const direction = sign ? f.estimate(numberOf(sign)) : -1;
  if (direction !== 1 && direction !== -1) refuse('The sign of the feedback must be 1 or -1.');
  return feedback(quantityOf(forward), quantityOf(back), direction === 1);
}

function connection(connect: (first: Quantity, second: Quantity) => Quantity): (call: Call) => CodeValue {
  return (call) => {
    const [first, second] = argumentsOf(call, 'sys1', 'sys2').map(quantityOf);
    return asSystem(connect(first, second), {});
  };
}

/** A class, and the two that SciPy prints in its place, which say the kind of time in their names. */
function classes(name: string, maker: Maker): Functions {
  return {
    [name]: (call) => construct(call, maker),
    [`${name}Continuous`]: (call) => construct(call, maker),
    [`${name}Discrete`]: (call) => construct(call, maker, UNSAMPLED),
  };
}

export const CONTROL_FUNCTIONS: Functions = {
  tf: (call) => construct(call, transfer(false)),
  filt: (call) => construct(call, transfer(false), UNSAMPLED, true),
  zpk: (call) => construct(call, ROOTS),
  ss: (call) => construct(call, MATRICES),
  dss: (call) => construct(call, matrices('A', 'B', 'C', 'D', 'E')),
  lti: scipy(CONTINUOUS),
  dlti: scipy(UNSAMPLED),
  ...classes('TransferFunction', transfer(true)),
  ...classes('ZerosPolesGain', ROOTS),
  ...classes('StateSpace', MATRICES),
  ss2tf: conversion(MATRICES, 2),
  tf2ss: conversion(transfer(true), 4),
  zp2tf: conversion(ROOTS, 2),
  zpk2tf: conversion(ROOTS, 2),
  append,
  pid,
  feedback: closeLoop,
  series: connection((first, second) => product(second, first)),
  parallel: connection(sum),
  // Preal cancels every common factor, and exactly.
  minreal: (call) => ({ ...quantityOf(argumentsOf(call, 'sys')[0]), matrices: undefined }),
};
