/** A sum whose last term was probably meant to be below the line, or to be an exponent. */
import { between } from '../../diagnostic.js';
import type { Term } from '../../generated/ast.js';
import { isBare, isNegative, operandSpan, runsOf, runSpan, sourceOf, spanOf, textAround } from '../../nodes.js';
import type { Accept } from '../accept.js';
import { bracketed, misreading } from './readings.js';

/** A number or a let, and nothing else. */
function isConstant({ factors }: Term): boolean {
  const [factor] = factors;
  return factors.length === 1 && isBare(factor) && (factor.number !== undefined || factor.reference?.ref?.$type === 'Let');
}

/** With no space on either side of the sign between them. */
function areJoined(left: Term, right: Term): boolean {
  return spanOf(left).end + 1 === spanOf(right.factors[0]).start;
}

/** `2/s+3` and `K/tau s + 1`. In brackets, as in `Kc(1/Ti s + 1)`, it is a controller. */
function checkOpenDenominator(left: Term, right: Term, accept: Accept): void {
  const [sum, run] = [left.$container, runsOf(left).at(-1) ?? []];
  const last = run[run.length - 1];
  if (sum.terms.length !== 2 || sum.$container.$type === 'Factor' || run[0].operator !== '/' || !last.variable) return;
  const isLag = run.length === 2 && run[0].reference !== undefined && sourceOf(right.factors[0]) === '1';
  if (!isBare(last) || !(isLag || (run.length === 1 && areJoined(left, right)))) return;
  const whole = between(operandSpan(left.factors[0]), spanOf(right));
  const fraction = { start: whole.start, end: spanOf(left).end };
  accept(misreading(textAround(left), whole, bracketed(between(runSpan(run), spanOf(right))), bracketed(fraction)));
}

/** `2.5*10-3` and `1 - 0.5z-1`, whose exponents were raised before they were copied. */
function checkLostExponent(left: Term, right: Term, before: Term | undefined, accept: Accept): void {
  const [base, exponent] = [left.factors[left.factors.length - 1], right.factors[0]];
  const isPowerOfTen = base.number === '10' && base.operator === '*';
  // A polynomial has one constant term.
  const isShift = base.variable === 'z' && before !== undefined && isConstant(before) && before.factors[0].number !== undefined;
  if (!(isPowerOfTen || isShift) || !isBare(base) || !isBare(exponent) || !/^[1-9]\d?$/.test(exponent.number ?? '')) return;
  if (!isNegative(right) || !areJoined(left, right)) return;
  const sign = { start: spanOf(left).end, end: spanOf(exponent).start };
  const span = between(operandSpan(left.factors[0]), spanOf(exponent));
  accept(misreading(textAround(left), span, [{ ...sign, text: '^-' }], [{ ...sign, text: ' - ' }], ', a difference'));
}

export function checkSum(left: Term, accept: Accept): void {
  const [{ terms }, index = 0] = [left.$container, left.$containerIndex];
  const right = terms.at(index + 1);
  if (!right?.factors.length || left.factors.length === 0) return;
  if (isConstant(right)) checkOpenDenominator(left, right, accept);
  checkLostExponent(left, right, index > 0 ? terms[0] : undefined, accept);
}
