/** The built-in functions. */
import * as elementary from '../../algebra/elementary.js';
import * as M from '../../algebra/matrix.js';
import * as P from '../../algebra/polynomial.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import * as F from '../../algebra/rational-function.js';
import { sizeOf } from '../../expression/matrices.js';
import { standard } from '../../systems/state-space.js';
import { transferOf } from '../../systems/transfer-of.js';
import { refuse } from '../diagnostic.js';
import type { Span } from '../diagnostic.js';
import { LIMITS } from '../limits.js';
import { builtinNamed, signatureOf } from './builtins.js';
import * as V from './operations.js';
import { inAlpha } from './orders.js';
import { approximated } from './powers.js';
import * as S from './scalar.js';
import { asNumber, asNumbers, asVector, buildRows, checkSize, describe, identity, isScalar, ofNumber, valueOf } from './value.js';
import type { Value } from './value.js';

type Variable = NonNullable<Value['variable']>;

/** A call, and where its arguments are. */
export interface PlacedCall extends Span {
  readonly callee: string;
  readonly parts: readonly Span[];
}

function numbersOf(call: PlacedCall, values: readonly Value[], index: number): Rational[] {
  const value = values[index];
  const vector = value.variable ? undefined : (asVector(value) as Rational[] | undefined);
  return (
    vector ??
    refuse('dimension', call.parts[index], `${call.callee} needs a row of numbers here, and this is ${describe(value)}.`)
  );
}

function tf(call: PlacedCall, values: readonly Value[], variable: Variable): Value {
  const [numerator, denominator] = [0, 1].map((index) => {
    const polynomial = P.of(numbersOf(call, values, index).reverse());
    if (P.degree(polynomial) > LIMITS.degree) S.refuseDegree(call.parts[index], P.degree(polynomial));
    return polynomial;
  });
  if (P.isZero(denominator)) refuse('division-by-zero', call.parts[1], 'This denominator is 0, and nothing can be divided by 0.');
  return valueOf([[S.checked(F.ratio(numerator, denominator), call)]], { variable });
}

function zpk(call: PlacedCall, values: readonly Value[], variable: Variable): Value {
  const gain =
    asNumber(values[2]) ?? refuse('dimension', call.parts[2], `The gain must be a number, not ${describe(values[2])}.`);
  const [numerator, denominator] = [0, 1].map((index) => {
    const roots = numbersOf(call, values, index);
    if (roots.length > LIMITS.degree) S.refuseDegree(call.parts[index], roots.length);
    // The constant term is the product of the roots, and shows numbers that are too long before the work is done.
    roots.reduce<S.Scalar>((product, root) => (Q.isZero(root) ? product : S.multiply(product, root, call)), Q.ONE);
    return P.fromRoots(roots);
  });
  return valueOf([[S.checked(F.ratio(P.scale(numerator, gain), denominator), call)]], { variable });
}

function filled(call: PlacedCall, values: readonly Value[], onDiagonal: Rational, elsewhere = Q.ZERO): Value {
  const [rows, columns = rows] = values.map((value, index) => {
    const size = asNumber(value);
    if (size && Q.isInteger(size) && !Q.isNegative(size)) return size.n;
    return refuse('dimension', call.parts[index], `A size must be a whole number of 0 or more, not ${describe(value)}.`);
  });
  checkSize(rows, columns, call);
  return { rows: buildRows(Number(rows), Number(columns), call, (i, j) => (i === j ? onDiagonal : elsewhere)) };
}

function diag(call: PlacedCall, [value]: readonly Value[]): Value {
  const vector = asVector(value);
  const rows = vector
    ? buildRows(vector.length, vector.length, call, (i, j) => (i === j ? vector[i] : Q.ZERO))
    : buildRows(Math.min(value.rows.length, M.width(value.rows)), 1, call, (i) => value.rows[i][i]);
  return valueOf(rows, value);
}

export function exp(call: Span, argument: Value): Value {
  const [number, value] = [asNumber(argument), inAlpha(argument, call)];
  if (number) return approximated(elementary.exp(number), call);
  const polynomial = isScalar(value) && !value.order ? F.asPolynomialInX(S.toFunction(value.rows[0][0])) : undefined;
  if (value.variable === 'z') refuse('wrong-variable', call, 'exp is a delay in continuous time. In discrete time write z^-3.');
  if (value.variable !== 's' || polynomial?.length !== 2 || !Q.isZero(polynomial[0]))
    refuse('not-rational', call, 'exp takes a number, or stands for a delay, as in exp(-1.5s), where it takes a number times s.');
  const rate = polynomial[1];
  return { rows: [[Q.isNegative(rate) ? F.W : F.inverse(F.W)]], variable: 's', unit: { name: 'w', length: Q.abs(rate) } };
}

function onNumber(call: PlacedCall, [value]: readonly Value[]): Value {
  const number = asNumber(value);
  const isLogarithm = call.callee.startsWith('l');
  if (!number || (isLogarithm && Q.sign(number) <= 0))
    refuse(
      'not-rational',
      call.parts[0],
      `${call.callee} takes a number${isLogarithm ? ' above 0' : ''}, and this is ${describe(value)}.`,
    );
  const result = approximated(elementary.FUNCTIONS[call.callee](number), call);
  // These functions are small only near 0, or near a root that a rounded argument just misses.
  const size = Q.compare(Q.abs(number), Q.ONE) < 0 ? number : Q.ONE;
  return value.isRounded && S.isNoise(asNumber(result) as Rational, size) ? { ...result, hasNoise: true } : result;
}

function ss(call: PlacedCall, values: readonly Value[], variable: Variable): Value {
  const [A, B, C, given] = values.map(
    (value, k) =>
      asNumbers(value) ??
      refuse('wrong-variable', call.parts[k], `ss takes matrices of numbers, and this is ${describe(value)}.`),
  );
  const [order, inputs, outputs] = [A.length, M.width(B), C.length];
  const D = !given || asNumber(values[3])?.n === 0n ? M.zeros(outputs, inputs) : given;
  [`${order}×${order}`, `${order}×${inputs}`, `${outputs}×${order}`, `${outputs}×${inputs}`].forEach((size, k) => {
    const actual = sizeOf([A, B, C, D][k]);
    if (actual !== size || order === 0)
      refuse('dimension', call.parts[k], `${'ABCD'[k]} is ${actual}, but it must be ${size}, and not empty.`);
  });
  if (order > LIMITS.degree) S.refuseDegree(call, order);
  const entries = transferOf(standard('continuous', A, B, C, D))?.entries ?? [];
  return valueOf(
    M.map(entries, (entry) => S.checked(entry, call)),
    { variable },
  );
}

/** (I + G·H)⁻¹·G, or with the sign +1, (I − G·H)⁻¹·G. */
function feedback(call: PlacedCall, [forward, back, given]: readonly Value[]): Value {
  const sign = given ? asNumber(given) : Q.MINUS_ONE;
  if (!sign || !Q.equals(Q.abs(sign), Q.ONE)) refuse('dimension', call.parts[2], 'The sign of the feedback is +1 or -1.');
  const loop = V.multiply(V.multiply(forward, back, call), ofNumber(Q.neg(sign)), call);
  return V.multiply(inv(call, V.add({ rows: identity(forward.rows.length, call) }, loop, call)), forward, call);
}

function inv(call: PlacedCall, value: Value): Value {
  return V.power(value, ofNumber(Q.MINUS_ONE), call, call);
}

const FUNCTIONS: Readonly<Record<string, (call: PlacedCall, values: readonly Value[], variable: Variable) => Value>> = {
  tf,
  zpk,
  ss,
  feedback,
  samples: (call) =>
    refuse('wrong-variable', call, 'Samples stand in a system, right after "impulse =" or "step =". A let can hold their table.'),
  eye: (call, values) => filled(call, values, Q.ONE),
  zeros: (call, values) => filled(call, values, Q.ZERO),
  ones: (call, values) => filled(call, values, Q.ONE, Q.ONE),
  diag,
  inv: (call, [value]) => inv(call, value),
  exp: (call, [value]) => exp(call, value),
  sqrt: (call, [value]) => V.power(value, ofNumber(Q.of(1, 2)), call, call),
};

export function callBuiltin(call: PlacedCall, values: readonly Value[], variable: Variable): Value {
  const name = call.callee;
  const builtin = builtinNamed(name);
  if (builtin && (values.length < builtin.required || values.length > builtin.parameters.length)) {
    const extra = call.parts[builtin.parameters.length];
    const advice =
      extra && ['tf', 'zpk', 'ss'].includes(name) ? ' A sample time goes in a discrete system, as "sample = …".' : '';
    refuse('dimension', extra ?? call, `The function is ${signatureOf(builtin)}, as in ${builtin.example}.${advice}`);
  }
  return (FUNCTIONS[name] ?? onNumber)(call, values, variable);
}
