/** A result as a person would print it, and its values for the title of a fix. */
import { significantDigits } from '../../algebra/decimals.js';
import { formatRational } from '../../algebra/format.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import { roundingJob, solveJob, withDigits } from '../../engine/index.js';
import type { Lookup, Realized, Request } from '../../engine/index.js';
import { namedMatrices } from '../../systems/state-space.js';
import type { Subject } from '../analysis.js';
import { scan } from '../lexing/scanner.js';
import { declarationsBehind } from '../models/uses.js';

/** Measurements seldom have more significant digits than the first, and a float never has more than the second. */
const [LEAST_DIGITS, MOST_DIGITS] = [4, 17];
/** In characters. A sum of two short decimals can be this long. */
const LONGEST_DECIMAL = 8;
/** Of both parts of a fraction together: 52/27 reads well, and 21/155 does not. */
const MOST_FRACTION_DIGITS = 4;
/** Where rounding changes a response by more than this share, it is tried again with so many more digits. */
const [USABLE_ERROR, MORE_DIGITS] = [Q.parse('0.01'), [0, 1, 2, 4]];

function isLong(value: Rational): boolean {
  const text = formatRational(Q.abs(value));
  return text.includes('/')
    ? text.length > MOST_FRACTION_DIGITS + 1
    : text.length > LONGEST_DECIMAL && significantDigits(value) > LEAST_DIGITS;
}

/** Given states are written as they were typed, and formulas have no digits to round. */
export function hasLongNumbers({ system, parametric, states, conditions }: Realized): boolean {
  const numbers =
    parametric?.parameters.map(({ value }) => value) ?? namedMatrices(system).flatMap(({ matrix }) => matrix.flat());
  return states !== 'given' && !conditions && numbers.some(isLong);
}

/** Those of the longest number in a system's text, or in that of the lets and systems that it names. */
export function inputDigits({ model }: Subject): number {
  const used = declarationsBehind([model.declaration], ({ $type }) => $type === 'Let' || $type === 'System');
  let most = LEAST_DIGITS;
  for (const source of [model.declaration, ...used]) {
    for (const { kind, text } of scan(source.$cstNode?.text ?? ''))
      if (kind === 'number') most = Math.max(most, text.replace(/e.*|\D/gi, '').replace(/^0+|0+$/g, '').length);
  }
  return Math.min(most, MOST_DIGITS);
}

/** Where `verdict`, the answer to `request`, has long numbers: the same with `digits`, and the request that says so. */
export function shortResult(
  subject: Subject,
  request: Request,
  verdict: Realized,
  lookup: Lookup,
): { request: Request; result: Realized } | undefined {
  if (request.options.digits || !hasLongNumbers(verdict)) return undefined;
  const [least, solve] = [inputDigits(subject), solveJob(subject.model, request, subject.solve.budget)];
  for (const digits of MORE_DIGITS.map((more) => least + more)) {
    const [asked, job] = [withDigits(request, digits), roundingJob(solve, verdict, digits)];
    const result = asked && job && lookup(job)?.rounded;
    if (!result?.error || Q.equals(result.error, verdict.error ?? Q.ZERO)) return undefined;
    if (asked && Q.compare(result.error, USABLE_ERROR) <= 0) return { request: asked, result };
  }
  return undefined;
}
