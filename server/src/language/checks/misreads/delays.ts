/** A delay's name is its length in `u(t - tau)`, and the delay itself everywhere else. */
import { AstUtils } from 'langium';
import type { AstNode } from 'langium';
import { diagnostic, replacement } from '../../diagnostic.js';
import { isBlock, isTerm } from '../../generated/ast.js';
import type { Delay, Factor, Term } from '../../generated/ast.js';
import { domainOf, isOperand, operandsIn, primarySpan, sourceOf, walk } from '../../nodes.js';
import type { Operand } from '../../nodes.js';
import { timeArgument } from '../../scoping/signals.js';
import type { Accept } from '../accept.js';
import { asFactor } from './readings.js';

/** The names of delays with a length that a factor multiplies by, also through the lets of its own block. */
function delaysIn(factor: Factor): Operand[] {
  const [found, nodes] = [[] as Operand[], new Set<AstNode>([factor])];
  const block = AstUtils.getContainerOfType(factor, isBlock);
  for (const node of nodes) {
    walk(node, (inner) => {
      if (!isOperand(inner)) return true;
      const declaration = inner.reference?.ref;
      if (declaration?.$type === 'Delay' && declaration.value?.$cstNode) found.push(inner);
      if (declaration?.$type === 'Let' && declaration.$container === block) nodes.add(declaration);
      return inner.$type !== 'Factor' || !timeArgument(inner);
    });
  }
  return found;
}

function hasShift(factor: Factor): boolean {
  return operandsIn(factor, (each) => each.$type === 'Factor' && (timeArgument(each)?.terms.length ?? 0) > 1).length > 0;
}

function warnOfDelay(name: Operand, accept: Accept): void {
  const { name: word, value } = name.reference?.ref as Required<Delay>;
  const [span, length] = [primarySpan(name), asFactor(value)];
  const [term, at] = [name.$container, name.$containerIndex ?? 0];
  // Next to another factor a number needs brackets, as in 0.1(2).
  const isApart = isTerm(term) && [at, at + 1].every((k) => k === 0 || !term.factors[k] || term.factors[k].operator);
  const number = isApart || length.startsWith('(') ? length : `(${length})`;
  const operator = domainOf(name) === 'discrete' ? `z^-${length}` : `exp(-${length}*s)`;
  const fixes = [
    replacement(`Read ${word} as the number ${sourceOf(value)}`, span, number),
    replacement(`Read ${word} as a further delay`, span, domainOf(name) === 'discrete' ? `(${operator})` : operator),
  ];
  const message = `As a factor, ${word} delays this term once more, and is not the number ${sourceOf(value)}.`;
  accept(diagnostic('suspicious', span, message, { fixes }));
}

/** `0.1*tau*u(t - tau)`, which is delayed twice. */
export function checkDelayAsGain(term: Term, accept: Accept): void {
  const { factors } = term;
  const shifted = factors.length > 1 && factors.some(({ inner, matrix }) => inner ?? matrix) ? factors.filter(hasShift) : [];
  if (shifted.length === 0) return;
  for (const name of factors.filter((factor) => !shifted.includes(factor)).flatMap(delaysIn)) warnOfDelay(name, accept);
}
