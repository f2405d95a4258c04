/** Witnesses for `impossible`. Each is a fact about one entry that no positive realization of any order can have. */
import * as B from '../../../algebra/bivariate.js';
import { digestOf } from '../../../algebra/digest.js';
import * as P from '../../../algebra/polynomial.js';
import type { Polynomial } from '../../../algebra/polynomial.js';
import * as F from '../../../algebra/rational-function.js';
import type { RationalFunction } from '../../../algebra/rational-function.js';
import { formatRootAs, rootsOf } from '../../../algebra/roots/index.js';
import { spend } from '../../../algebra/steps.js';
import { ratioOf } from '../../../systems/markov.js';
import { isRetarded } from '../../../systems/split.js';
import { hasStableRoots } from '../../../systems/stability.js';
import { entriesOf, excessDegree, hasDelay, inEntry, variableOf } from '../../../systems/transfer.js';
import type { Domain, Entry, Transfer } from '../../../systems/transfer.js';
import type { Mark } from '../../../verdicts/verdict.js';
import { poleMark } from '../../../verdicts/verdict.js';
import type { Refuted } from '../../forms/form.js';
import { refuted } from '../../forms/form.js';
import { metzlerWitness } from '../../forms/metzler/witness.js';
import { within } from '../budget.js';
import { modeGrowth } from '../dominance.js';
import { delayedTermsWitness, isDeadTime, viewsOf, withoutDelays } from './delay-views.js';
import type { View } from './delay-views.js';
import { firstTermsWitness } from './first-terms.js';
import { improperWitness } from './improper.js';
import { longRunWitness } from './long-run.js';
import { roundOffRemark } from './witness.js';
import type { Witness } from './witness.js';

/** Of the budget: for all witnesses, for the response of one entry, and for its later delayed terms. */
const WITNESS_SHARE = 0.3;
const ENTRY_SHARE = 0.1;
const TERMS_SHARE = 0.01;

function unstableWitness(domain: Domain, denominator: Polynomial, noun: string): Witness | undefined {
  if (hasStableRoots(domain, B.inX(denominator))) return undefined;

  const [pole] = rootsOf(denominator).sort((a, b) => modeGrowth(domain, b) - modeGrowth(domain, a));
  const where = domain === 'continuous' ? 'is not left of the imaginary axis' : 'is not inside the unit circle';
  const fact = `the ${noun} ${formatRootAs(variableOf(domain), pole)} ${where}`;
  return { fact, rule: 'It would be an eigenvalue of A, so no result can be stable.', mark: poleMark(pole) };
}

function refutation({ fact, rule, mark }: Witness, entry?: Entry, shown?: RationalFunction): Refuted {
  return refuted(`${fact[0].toUpperCase()}${fact.slice(1)}. ${rule}`, { culprit: entry && { entry }, mark }, shown && [[shown]]);
}

/** A plot shows the whole entry, which has the view's response and poles only if a dead time is all that differs. */
function markIn({ deadTime }: View, mark?: Mark): Mark | undefined {
  if (deadTime === undefined) return undefined;
  return mark?.on === 'impulse-response' && deadTime > 0 ? { ...mark, delays: deadTime } : mark;
}

function ofEntries(
  transfer: Transfer,
  views: (entry: RationalFunction) => View[],
  test: (entry: RationalFunction) => Witness | undefined,
): Refuted | undefined {
  const seen = new Set<string>();
  const all = entriesOf(transfer.entries);
  for (const { value, entry } of all) {
    if (F.isZero(value)) continue;
    spend(3000);
    const key = all.length > 1 ? digestOf(value) : '';
    if (seen.has(key)) continue;
    seen.add(key);
    for (const view of views(value)) {
      const witness = F.isZero(view.entry) ? undefined : test(view.entry);
      if (!witness) continue;
      const place = inEntry(transfer.entries, entry).trim();
      const fact = `${place && `${place}, `}${view.opening ?? ''}${witness.fact}`;
      const rule = `${view.link ? `${view.link} ` : ''}${witness.rule}${roundOffRemark(witness, ratioOf(view.entry))}`;
      return refutation({ fact, rule, mark: markIn(view, witness.mark) }, entry, view.entry);
    }
  }
  return undefined;
}

function transferWitness(transfer: Transfer, stable: boolean, budget: number): Refuted | undefined {
  const { domain, entries } = transfer;
  // Derivatives of delayed states are beyond what these witnesses cover.
  if (!entries.every((row) => row.every(isRetarded))) return undefined;
  const unstable = (): Refuted | undefined =>
    ofEntries(
      transfer,
      (entry) => (stable ? [withoutDelays(entry)] : []),
      (entry) => unstableWitness(domain, ratioOf(entry).denominator, 'pole'),
    );
  const degree = domain === 'continuous' ? excessDegree(transfer) : 0;
  if (degree > 0) {
    const negative = (entry: RationalFunction): Witness | undefined =>
      within(budget, ENTRY_SHARE, () => improperWitness(entry, degree));
    return ofEntries(transfer, (entry) => [{ entry }], negative) ?? (hasDelay(transfer) ? undefined : unstable());
  }
  const longRun = (entry: RationalFunction): Witness | undefined => {
    const { numerator, denominator } = ratioOf(entry);
    const rest = P.remainder(numerator, denominator);
    return P.isZero(rest)
      ? undefined
      : within(budget, ENTRY_SHARE, () => longRunWitness(domain, { numerator: rest, denominator }));
  };
  const starts = (entry: RationalFunction): Witness | undefined => within(budget, TERMS_SHARE, () => delayedTermsWitness(entry));
  return (
    ofEntries(transfer, (entry) => (isDeadTime(entry) ? [] : [{ entry }]), starts) ??
    ofEntries(transfer, viewsOf, (entry) => firstTermsWitness(domain, ratioOf(entry))) ??
    unstable() ??
    ofEntries(transfer, viewsOf, longRun)
  );
}

function polynomialWitness(polynomial: Polynomial, stable: boolean): Refuted | undefined {
  const unstable = stable ? unstableWitness('continuous', polynomial, 'root') : undefined;
  return unstable ? refutation(unstable) : metzlerWitness(polynomial);
}

/** For a transfer, or for a monic characteristic polynomial. Finding none proves nothing. */
export function findWitness(subject: Transfer | Polynomial, stable: boolean, budget: number): Refuted | undefined {
  return within(budget, WITNESS_SHARE, () =>
    'domain' in subject ? transferWitness(subject, stable, budget) : polynomialWitness(subject, stable),
  );
}
