/** What to offer where a form fails. */
import { listed } from '../algebra/format.js';
import type { Failed } from '../solvers/forms/form.js';
import type { Problem } from '../solvers/problem.js';
import { tooFewStates } from '../solvers/search/bounds/least-order.js';
import { within } from '../solvers/search/budget.js';
import { orderOf } from '../systems/state-space.js';
import { domainOf } from '../systems/target.js';
import { hasDelay, isProper } from '../systems/transfer.js';
import type { AnyTransfer, Domain } from '../systems/transfer.js';
import type { Options, Request } from '../verdicts/request.js';
import type { Realized } from '../verdicts/verdict.js';
import { exactly, witnessOf } from './built-in.js';
import { formNamed, FORMS, polynomialFormOf } from './form-table.js';
import { verdictOf } from './verdict.js';

type Variants = readonly [string, ...Options[]];

/** Of the budget, for the proof that an `order` is too low for every form. */
const BOUND_SHARE = 0.3;

/** For each of the papers' forms that suits a transfer, or a polynomial in this domain, its variants. The first that works stands for the form. */
function suitable(transfer: AnyTransfer | Domain): Variants[] {
  if (typeof transfer === 'string') return [[polynomialFormOf(transfer).name, {}]];
  if (hasDelay(transfer)) return [[isProper(transfer) ? 'delayed' : 'descriptor', {}]];
  if (isProper(transfer))
    return [
      ['gilbert', {}],
      ['bidiagonal', {}, { dual: true }],
      ['companion', {}, { dual: true }],
    ];
  return transfer.domain === 'discrete'
    ? [
        ['descriptor', {}],
        ['singular', {}],
      ]
    : [['descriptor', {}]];
}

function isSame(a: Request, b: Request): boolean {
  const chosen = ({ options }: Request): string =>
    Object.entries(options)
      .filter(([, value]) => value !== undefined && value !== false)
      .map(([name]) => name)
      .sort()
      .join();
  return a.form === b.form && chosen(a) === chosen(b);
}

function familyOf({ form }: Request): 'general' | 'physical' | 'published' {
  return form === 'general' ? form : formNamed(form)?.physical ? 'physical' : 'published';
}

/**
 * The requests that `realize` accepts: those of the failed form's family first, and of the papers' forms the exact and
 * small results first. They keep the demands on the result, and drop the other options.
 */
function otherRequests(
  transfer: AnyTransfer | Domain,
  failed: Request,
  realize: (request: Request) => Realized | undefined,
): Request[] {
  const { stable, order } = failed.options;
  const demands = { ...(stable && { stable }), ...(order !== undefined && { order }) };
  const firstWorking = ([form, ...variants]: Variants): { request: Request; result: Realized }[] => {
    for (const variant of variants) {
      const request = { form, options: { ...variant, ...demands } };
      const result = isSame(request, failed) ? undefined : realize(request);
      if (result) return [{ request, result }];
    }
    return [];
  };
  if (failed.form === 'general') return [];
  const named = suitable(transfer).flatMap(firstWorking);
  const published = named.sort(
    ({ result: a }, { result: b }) => orderOf(a.system) - orderOf(b.system) || Number(b.exact) - Number(a.exact),
  );
  if (typeof transfer === 'string') return published.map(({ request }) => request);
  const general = firstWorking(['general', {}]);
  // Compartmental repeats the search, which is not worth a second wait where it found nothing.
  const physical = FORMS.filter((form) => form.physical && (general.length > 0 || form.name !== 'compartmental')).flatMap(
    ({ name }) => firstWorking([name, {}]),
  );
  const working =
    familyOf(failed) === 'physical' ? [...physical, ...published, ...general] : [...published, ...general, ...physical];
  return working.map(({ request }) => request);
}

function sayWhatWorks(requests: readonly Request[], failed: Request): string {
  if (failed.form === 'general') return '';
  if (requests.length === 0) return 'No other form was found to work, and nothing proves that none can.';
  const [{ form, options }] = requests;
  if (form === failed.form && !options.dual) return `The ${form} form works with its default options.`;
  const nearest = requests.filter((request) => familyOf(request) === familyOf(requests[0]));
  const names = nearest.map((request) => (request.options.dual ? `dual ${request.form}` : request.form));
  return `The ${listed(names)} ${names.length === 1 ? 'form works' : 'forms work'}.`;
}

/** A named form that fails says which others work for the numbers as typed, or that none can. */
export function withAlternatives(problem: Problem, { provesTooFewStates, ...failure }: Failed): Failed {
  const { target, transfer, request, budget } = problem;
  const { order, tolerance } = request.options;
  if (failure.badOption || failure.alternatives) return failure;
  const witness = witnessOf(problem);
  // It holds for the numbers as typed, and not for those within a tolerance.
  if (witness && tolerance) return failure;
  if (witness) {
    const reason = `${failure.reason} No other form can work either. ${witness.reason}`;
    return { ...failure, reason, steps: [...failure.steps, ...witness.steps] };
  }
  const alternatives = otherRequests(transfer ?? domainOf(target), request, (other) => {
    const own = { ...problem, request: { ...other, hasty: order === undefined } };
    const verdict = verdictOf(own, exactly(own));
    return verdict.status === 'realized' ? verdict : undefined;
  });
  const isBounded = transfer && order !== undefined && alternatives.length === 0 && !failure.coversTolerance;
  const proof = isBounded && within(budget, BOUND_SHARE, () => tooFewStates(transfer, order));
  const ending = !proof ? sayWhatWorks(alternatives, request) : provesTooFewStates ? '' : proof;
  return { ...failure, reason: `${failure.reason} ${ending}`.trim(), alternatives };
}
