/** Reads the members of a system or of a body. */
import { digestOf } from '../../algebra/digest.js';
import { formatBrief } from '../../algebra/format.js';
import * as M from '../../algebra/matrix.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import type { Names } from '../../render/report.js';
import type { Domain } from '../../systems/transfer.js';
import { refuse } from '../diagnostic.js';
import type { Span } from '../diagnostic.js';
import type { Block, Delay, Field } from '../generated/ast.js';
import { domainOf, membersOf, nameSpan, spanOf } from '../nodes.js';
import { hasSignals, inputsIn, statesIn } from '../scoping/signals.js';
import type { Formulas } from '../values/formulas.js';
import { SymbolicReader } from '../values/symbolic.js';
import { commonUnit, delayValue } from '../values/units.js';
import { asNumber, describe, markRounded, roundingOf } from '../values/value.js';
import type { Rounding, Unit, Value } from '../values/value.js';
import { readEquations } from './equations.js';
import { givenByEquations, givenByField, slotOf } from './given.js';
import type { GivenMatrix } from './given.js';
import { initialsIn } from './ports.js';

export interface Contents extends Rounding {
  readonly matrices: readonly GivenMatrix[];
  /** The fields that are no matrices. */
  readonly others: ReadonlyMap<string, { readonly field: Field; readonly value: Value }>;
  /** Where the block has equations or flows. */
  readonly names?: Required<Names>;
  /** x(0), where the last input stands for it. */
  readonly initial?: M.Vector;
  readonly delays: readonly Unit[];
}

export function positiveNumber(value: Value, span: Span, what: string): Rational {
  const number = asNumber(value);
  return number && Q.sign(number) > 0
    ? number
    : refuse('bad-option', span, `${what} must be a number above 0, not ${describe(value)}.`);
}

/** What the name of a delay stands for. */
export function evaluateDelay(formulas: Formulas, delay: Delay): Value | undefined {
  if (formulas.faulty.has(delay)) return undefined;
  const value = delay.value && formulas.evaluate(delay.value);
  if (delay.value && !value) return undefined;
  const span = delay.value ? spanOf(delay.value) : nameSpan(delay);
  return formulas.metered(span, (): Value => {
    const [domain, length] = [domainOf(delay), value && positiveNumber(value, span, 'The length of a delay')];
    if (domain === 'discrete' && length && !Q.isInteger(length))
      refuse('bad-option', span, 'In discrete time a delay is a whole number of steps.');
    return markRounded(delayValue(domain, { name: delay.name, length }, span), value && domain !== 'discrete' ? [value] : []);
  });
}

/** The continuous delays that a block declares. */
function delaysIn(formulas: Formulas, block: Block): Unit[] {
  return membersOf(block, 'Delay').flatMap((delay) => formulas.bindings.get(delay)?.value(spanOf(delay)).unit ?? []);
}

/** The delay that a block declares, or the longest unit of several, or else the `inherited` one. Undefined after an error. */
export function declaredUnit(formulas: Formulas, block: Block, inherited?: Unit): { declared?: Unit } | undefined {
  const delays = membersOf(block, 'Delay');
  if (!delays.every((delay) => formulas.bindings.has(delay))) return undefined;
  const [first, ...others] = delaysIn(formulas, block);
  if (others.length === 0) return { declared: first ?? inherited };
  const common = (unit: Unit, other: Unit, k: number): Unit =>
    commonUnit(unit, other, nameSpan(delays[unit.length ? k + 1 : 0])) ?? unit;
  return formulas.metered(spanOf(block), () => ({ declared: others.reduce(common, first) }));
}

/** Evaluates every field, so that each reports its own errors. Undefined if any has no value. */
export function readContents(formulas: Formulas, block: Block, owner: Span, domain: Domain, unit?: Unit): Contents | undefined {
  const matrices: GivenMatrix[] = [];
  const others = new Map<string, { field: Field; value: Value }>();
  let isWhole = !formulas.faulty.has(block);
  for (const field of membersOf(block, 'Field')) {
    const value = formulas.faulty.has(field) ? undefined : formulas.evaluate(field.value, domain, unit);
    const slot = slotOf(field.name);
    if (!value) isWhole = false;
    else if (slot) matrices.push(givenByField(field, slot, value));
    else others.set(field.name, { field, value });
  }
  if (!isWhole) return undefined;
  const rounding = roundingOf([...matrices, ...others.values()].map(({ value }) => value));
  const delays = delaysIn(formulas, block);
  if (!hasSignals(block)) return { matrices, others, delays, ...rounding };
  return formulas.metered(owner, () => {
    checkPorts(block, owner);
    const equations = readEquations(new SymbolicReader(formulas.surroundings(domain, unit), () => false), block);
    const given = givenByEquations(equations, block, owner);
    const all = roundingOf([rounding, ...given.map(({ value }) => value)]);
    const initial = equations.initial?.map((parts) => Q.sum(parts.flatMap(({ value }) => asNumber(value) ?? [])));
    return { matrices: given, others, names: equations.names, initial, delays, ...all };
  });
}

/** Without states, nothing can stand in for inputs and outputs. */
export function checkPorts(block: Block, owner: Span): void {
  if (!hasSignals(block) || statesIn(block).length > 0) return;
  if (inputsIn(block).length === 0) refuse('dimension', owner, 'This needs an input. Add a line such as "input u".');
  if (membersOf(block, 'Output').length === 0)
    refuse('dimension', owner, 'This needs an output. Add a line such as "output y = …".');
}

export function refuseFractionalStart(span: Span): never {
  const reason = 'the response from them has the factor s^(alpha - 1), which an input does not give.';
  refuse('bad-option', span, `A system of fractional order cannot have initial values: ${reason} Declare an input for the dose.`);
}

/** Each negative initial value, with the sentence for it. */
export function negativeInitials(
  block: Block,
  { names, initial }: Pick<Contents, 'initial'> & { names?: Names },
): [Span, string][] {
  if (!initial?.some(Q.isNegative)) return [];
  return initialsIn(block).flatMap((member) => {
    const name = member.state.$refText;
    const value = initial[names?.states?.indexOf(name) ?? 0];
    const message = `${name} starts at ${formatBrief(value)}, but in a positive system no state may be negative.`;
    return Q.isNegative(value) ? [[spanOf(member.value), message] as [Span, string]] : [];
  });
}

/** The order of the derivatives, which a block may state as `alpha`. Undefined for 1. */
export function alphaOf({ others, initial }: Contents, domain: Domain): Rational | undefined {
  const given = others.get('alpha');
  if (!given) return undefined;
  if (domain === 'discrete') refuse('bad-option', nameSpan(given.field), 'Only a continuous system has a fractional order.');
  const alpha = positiveNumber(given.value, spanOf(given.field.value), 'alpha');
  if (Q.compare(alpha, Q.ONE) > 0)
    refuse('bad-option', spanOf(given.field.value), 'alpha, the order of the derivative, is at most 1.');
  if (Q.equals(alpha, Q.ONE)) return undefined;
  return initial ? refuseFractionalStart(spanOf(initialsIn(given.field.$container)[0])) : alpha;
}

/** The units of a block's continuous matrices. */
export interface Units {
  /** Every delay in them is a power of this one. */
  readonly unit?: Unit;
  /** What the numbers in their names count. */
  readonly counted?: Unit;
}

/** Where the block declares no delay, numbered matrices count in `inherited`. */
export function unitsOf(matrices: readonly GivenMatrix[], declared: Unit | undefined, inherited?: Unit): Units {
  const used = matrices.reduce<Unit | undefined>((unit, { span, value }) => commonUnit(unit, value.unit, span), declared);
  const numbered = matrices.find(({ delay, value }) => delay > 0 && (value.variable || !M.isZero(value.rows as M.Matrix)));
  if (declared || !numbered) return { unit: used, counted: declared };
  if (used && (!inherited || digestOf(used) !== digestOf(inherited))) {
    const message = `${numbered.name} counts in a delay that is not declared. Add "delay w = …" to this block.`;
    refuse('ambiguous', numbered.nameSpan, message);
  }
  return { unit: inherited ?? { name: 'w' } };
}
