/** Transfers whose coefficients were printed to so few digits that round-off could change the answer. */
import { digitsJob } from '../../engine/index.js';
import type { Lookup } from '../../engine/index.js';
import type { Subject } from '../analysis.js';
import { diagnostic } from '../diagnostic.js';
import type { Diagnostic } from '../diagnostic.js';
import type { Expression } from '../generated/ast.js';
import { isOperand, remembered, spanOf, walk } from '../nodes.js';

/** With fewer, the numbers are more likely chosen than printed. */
const FEWEST_DIGITS = 4;

/** A program drops trailing zeros, so the longest decimal shows how many digits it printed. 0 where no polynomial is expanded. */
const printedDigits = remembered((formula: Expression): number => {
  let [most, isExpanded] = [0, false];
  walk(formula, (node) => {
    if (!isOperand(node)) return;
    const { number, variable, call, suffixes } = node;
    isExpanded ||=
      call?.callee === 'tf' ||
      (variable !== undefined && (suffixes.length > 0 || ('exponents' in node && node.exponents.length > 0)));
    if (number?.includes('.')) most = Math.max(most, number.replace(/^[0.]+|\.|[eE].*/g, '').length);
  });
  return isExpanded ? most : 0;
});

export function doubtAboutDigits({ model, solve }: Subject, lookup: Lookup): Diagnostic[] {
  const { formula, target, alpha } = model;
  if (!formula || target.kind !== 'transfer' || alpha) return [];
  const digits = printedDigits(formula);
  const warning = digits >= FEWEST_DIGITS && lookup(digitsJob({ ...model, target }, digits, solve.budget))?.warning;
  return warning ? [diagnostic('suspicious', spanOf(formula), warning)] : [];
}
