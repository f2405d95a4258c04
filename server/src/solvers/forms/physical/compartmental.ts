import * as B from '../../../algebra/bivariate.js';
import { formatBrief } from '../../../algebra/format.js';
import { indices } from '../../../algebra/lists.js';
import * as M from '../../../algebra/matrix.js';
import * as P from '../../../algebra/polynomial.js';
import { coefficientsIn } from '../../../algebra/quasi/terms.js';
import * as Q from '../../../algebra/rational.js';
import { formatRootAs, rootsOf, signAt } from '../../../algebra/roots/index.js';
import { assemble } from '../../../systems/connect.js';
import type { Block } from '../../../systems/connect.js';
import { asCompartments, dosesOf, lossesOf } from '../../../systems/scaling/index.js';
import { commonDenominator, isRetarded } from '../../../systems/split.js';
import { hasStableRoots } from '../../../systems/stability.js';
import { orderOf } from '../../../systems/state-space.js';
import type { AnySystem } from '../../../systems/state-space.js';
import { entriesOf, isDenseTransfer, variableOf } from '../../../systems/transfer.js';
import type { AnyTransfer, Transfer } from '../../../systems/transfer.js';
import type { Step } from '../../../verdicts/verdict.js';
import { aroundFeedthrough } from '../common/feedthrough.js';
import { fails, refuseImproper } from '../form.js';
import type { AnyDelaysForm, FormContext, Failed, Outcome } from '../form.js';

/** Rounding each entry moves a column's sum by more than it moves the response. */
const SLACK_PER_TOLERANCE = Q.of(10);
const CREATES_MATERIAL: Outcome = {
  status: 'undecided',
  reason: 'A positive realization exists, but in each one found some state creates material, whatever its units.',
  steps: [],
};

/** Delays only hold material back, so the poles without them tell whether its amount grows. */
function refuseGrowth({ domain, entries }: AnyTransfer): Failed | undefined {
  if (!entries.flat().every(isRetarded)) return undefined;
  const delayed = coefficientsIn(commonDenominator(entries.flat()));
  const denominator = B.atW(delayed, Q.ONE);
  if (hasStableRoots(domain, B.inX(denominator))) return undefined;
  const border = domain === 'continuous' ? P.X : P.linear(Q.ONE);
  const growing = rootsOf(denominator).find((pole) => pole.real && signAt(border, pole) >= (pole.multiplicity > 1 ? 0 : 1));
  if (!growing) return undefined;
  const pole = `${signAt(border, growing) > 0 ? '' : 'repeated '}pole ${formatRootAs(variableOf(domain), growing)}`;
  const opening = delayed.length > 1 ? 'With the delays taken out, the' : 'The';
  return fails(`${opening} ${pole} makes the response to one dose grow without end, and compartments create no material.`, []);
}

function compartmentsOf<S extends AnySystem>(found: Outcome<S>): S | undefined {
  return found.status === 'built' && !found.system.E ? asCompartments(found.system) : undefined;
}

/** An integrator that several entries share may have to feed other states, and so create material. One for each need not. */
function entryByEntry({ domain, entries }: Transfer, context: FormContext): Outcome {
  const blocks: Block[] = [];
  for (const { value, entry } of entriesOf(entries)) {
    const system = compartmentsOf(context.build({ domain, entries: [[value]] }, { form: 'general', options: {} }));
    if (!system) return CREATES_MATERIAL;
    blocks.push({ system, outputs: [entry.row], inputs: [entry.column] });
  }
  const together = assemble(domain, blocks, [M.zeros(entries.length, M.width(entries))]);
  const steps = [{ title: 'Method', text: 'Each entry of the transfer has compartments of its own.' }];
  return { status: 'built', system: asCompartments(together) ?? together, steps };
}

function describe(system: AnySystem): string[] {
  const doses = dosesOf(system, indices(orderOf(system)));
  const entering = doses.every((dose) => Q.equals(dose, Q.ONE))
    ? 'A unit dose enters'
    : `A unit of each input brings in ${doses.map(formatBrief).join(', ')}`;
  const isClosed = lossesOf(system)?.every(Q.isZero);
  return [
    `The states are amounts. ${entering}, and ${isClosed ? 'no material leaves' : 'material leaves only where it is measured'}.`,
  ];
}

export const compartmental: AnyDelaysForm = {
  name: 'compartmental',
  summary:
    'Amounts of material: a unit dose enters, and leaves only where it is measured. At gain 1, a phase-type distribution. For stable transfers.',
  options: [],
  target: 'transfer',
  anyDelays: true,
  physical: true,
  pattern:
    'a column of B that adds up to 1, no state that passes on more than it loses, and losses only from states that C measures',
  build(transfer, { stable, order }, context) {
    const found =
      refuseImproper('compartmental', transfer) ??
      refuseGrowth(transfer) ??
      context.buildAny(transfer, { form: 'general', options: { stable, order } });
    if (found.status !== 'built' || orderOf(found.system) === 0) return found;
    const whole = compartmentsOf(found);
    const outcome: Outcome<AnySystem> = whole
      ? { ...found, system: whole }
      : isDenseTransfer(transfer)
        ? aroundFeedthrough(transfer, (rest) => entryByEntry(rest, context))
        : CREATES_MATERIAL;
    if (outcome.status !== 'built') return outcome;
    const text =
      'Each state was rescaled by the total output that a unit in it goes on to give. So it loses in proportion to what is measured there.';
    const steps: Step[] = [...outcome.steps.filter(({ kind }) => kind !== 'units'), { kind: 'units', title: 'Units', text }];
    return { ...outcome, notes: [...(outcome.notes ?? []), ...describe(outcome.system)], steps };
  },
  fits(system, { tolerance = Q.ZERO }) {
    const slack = Q.mul(tolerance, SLACK_PER_TOLERANCE);
    const isSmall = (value: Q.Rational, beside: Q.Rational): boolean => Q.compare(Q.abs(value), Q.mul(slack, Q.abs(beside))) <= 0;
    const states = indices(orderOf(system));
    const isRight = (loss: Q.Rational, state: number): boolean =>
      isSmall(loss, system.domain === 'discrete' ? Q.ONE : system.A[0][state][state]) ||
      (Q.sign(loss) > 0 && !M.isZero(system.C.map((row) => [row[state]])));
    const isDosed = states.length === 0 || dosesOf(system, states).some((dose) => isSmall(Q.sub(dose, Q.ONE), Q.ONE));
    return !system.E && isDosed && lossesOf(system)?.every(isRight) === true;
  },
};
