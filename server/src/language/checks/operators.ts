/** Slips between factors that the grammar lets through, so that they can be named. */
import { abridge } from '../../algebra/format.js';
import { diagnostic } from '../diagnostic.js';
import type { Span } from '../diagnostic.js';
import type { Term } from '../generated/ast.js';
import { isBare, primarySpan, propertySpan, spanOf } from '../nodes.js';
import { timeArgument } from '../scoping/signals.js';
import type { Accept } from './accept.js';
import { unitIn } from './misreads/units.js';
import { LONGEST_WORD, OPERAND } from './syntax-errors.js';

export function checkOperators(term: Term, accept: Accept): void {
  if (unitIn(term)) return;
  const { factors } = term;
  const refuse = (span: Span, message: string): void => accept(diagnostic('syntax', span, message));
  const [{ operator }] = factors;
  if (operator) refuse(propertySpan(factors[0], 'operator'), `Expected ${OPERAND} before "${operator}".`);
  for (let k = 1; k < factors.length; k++) {
    const [before, factor] = [factors[k - 1], factors[k]];
    if (factor.operator) continue;
    // "1 000" and "(s + 1)2", which lost its superscript, must not pass for products.
    if (factor.number) {
      const message = `An operator is missing before "${abridge(factor.number, LONGEST_WORD)}". Write * for a product or ^ for a power.`;
      return refuse(primarySpan(factor), message);
    }
    const isNamed = (before.reference || before.variable) && isBare(before);
    if ((factor.matrix || factor.table) && isNamed && !timeArgument(factor) && spanOf(before).end === spanOf(factor).start) {
      const { start } = spanOf(factor);
      return refuse({ start, end: start + 1 }, 'A name cannot be indexed. For a product, write * before the "[".');
    }
  }
}
