/** From a system, or a `let` that a `realize` names, to the target that the mathematics takes. */
import { digestOf } from '../../algebra/digest.js';
import * as M from '../../algebra/matrix.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import * as F from '../../algebra/rational-function.js';
import type { Names } from '../../render/report.js';
import { hasDelays, orderOf } from '../../systems/state-space.js';
import type { AnySystem } from '../../systems/state-space.js';
import type { AnyTarget } from '../../systems/target.js';
import { variableOf } from '../../systems/transfer.js';
import type { Domain } from '../../systems/transfer.js';
import { transferOf } from '../../systems/transfer-of.js';
import { refuse } from '../diagnostic.js';
import type { Span } from '../diagnostic.js';
import type { Expression, Let, System } from '../generated/ast.js';
import { LIMITS } from '../limits.js';
import { domainOf, nameSpan, spanOf } from '../nodes.js';
import { TRANSFER_FIELDS } from '../scoping/free-names.js';
import type { Binding, Formulas } from '../values/formulas.js';
import { inAlpha } from '../values/orders.js';
import { checked, refuseDegree, toFunction } from '../values/scalar.js';
import { commonUnit } from '../values/units.js';
import { isScalar, roundingOf, valueOf } from '../values/value.js';
import type { Rounding, Rows, Unit, Value } from '../values/value.js';
import { alphaOf, declaredUnit, positiveNumber, readContents, unitsOf } from './contents.js';
import type { Contents, Units } from './contents.js';
import type { GivenMatrix } from './given.js';
import { stateSpaceOf } from './matrices.js';
import { impliedIn } from './ports.js';
import { positiveMatricesIn } from './state-space-call.js';
import { treesOf } from './trees.js';
import type { Trees } from './trees.js';

export interface Model extends Rounding {
  readonly declaration: System | Let;
  readonly target: AnyTarget;
  /** Equal for equal targets. */
  readonly key: string;
  readonly domain: Domain;
  /** What w stands for. Only a continuous model has one. */
  readonly unit?: Unit;
  /** Its declared delay, or the longest unit of several. `unit` is shorter where it has other delays too. */
  readonly declared?: Unit;
  readonly delays: readonly Unit[];
  readonly sample?: Rational;
  /** A fractional order below 1. The target is then in s^alpha. */
  readonly alpha?: Rational;
  readonly names?: Names;
  /** x(0), where the last input stands for it. */
  readonly initial?: M.Vector;
  /** The text of a transfer or a polynomial, or else the matrices. */
  readonly formula?: Expression;
  readonly matrices: readonly GivenMatrix[];
  /** Its entries as they were typed, and the lets that they use. */
  trees(): Trees;
}

export function keyOfSystem({ domain, E, A, B, C, D }: AnySystem): string {
  return [domain, E && digestOf(E), A.map(digestOf), B.map(digestOf), digestOf(C), D.map(digestOf)].join('|');
}

function transferTarget(rows: Rows, domain: Domain, span: Span): Pick<Model, 'target' | 'key' | 'domain'> {
  if (rows.length === 0) refuse('dimension', span, 'A transfer matrix needs at least one entry.');
  return {
    target: { kind: 'transfer', transfer: { domain, entries: M.map(rows, toFunction) } },
    key: domain + digestOf(rows),
    domain,
  };
}

/** Rows at the same time keep their order. */
function measuredTarget({ rows }: Value, domain: Domain, signal: 'impulse' | 'step'): Pick<Model, 'target' | 'key' | 'domain'> {
  const [times, ...outputs] = M.transpose(M.map(rows as M.Matrix, Q.toFloat).sort((a, b) => a[0] - b[0]));
  return {
    target: { kind: 'measurements', measurements: { domain, signal, times, outputs } },
    key: `${signal} ${domain}${digestOf(rows)}`,
    domain,
  };
}

function modelOf(formulas: Formulas, system: System, domain: Domain, declared: Unit | undefined, contents: Contents): Model {
  const { matrices, others, names, initial, delays } = contents;
  const [transfer, second] = [...others.values()].filter(({ field }) => TRANSFER_FIELDS.includes(field.name));
  const [sample, alpha, owner] = [others.get('sample'), alphaOf(contents, domain), nameSpan(system)];
  if (sample && domain === 'continuous')
    refuse('bad-option', nameSpan(sample.field), 'Only a discrete system has a sample time.');
  const common = {
    declaration: system,
    trees: treesOf.bind(undefined, system.block),
    declared,
    delays,
    sample: sample && positiveNumber(sample.value, spanOf(sample.field.value), 'The sample time'),
    matrices,
    ...roundingOf([contents]),
  };
  if (transfer) {
    const { field } = transfer;
    const extra = second ? nameSpan(second.field) : matrices.at(0)?.nameSpan;
    const advice = second ? '' : ' To check matrices against it, put them in the body of a realize.';
    const related = [{ span: nameSpan(field), message: `The ${field.name}.` }];
    if (extra) refuse('duplicate', extra, `This system is already given by its ${field.name}.${advice}`, { related });
    if (transfer.value.isSamples) {
      const order = others.get('alpha');
      if (alpha && order) refuse('bad-option', nameSpan(order.field), 'Fits to measurements do not support a fractional order.');
      return { ...common, ...measuredTarget(transfer.value, domain, field.name as 'impulse' | 'step'), isRounded: undefined };
    }
    const span = spanOf(field.value);
    const value = inAlpha(transfer.value, span);
    if (alpha && !Q.equals(alpha, value.order ?? Q.ONE))
      refuse(
        'bad-option',
        owner,
        'A transfer has its order in its powers of s, as in s^0.8. Only matrices and equations take alpha.',
      );
    const own = field.name === 'transfer' ? positiveMatricesIn(formulas, field.value, domain) : undefined;
    if (own) return { ...common, target: { kind: 'matrices', system: own }, key: keyOfSystem(own), domain, unit: declared };
    return {
      ...common,
      ...transferTarget(value.rows, domain, span),
      unit: commonUnit(declared, value.unit, span),
      alpha: value.order,
      formula: field.value,
    };
  }
  if (matrices.length === 0)
    refuse('syntax', owner, `${system.name} needs "transfer = …", equations, or the matrices A, B and C.`);
  const { unit, counted }: Units = domain === 'continuous' ? unitsOf(matrices, declared) : {};
  const given = stateSpaceOf(matrices, { domain, unit, counted, owner, implied: impliedIn(system.block) });
  return { ...common, target: { kind: 'matrices', system: given }, key: keyOfSystem(given), domain, unit, alpha, names, initial };
}

export function readSystem(formulas: Formulas, system: System): Model | undefined {
  const domain = domainOf(system);
  if (!domain || formulas.faulty.has(system)) return undefined;
  const delay = declaredUnit(formulas, system.block);
  const unit = delay?.declared;
  const contents = delay && readContents(formulas, system.block, nameSpan(system), domain, unit);
  return contents && formulas.metered(nameSpan(system), () => modelOf(formulas, system, domain, unit, contents));
}

/** A system's name stands for its transfer matrix, which for given matrices is worked out only when asked for. */
export function bindingOfModel(model: Model): Binding {
  const [{ target, key, domain, unit, alpha, declaration }, rounding] = [model, roundingOf([model])];
  let value: Value | undefined;
  const compute = (at: Span): Value => {
    if (target.kind === 'measurements')
      refuse(
        'wrong-variable',
        at,
        `${declaration.name} holds measurements, so it has no transfer. Fit it, and use the fitted values here.`,
      );
    const given = target.kind === 'matrices' ? target.system : undefined;
    if (given && !given.E && !hasDelays(given) && orderOf(given) > LIMITS.degree) refuseDegree(at, orderOf(given));
    const transfer = target.kind === 'transfer' ? target.transfer : given && transferOf(given);
    if (!transfer) refuse('irregular-pencil', at, `${declaration.name} has an irregular pencil, so it has no transfer matrix.`);
    const rows = M.map(transfer.entries, (entry) => (given ? checked(entry, at) : (F.asConstant(entry) ?? entry)));
    return valueOf(rows, { variable: variableOf(domain), unit, order: alpha, ...rounding });
  };
  const id = `${key}${unit || alpha || rounding.isRounded ? digestOf({ unit, alpha, ...rounding }) : ''}`;
  return { id, value: (at) => (value ??= compute(at)) };
}

/** A polynomial is the target of `metzler` or `nonnegative`; any other function is a transfer. `at` is the name in the `realize`. */
export function modelOfLet(declaration: Let, typed: Value, at: Span): Model {
  const value = inAlpha(typed, at);
  const name = declaration.name;
  const common = {
    declaration,
    formula: declaration.value,
    trees: treesOf.bind(undefined, declaration),
    matrices: [],
    delays: [],
    alpha: value.order,
    ...roundingOf([value]),
  };
  if (!value.variable || value.variable === 'either') {
    const advice = `Put it in one, as in "continuous system G { transfer = ${name} }".`;
    refuse('ambiguous', at, `${name} holds neither s nor z, so it could be a continuous or a discrete system. ${advice}`);
  }
  const domain = value.variable === 's' ? 'continuous' : 'discrete';
  const polynomial = isScalar(value) && !value.order ? F.asPolynomialInX(toFunction(value.rows[0][0])) : undefined;
  if (!polynomial) {
    return { ...common, ...transferTarget(value.rows, domain, at), unit: value.unit };
  }
  return {
    ...common,
    target: { kind: 'polynomial', polynomial, domain },
    key: `polynomial ${domain}${digestOf(polynomial)}`,
    domain,
  };
}
