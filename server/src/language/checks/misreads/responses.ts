/** Functions of time that stand where a transfer does, or that would be read otherwise than their authors think. */
import { AstUtils } from 'langium';
import type { AstNode } from 'langium';
import { diagnostic, replacement } from '../../diagnostic.js';
import { isCall } from '../../generated/ast.js';
import type { Expression, Factor, Field, Term } from '../../generated/ast.js';
import { domainOf, isNegative, nameSpan, namesIn, operandsIn, primarySpan, spanOf, walk } from '../../nodes.js';
import type { Operand } from '../../nodes.js';
import { freeMeaning, isTimeWord, RESPONSES } from '../../scoping/free-names.js';
import type { Accept } from '../accept.js';

function exponentOf(factor: Factor): Expression | undefined {
  return factor.call?.callee === 'exp'
    ? factor.call.arguments[0]
    : freeMeaning(factor) === 'e'
      ? factor.exponents[0]?.inner
      : undefined;
}

function variablesIn(node: Expression): Operand[] {
  return operandsIn(node, ({ variable }) => variable);
}

/** `45exp(-1.8s) + 15exp(-0.2s)` is two delays and no dynamics. */
function checkDelaysOnly(field: Field, accept: Accept): void {
  const { terms } = field.value;
  const exponents = terms.flatMap(({ factors }) => factors.flatMap((factor) => exponentOf(factor) ?? []));
  if (terms.length < 2 || exponents.length !== terms.length) return;
  const variables = variablesIn(field.value);
  const isGain = ({ reference }: Operand): boolean => reference?.ref?.$type !== 'System';
  if (
    variables.length !== terms.length ||
    exponents.some((exponent) => variablesIn(exponent).length !== 1) ||
    !namesIn(field).every(isGain)
  )
    return;
  const edits = [
    { ...nameSpan(field), text: 'impulse' },
    ...variables.map((variable) => ({ ...primarySpan(variable), text: 't' })),
  ];
  const message = 'This is a sum of pure delays. If s stands for the time here, write "impulse = …" with t in its place.';
  accept(diagnostic('suspicious', spanOf(field.value), message, { fixes: [{ title: 'Read s as the time', edits }] }));
}

function isShifted({ terms }: Expression): boolean {
  const isTime = ({ factors }: Term): boolean => factors.length === 1 && freeMeaning(factors[0]) === 'time';
  return terms.length === 2 && isTime(terms[0]) && !isNegative(terms[0]) && isNegative(terms[1]);
}

/** In `samples([t; c]')`, t is meant to be the list of times that the file defines. */
function isInTable(node: AstNode): boolean {
  return AstUtils.hasContainerOfType(node, (each) => isCall(each) && each.callee === 'samples');
}

export function checkResponse(field: Field, accept: Accept): void {
  if (field.name === 'transfer') return checkDelaysOnly(field, accept);
  if (!RESPONSES.includes(field.name)) return;
  const names = namesIn(field);
  const hidden = names.find(({ reference }) => reference?.ref && isTimeWord(reference.$refText, field));
  if (hidden && !isInTable(hidden) && !names.some((name) => freeMeaning(name) === 'time')) {
    const [span, word] = [primarySpan(hidden), hidden.reference?.$refText];
    const fixes = word === 'k' ? [replacement('Write n for the time', span, 'n')] : [];
    accept(
      diagnostic('suspicious', span, `${word} is defined in this file, so it is that value here and not the time.`, { fixes }),
    );
  }
  if (domainOf(field) === 'discrete') return;
  walk(field.value, (node) => {
    const exponent = node.$type === 'Factor' ? exponentOf(node as Factor) : undefined;
    const shifted = exponent?.terms
      .flatMap(({ factors }) => factors.map(({ inner }) => inner))
      .find((inner) => inner && isShifted(inner));
    const message =
      'The response still starts at t = 0. For a lag time, write it without the shift and multiply it by a delay, such as exp(-0.5s).';
    if (shifted) accept(diagnostic('suspicious', spanOf(shifted), message));
  });
}
