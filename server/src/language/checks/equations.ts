/** Systems by equations or flows, as far as they can be judged without values. */
import { AstUtils } from 'langium';
import type { AstNode } from 'langium';
import { collecting, diagnostic, replacement } from '../diagnostic.js';
import type { Code, Diagnostic, Fix, Span } from '../diagnostic.js';
import { isBlock, isFlow } from '../generated/ast.js';
import type { Block, Delay, Equation, Expression, Factor, Flow, Output } from '../generated/ast.js';
import { slotOf } from '../models/given.js';
import { LinearReader } from '../models/linear.js';
import { impliedIn, initialsIn } from '../models/ports.js';
import { domainOf, membersOf, nameSpan, namesIn, primarySpan, spanOf, VersionCache } from '../nodes.js';
import { isTimeWord, TRANSFER_FIELDS } from '../scoping/free-names.js';
import {
  Dependence,
  hasSignals,
  inputsIn,
  isTimeIndex,
  nameOfDeclaration,
  OUTSIDE,
  statesIn,
  timeArgument,
} from '../scoping/signals.js';
import { correction, MOST_SUGGESTIONS, nearest } from '../spelling.js';
import type { Accept } from './accept.js';
import { rateFixes } from './flow-rates.js';

const readers = new VersionCache<LinearReader>();

function readerFor(node: AstNode): LinearReader {
  return readers.get(AstUtils.getContainerOfType(node, isBlock) ?? node, () => new LinearReader());
}

function leftSide(node: Equation | Output): Span {
  return { start: spanOf(node).start, end: nameSpan(node).end + (node.$type === 'Equation' ? node.primes.length : 0) };
}

export function checkLeftSide(node: Equation | Output, accept: Accept): void {
  const [domain, { name, index }] = [domainOf(node), node];
  const refuse = (code: Code, message: string): void => accept(diagnostic(code, leftSide(node), message));
  if (!domain) return;
  if (index && !isTimeWord(index, node))
    return refuse(
      'wrong-variable',
      `The time of a ${domain} system is ${domain === 'discrete' ? 'k, n, i or t' : 't'}, not ${index}.`,
    );
  if (node.$type === 'Output') return;
  const isDerivative = node.isDerivative || node.primes.length > 0;
  if (node.primes.join('') !== (node.isDerivative || node.primes.length === 0 ? '' : "'"))
    refuse(
      'syntax',
      `An equation gives a first derivative. For a second one, add a state: ${name}' = v, and an equation for v'.`,
    );
  else if (domain === 'continuous' && (!isDerivative || node.step))
    refuse('wrong-variable', `In continuous time, write ${name}' = ….`);
  else if (domain === 'discrete' && isDerivative) refuse('wrong-variable', `In discrete time, write ${name}(k + 1) = ….`);
}

export function checkLinear(node: Equation | Output, accept: Accept): void {
  // An unknown name has its own error, and would pass for a constant here.
  if (namesIn(node.value).some((name) => !name.reference?.ref && !isTimeIndex(name))) return;
  const found: Diagnostic[] = [];
  collecting(found, () => readerFor(node).terms(node.value));
  for (const each of found) accept(each);
}

/** For a value that is no side of an equation. */
export function checkConstant(node: AstNode & { value?: Expression }, accept: Accept): void {
  if (!node.value || !readerFor(node).signals.of(node.value)) return;
  const fixes = isFlow(node) ? rateFixes(node) : [];
  const what = node.$type === 'Flow' ? 'A rate is multiplied by its source already, so it' : 'This value';
  accept(diagnostic('nonlinear', spanOf(node.value), `${what} cannot depend on a state or an input.`, { fixes }));
}

/** The length of a delay, as in `delay tau = 2` and `u(t - 2)`, must be a number. Only that of an input may be an unknown, as in `u(t - lag)`. */
export function checkDelayLength(node: Delay | Factor, accept: Accept): void {
  const length = node.$type === 'Delay' ? node.value : timeArgument(node);
  if (!length) return;
  const unknowns = new Dependence(({ $type }) => $type === 'Unknown');
  for (const name of namesIn(length)) {
    const { ref, $refText: word } = name.reference ?? {};
    const refuse = (code: Code, message: string): void => accept(diagnostic(code, primarySpan(name), message));
    if (ref && readerFor(node).signals.through(ref))
      return refuse('nonlinear', 'The length of a delay cannot depend on a state or an input.');
    if (ref && node.$type === 'Delay' && unknowns.through(ref))
      return refuse(
        'not-rational',
        `A declared delay has a known length. For an unknown one, write u(t - ${word}) or exp(-${word}*s) at the input.`,
      );
  }
}

export function checkFlow(flow: Flow, accept: Accept): void {
  const { from, to } = flow;
  const refuse = (end: AstNode, message: string): void => accept(diagnostic('syntax', spanOf(end), message));
  if (from.signal.$refText === OUTSIDE)
    refuse(from, 'Nothing flows from out. For a supply, declare an input and let that flow in.');
  else if (to.signal.ref?.$type === 'Input') refuse(to, `${to.signal.$refText} is an input, and nothing flows into one.`);
  else if (from.signal.ref?.$type === 'Input' && to.signal.$refText === OUTSIDE) refuse(to, 'An input flows into a state.');
}

/** Any name at the end of a flow declares a state, so a mistyped one would pass. */
function checkStrayStates(block: Block, accept: Accept): void {
  const ends = membersOf(block, 'Flow').flatMap(({ from, to }) =>
    to?.signal ? [{ from: from.signal.$refText, to: to.signal.$refText }] : [],
  );
  const fed = new Set([...ends.map(({ to }) => to), ...initialsIn(block).map(({ state }) => state?.$refText)]);
  const drained = new Set(ends.map(({ from }) => from));
  const implied = impliedIn(block);
  const read = new Set(ends.length > 0 ? namesIn(block).map(({ reference }) => reference?.$refText) : []);
  const states = statesIn(block).filter((state) => state.$type === 'End');
  const inputs = inputsIn(block).map(nameOfDeclaration);
  for (const state of states
    .filter((end) => !fed.has(nameOfDeclaration(end)) || !drained.has(nameOfDeclaration(end)))
    .slice(0, MOST_SUGGESTIONS)) {
    const name = nameOfDeclaration(state);
    // Nothing flows from out or into an input, and no input flows out.
    const isFedByInput = ends.some(({ from, to }) => to === name && inputs.includes(from));
    const others = !fed.has(name) ? inputs : isFedByInput ? [] : [OUTSIDE];
    const meant = nearest(name, [...states.map(nameOfDeclaration), ...others]);
    // A state that only collects is an ordinary way to count what has left.
    if (fed.has(name) && (read.has(name) || !meant || /\d$/.test(name))) continue;
    // Without inputs, every state has one of its own. Only the usual name of an input then shows that its line was forgotten.
    if (!fed.has(name) && implied.inputs && !/^u\d*$/.test(name) && (!meant || /\d$/.test(name) || name.length < 3)) continue;
    const empty = implied.inputs
      ? `${name} is a state that nothing flows into.`
      : `Nothing flows into ${name}, so it stays empty.`;
    const fault = fed.has(name) ? `Nothing leaves or reads ${name}.` : empty;
    const advice = meant ? `Did you mean ${meant}?` : `If it is an input, write "input ${name}".`;
    const fixes = correction(spanOf(state), meant);
    accept(diagnostic('suspicious', spanOf(state), `${fault} ${advice}`, { fixes }));
  }
}

/** A block describes its system in one way. */
export function checkOneWay(block: Block, accept: Accept): void {
  if (!hasSignals(block)) return;
  const refuse = (span: Span, message: string, fixes?: readonly Fix[]): void =>
    accept(diagnostic('duplicate', span, message, fixes && { fixes }));
  const field = membersOf(block, 'Field').find(({ name }) => slotOf(name) || TRANSFER_FIELDS.includes(name));
  const [flow] = membersOf(block, 'Flow');
  if (field?.value && slotOf(field.name) && readerFor(field).signals.of(field.value)) {
    const [span, output] = [nameSpan(field), `output ${field.name}`];
    const fixes = [{ ...replacement('Insert output', span, output), preferred: true }];
    refuse(span, `${field.name} alone names a matrix. For an output, write "${output} = …".`, fixes);
  } else if (field) refuse(nameSpan(field), `This block has inputs, equations or flows, so it cannot have ${field.name} too.`);
  else if (flow && membersOf(block, 'Equation').length > 0) refuse(spanOf(flow), 'A block has equations or flows, not both.');
  else checkStrayStates(block, accept);
}
