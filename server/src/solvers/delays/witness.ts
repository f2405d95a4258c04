/** Witnesses for a transfer whose delays lie far apart. Each is about terms that were worked out at the true powers of w. */
import * as M from '../../algebra/matrix.js';
import * as P from '../../algebra/polynomial.js';
import * as G from '../../algebra/quasi/function.js';
import * as U from '../../algebra/quasi/polynomial.js';
import { highestPower } from '../../algebra/quasi/terms.js';
import * as Q from '../../algebra/rational.js';
import * as F from '../../algebra/rational-function.js';
import type { QuasiFunction, RationalFunction } from '../../algebra/rational-function.js';
import { rankedTransfer } from '../../systems/delays/surrogates.js';
import { isRetarded, transferAtW } from '../../systems/split.js';
import { entriesOf, excessDegree, hasDelayInLoop, inEntry, isDenseTransfer, isProper } from '../../systems/transfer.js';
import type { AnyTransfer } from '../../systems/transfer.js';
import type { Refuted } from '../forms/form.js';
import { refuted } from '../forms/form.js';
import { within } from '../search/budget.js';
import { formatFirstCoefficient, negativeFirstCoefficient } from '../search/delayed-markov.js';
import { PASSES } from '../search/witness/delay-views.js';
import { findWitness } from '../search/witness/index.js';

/** Of the budget: for expanding one entry, and for each of the three kinds of witness. */
const SHARES = { entry: 0.005, kind: 0.1 };

/** The least delayed terms of an entry's series in w, by rank. Without a loop, that is the entry. */
function firstPasses(entry: QuasiFunction): RationalFunction {
  const [numerator, denominator] = G.partsOf(entry);
  if (denominator.length === 1) return G.ranked(entry);
  const open = denominator[0].coefficient;
  let [rest, below, series] = [numerator, open, F.ZERO];
  for (let rank = numerator[0].power === 0n ? 0 : 1, passes = 0; passes < PASSES; rank++, passes++) {
    series = F.add(series, F.mul(F.ratio(rest[0].coefficient, below), F.pow(F.W, rank)));
    rest = U.sub(U.mul(rest, U.term(open)), U.mul([rest[0]], denominator));
    below = P.mul(below, open);
    if (U.isZero(rest)) break;
  }
  return series;
}

function startWitness({ entries }: AnyTransfer, budget: number): Refuted | undefined {
  for (const { value, entry } of entriesOf(entries)) {
    const start =
      highestPower(value.denominator) > 0n ? within(budget, SHARES.entry, () => negativeFirstCoefficient(value)) : undefined;
    if (!start) continue;

    return refuted(
      `Sorted by delay, the transfer has a term${inEntry(entries, entry)} that for large s is like ${formatFirstCoefficient(start)}, so the impulse response of that term is negative at first. ` +
        'A positive realization only adds up its paths, so the paths of each total delay have a response that is never negative.',
      { culprit: { entry } },
    );
  }
  return undefined;
}

function passWitness(transfer: AnyTransfer, budget: number): Refuted | undefined {
  const passes = { ...transfer, entries: M.map(transfer.entries, (entry) => (F.isZero(entry) ? F.ZERO : firstPasses(entry))) };
  // What an improper transfer may assume of its input depends on its degree, which the first passes must share.
  const found = excessDegree(passes) === excessDegree(transfer) ? findWitness(passes, false, budget) : undefined;
  if (!found) return undefined;
  const { mark, culprit } = found;
  const entry = culprit?.entry && transfer.entries[culprit.entry.row][culprit.entry.column];
  const steps = found.steps.map((step) => (step.formula?.flat().some(G.degreeInW) ? { ...step, formula: undefined } : step));
  const deadTime = entry && mark?.on === 'impulse-response' && mark.delays && Number(G.partsOf(entry)[0][0].power);
  return { ...found, steps, mark: deadTime ? { ...mark, delays: deadTime } : mark };
}

function undelayedWitness(transfer: AnyTransfer, stable: boolean, budget: number): Refuted | undefined {
  const found =
    hasDelayInLoop(transfer) || stable ? findWitness(transferAtW(rankedTransfer(transfer), Q.ONE), stable, budget) : undefined;
  const opening =
    'Setting its delays to zero leaves a positive system positive, and a stable one stable. Without its delays, this one fails.';
  return found && refuted(`${opening} ${found.reason}`, { culprit: found.culprit });
}

/** `findWitness`, for any delays. Finding none proves nothing. */
export function witnessFor(transfer: AnyTransfer, stable: boolean, budget: number): Refuted | undefined {
  if (isDenseTransfer(transfer)) return findWitness(transfer, stable, budget);
  if (!transfer.entries.flat().every(isRetarded)) return undefined;
  const kind = (find: () => Refuted | undefined): Refuted | undefined => within(budget, SHARES.kind, find);
  const byPasses = kind(() => passWitness(transfer, budget));
  if (byPasses || !isProper(transfer)) return byPasses;
  return kind(() => startWitness(transfer, budget)) ?? kind(() => undelayedWitness(transfer, stable, budget));
}
