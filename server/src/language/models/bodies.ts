/** Reads the body of a `realize`, and brings it and its target to one delay unit. */
import { counted, formatBrief } from '../../algebra/format.js';
import * as M from '../../algebra/matrix.js';
import { stretchW } from '../../algebra/quasi/function.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import { sizeOf } from '../../expression/matrices.js';
import type { Names } from '../../render/report.js';
import { stretchSystem } from '../../systems/delays/terms.js';
import { bareStateMatrix, inputsOf, outputsOf } from '../../systems/state-space.js';
import type { StateSpace } from '../../systems/state-space.js';
import type { AnyTarget } from '../../systems/target.js';
import type { Domain } from '../../systems/transfer.js';
import { transferOfTarget } from '../../systems/transfer-of.js';
import { refuse } from '../diagnostic.js';
import type { Span } from '../diagnostic.js';
import type { Block } from '../generated/ast.js';
import type { Formulas } from '../values/formulas.js';
import { inOrder } from '../values/orders.js';
import { toFunction } from '../values/scalar.js';
import { commonUnit, stretchFactor } from '../values/units.js';
import { asNumbers } from '../values/value.js';
import type { Unit } from '../values/value.js';
import { alphaOf, declaredUnit, negativeInitials, readContents, refuseFractionalStart, unitsOf } from './contents.js';
import type { Contents, Units } from './contents.js';
import type { GivenMatrix } from './given.js';
import { stateSpaceOf } from './matrices.js';
import type { Ports, Written } from './matrices.js';
import type { Model } from './model.js';
import { impliedIn, NONE_IMPLIED } from './ports.js';
import type { Implied } from './ports.js';

export interface Body extends Written {
  readonly block: Block;
  readonly names?: Names;
  /** x(0), where it gives initial values. */
  readonly initial?: M.Vector;
  readonly delays: readonly Unit[];
  readonly alpha?: Rational;
  /** It and `system` are in `unit`. */
  readonly target: AnyTarget;
  readonly unit?: Unit;
  /** How many of `unit` make the one that each was written in. */
  readonly stretch: { readonly body: bigint; readonly target: bigint };
}

export function stretchTarget(target: AnyTarget, factor: bigint): AnyTarget {
  if (factor === 1n || target.kind === 'polynomial' || target.kind === 'measurements') return target;
  if (target.kind === 'matrices') return { ...target, system: stretchSystem(target.system, factor) };
  const entries = M.map(target.transfer.entries, (entry) => stretchW(entry, factor));
  return { ...target, transfer: { ...target.transfer, entries } };
}

export function portsOf(target: Exclude<AnyTarget, { kind: 'polynomial' }>): Ports {
  if (target.kind === 'measurements') return { inputs: 1, outputs: target.measurements.outputs.length };
  if (target.kind === 'matrices') return { inputs: inputsOf(target.system), outputs: outputsOf(target.system) };
  return { inputs: M.width(target.transfer.entries), outputs: target.transfer.entries.length };
}

function stateMatrixOf(matrices: readonly GivenMatrix[], domain: Domain): StateSpace {
  const other = matrices.find(({ letter, delay }) => letter !== 'A' || delay > 0);
  if (other) refuse('dimension', other.nameSpan, 'The result for a polynomial is the matrix A alone.');
  const [{ span, value }] = matrices;
  const A = asNumbers(value) ?? refuse('wrong-variable', span, 'The entries of A must be numbers.');
  if (A.length !== M.width(A) || A.length === 0) refuse('dimension', span, `A is ${sizeOf(A)}, but it must be square.`);
  return bareStateMatrix(A, domain);
}

/** A body of a lower order than its system's must have the same transfer in its own power of s. */
function targetInOrder({ target, alpha: own = Q.ONE }: Model, alpha: Rational = Q.ONE, owner: Span): AnyTarget {
  if (Q.equals(own, alpha)) return target;
  if (target.kind === 'measurements') refuse('bad-option', owner, 'Fits to measurements do not support a fractional order.');
  const transfer = Q.isInteger(Q.div(own, alpha)) ? transferOfTarget(target) : undefined;
  const message = `The derivatives of the system have the order ${formatBrief(own)}, and those of this body ${formatBrief(alpha)}.`;
  if (!transfer) refuse('mismatch', owner, `${message} Write "alpha = ${formatBrief(own)}" in the body.`);
  const { rows } = inOrder({ rows: transfer.entries, variable: 's', order: own }, alpha, owner);
  return { kind: 'transfer', transfer: { ...transfer, entries: M.map(rows, toFunction) } };
}

/** For a body or a form with initial values, whose response is compared with that of the system's last input to an impulse. */
export function checkStartFits({ alpha, target }: Model, owner: Span): void {
  if (alpha) refuseFractionalStart(owner);
  if (target.kind === 'measurements' && target.measurements.signal === 'step')
    refuse('bad-option', owner, 'The response from initial values is an impulse response. Give these samples as "impulse = …".');
}

function checkCounts({ inputs, outputs }: Required<Names>, ports: Ports, owner: Span): void {
  if (inputs.length === ports.inputs && outputs.length === ports.outputs) return;
  const [has, needs] = [
    [inputs.length, outputs.length],
    [ports.inputs, ports.outputs],
  ].map(([m, p]) => `${counted(m, 'input')} and ${counted(p, 'output')}`);
  refuse('dimension', owner, `This body has ${has}, but the system has ${needs}.`);
}

export function impliedOf({ declaration }: Model): Implied {
  return declaration.$type === 'System' ? impliedIn(declaration.block) : NONE_IMPLIED;
}

function bodyOf(model: Model, block: Block, contents: Contents, declared: Unit | undefined, owner: Span): Body {
  const [{ domain }, { matrices, names, initial, delays }] = [model, contents];
  for (const [span, message] of negativeInitials(block, contents)) refuse('not-positive', span, message);
  const alpha = alphaOf(contents, domain);
  const target = targetInOrder(model, alpha, owner);
  if (names && target.kind !== 'polynomial') checkCounts(names, portsOf(target), owner);
  if (initial) checkStartFits(model, owner);
  const typed = { block, matrices, names, initial, delays, alpha };
  if (target.kind === 'polynomial') {
    const system = stateMatrixOf(matrices, domain);
    return { ...typed, system, target, unit: model.unit, stretch: { body: 1n, target: 1n }, step: 1n };
  }
  const { unit: own, counted }: Units = domain === 'continuous' ? unitsOf(matrices, declared, model.unit) : {};
  // Elsewhere, a B or a C that is left out was forgotten.
  const [left, allowed] = [impliedIn(block), impliedOf(model)];
  const implied = { inputs: left.inputs && allowed.inputs, outputs: left.outputs && allowed.outputs };
  const system = stateSpaceOf(matrices, { domain, unit: own, counted, owner, implied, ports: portsOf(target) });
  // A declared delay without a length on either side is the other side's delay.
  const written = declared && !declared.length && model.unit?.length ? (model.declared ?? model.unit) : own;
  const modelled = declared && !model.unit?.length ? declared : model.unit;
  const unit = commonUnit(modelled, written, owner);
  const stretch = { body: stretchFactor(written, unit), target: stretchFactor(modelled, unit) };
  const step = stretchFactor(counted, own) * stretch.body;
  return {
    ...typed,
    system: stretchSystem(system, stretch.body),
    target: stretchTarget(target, stretch.target),
    unit,
    stretch,
    step,
  };
}

/** `unreadable`: its text has an error. `misfit`: its matrices have values, but sizes or delays that cannot be the system's. */
export function readBody(formulas: Formulas, block: Block, model: Model, header: Span): Body | 'unreadable' | 'misfit' {
  const delay = declaredUnit(formulas, block, model.declared);
  if (!delay) return 'unreadable';
  const { declared } = delay;
  const contents = readContents(formulas, block, header, model.domain, declared);
  if (!contents || contents.matrices.length === 0) return 'unreadable';
  return formulas.metered(header, () => bodyOf(model, block, contents, declared, header)) ?? 'misfit';
}
