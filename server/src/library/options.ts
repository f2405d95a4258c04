/** The limits on the options that the command and the library share. */
import { MOST_RESULT_DIGITS } from '../verdicts/request.js';

/** In millions of steps. The meter counts in floats, which are exact up to about nine times as many. */
const LARGEST_BUDGET = 1e9;

export const BUDGET_RULE = 'Give a number above 0 and at most 1e9.';

export function isBudget(value: unknown): value is number {
  return typeof value === 'number' && value > 0 && value <= LARGEST_BUDGET;
}

export const DIGITS_RULE = `Give a whole number from 1 to ${MOST_RESULT_DIGITS}.`;

export function isDigits(value: unknown): value is number {
  return typeof value === 'number' && Number.isInteger(value) && value >= 1 && value <= MOST_RESULT_DIGITS;
}
