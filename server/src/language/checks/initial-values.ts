/** Initial values, as far as they can be judged without values. */
import { between, diagnostic } from '../diagnostic.js';
import type { Code, Diagnostic, Fix, Span } from '../diagnostic.js';
import type { Block, Factor, Initial } from '../generated/ast.js';
import { slotOf } from '../models/given.js';
import { INITIAL, initialsIn } from '../models/ports.js';
import { bareFactor, isBare, membersOf, nameSpan, namesIn, operandSpan, propertySpan, spanOf } from '../nodes.js';
import { Dependence, inputsIn, isSignal, nameOfDeclaration, statesIn } from '../scoping/signals.js';
import { correction, MOST_SUGGESTIONS, nearest } from '../spelling.js';
import type { Accept } from './accept.js';

function noState({ state, $container: block }: Initial, span: Span, states: readonly string[]): Diagnostic {
  const name = state.$refText;
  const error = (advice: string, fixes: readonly Fix[] = []): Diagnostic =>
    diagnostic('unknown-name', span, `${name} is no state of this block, so it has no initial value. ${advice}`, { fixes });
  if (membersOf(block, 'Field').some((field) => slotOf(field.name)))
    return error('With matrices, write the initial values as a column of B.');
  if (statesIn(block).length === 0) return error('Initial values go with equations or flows.');
  if (state.ref?.$type === 'Input' || state.ref?.$type === 'Output') return error(`It is an ${state.ref.$type.toLowerCase()}.`);
  const meant = nearest(name, states);
  return error(meant ? `Did you mean ${meant}?` : 'Give it an equation or a flow.', correction(span, meant));
}

/** Anywhere but on a left side, `x(0)` is x times 0. */
function valuesAtATime(block: Block): [signal: Factor, time: Factor][] {
  return namesIn(block).flatMap((name) => {
    if (name.$type !== 'Factor' || !isBare(name) || !isSignal(name.reference?.ref)) return [];
    const next = name.$container.factors.at((name.$containerIndex ?? 0) + 1);
    const inside = next?.operator ? undefined : (next?.inner ?? next?.matrix?.rows[0]?.entries[0]);
    return next && inside && Number(bareFactor(inside)?.number) === 0 ? [[name, next] as [Factor, Factor]] : [];
  });
}

export function checkInitialValues(block: Block, accept: Accept): void {
  // One without a value has a syntax error.
  const initials = membersOf(block, 'Initial').filter(({ value, state }) => value && state);
  if (initials.length === 0) return;
  const refuse = (code: Code, span: Span, message: string, more?: Partial<Diagnostic>): void =>
    accept(diagnostic(code, span, message, more));
  const states = statesIn(block).map(nameOfDeclaration);
  const [known, seen] = [new Set(states), new Map<string, Span>()];
  const signals = new Dependence((declaration) => isSignal(declaration) || declaration.$type === 'Output');
  let unknown = 0;
  for (const initial of initials) {
    const [name, span] = [initial.state.$refText, propertySpan(initial, 'state')];
    const [first, time] = [seen.get(name), propertySpan(initial, 'time')];
    if (!known.has(name)) accept(noState(initial, span, unknown++ < MOST_SUGGESTIONS ? states : []));
    else if (Number(initial.time) !== 0)
      refuse(
        'wrong-variable',
        initial.sign ? between(propertySpan(initial, 'sign'), time) : time,
        `A value can be given only at time 0, as in ${name}(0) = …. Before that, every state is 0.`,
      );
    else if (first)
      refuse('duplicate', span, `The initial value of ${name} is given twice.`, {
        related: [{ span: first, message: 'It is first given here.' }],
      });
    else if (signals.of(initial.value))
      refuse(
        'nonlinear',
        spanOf(initial.value),
        'An initial value cannot depend on a state or an input. To share a value, name it with let.',
      );
    else seen.set(name, span);
  }
  for (const [signal, time] of valuesAtATime(block))
    if (!initials.some(({ value }) => namesIn(value).includes(signal)))
      refuse(
        'wrong-variable',
        between(operandSpan(signal), operandSpan(time)),
        'A formula cannot read a value at time 0. Name that value with let, and use the name here.',
      );
  const input = initialsIn(block).length > 0 && inputsIn(block).find(({ name }) => name === INITIAL);
  if (input)
    refuse('duplicate', nameSpan(input), `The initial values are an input named ${INITIAL}. Choose another name for this one.`);
}
