/** The forms that need no search. */
import * as P from '../../../algebra/polynomial.js';
import * as Q from '../../../algebra/rational.js';
import { allRationalRoots } from '../../../algebra/roots/index.js';
import { bidiagonal } from '../../forms/bidiagonal.js';
import { companion } from '../../forms/companion.js';
import { delayed } from '../../forms/delayed/index.js';
import { gilbert } from '../../forms/gilbert/index.js';
import { ratioOf } from '../../../systems/markov.js';
import { overDenominator } from '../../../systems/split.js';
import { stageStructured } from '../chains/newton-nodes.js';
import { method } from '../candidate.js';
import type { SearchTask } from '../task.js';
import { tridiagonal } from './tridiagonal.js';

const FORMS = [
  {
    form: gilbert,
    needsRationalPoles: true,
    step: method(
      'Partial fractions',
      'Each pole got states of its own, which exchange nothing with the others (the gilbert form). No residue is negative, so neither is any entry of B or C.',
    ),
  },
  {
    form: bidiagonal,
    needsRationalPoles: true,
    step: method(
      'A chain of the poles',
      "Each pole got a state, and each state feeds the next (the bidiagonal form). A numerator is a sum of products of the poles' factors with nonnegative weights, and those weights say how much each state is fed or read.",
    ),
  },
  {
    form: companion,
    needsRationalPoles: false,
    step: method(
      'The coefficients',
      "The states form a chain with feedback, whose gains come straight from the transfer's coefficients (the companion form). Their signs make every flow nonnegative.",
    ),
  },
];

const TRIDIAGONAL = method(
  'A continued fraction',
  'The transfer was written as a continued fraction, and each level became a compartment that exchanges with its two neighbours. The poles are real and the residues positive, which makes every exchange positive.',
);

const RING = method(
  'A ring',
  'The states form a chain of equal stages that is closed by feedback. With the mean of the poles on the diagonal of A, the coefficients of the transfer give the feedback and the weights of the inputs and outputs, and none of them is negative.',
);

/** A ring of equal stages has so many zeros that a descent is slow to find it. Its diagonal is the mean of the poles. */
function ring(task: SearchTask): void {
  const fractions = overDenominator(task.transfer.entries.flat());
  const nodes = new Array<Q.Rational>(P.degree(fractions.denominator) - 1).fill(P.meanOfRoots(fractions.denominator));
  task.offerColumn(stageStructured(task.transfer.domain, fractions, nodes), RING);
}

function undelayedForms(task: SearchTask): void {
  const { transfer, incumbent } = task;
  const entries = transfer.entries.flat();
  const isRational = entries.every((entry) => allRationalRoots(ratioOf(entry).denominator));
  for (const { form, step } of FORMS.filter(({ needsRationalPoles }) => isRational || !needsRationalPoles)) {
    for (const dual of form.options.includes('dual') ? [false, true] : [false]) {
      const outcome = form.build(transfer, { dual }, task.search.context);
      if (outcome.status === 'built') incumbent.offer(outcome.system, step);
    }
    if (task.isDone) return;
  }
  if (entries.length === 1) incumbent.offer(tridiagonal(transfer.domain, ratioOf(entries[0])), TRIDIAGONAL);
  if (task.column && !task.isDone) ring(task);
}

export function closedForms(task: SearchTask): void {
  if (!task.hasLoop) return undelayedForms(task);
  const outcome = delayed.build(task.transfer, {}, task.search.context);
  if (outcome.status === 'built') task.incumbent.offer(outcome.system, ...outcome.steps);
}
