/** Names that refer to nothing, with what was probably meant. */
import { AstUtils } from 'langium';
import type { AstNode, Reference } from 'langium';
import { diagnostic, insertion, replacement } from '../diagnostic.js';
import type { Diagnostic, Fix, Span } from '../diagnostic.js';
import { isBlock, isFactor, isField, isRealize, isTerm } from '../generated/ast.js';
import type { Call, Realize } from '../generated/ast.js';
import { isVariable } from '../lexing/scanner.js';
import { isInnerOption, nameSpan, primarySpan, propertySpan, spanOf, textAround } from '../nodes.js';
import type { Operand } from '../nodes.js';
import { freeMeaning, isTimeWord, RESPONSES } from '../scoping/free-names.js';
import { declarationsIn, holdersAround } from '../scoping/scopes.js';
import { isSignal, isTimeIndex, nameOfDeclaration } from '../scoping/signals.js';
import { correction, MOST_SUGGESTIONS, nearest } from '../spelling.js';
import { builtinNamed, BUILTINS } from '../values/builtins.js';
import type { Accept } from './accept.js';
import { unitIn } from './misreads/units.js';

/** How many suggestions each file has had. */
const suggestions = new WeakMap<AstNode, number>();

/** In characters. Searching further back in a long line would be quadratic. */
const DEEPEST_INDENT = 80;

const NO_NUMBER: readonly (readonly [readonly string[], string])[] = [
  [['i', 'j'], 'is not real. Write a pair of complex roots as a real quadratic, such as s^2 + 2s + 5.'],
  [['Inf', 'inf', 'NaN', 'nan'], 'is not a finite number. Write a decimal or a fraction.'],
  [
    ['cbrt', 'tan', 'sinh', 'cosh', 'tanh', 'log2'],
    'is no function here. Write it with powers, exp, ln, sin and cos, or as a decimal.',
  ],
];

function suggest(node: AstNode, name: string, others: readonly string[]): string | undefined {
  const root = AstUtils.findRootNode(node);
  const made = suggestions.get(root) ?? 0;
  if (made >= MOST_SUGGESTIONS) return undefined;
  suggestions.set(root, made + 1);
  const known = [...holdersAround(node.$container).flatMap(declarationsIn).map(nameOfDeclaration), ...others];
  const [, stem, digits] = /^([szw])(\d+)$/.exec(name) ?? [];
  // A superscript that was lost in copying, and a product without its space.
  if (stem && known.includes(stem)) return `${stem}^${digits}`;
  const [factor, last] = [name.slice(0, -1), name.slice(-1)];
  return isVariable(last) && known.includes(last) && known.includes(factor) ? `${factor}*${last}` : nearest(name, known);
}

function unknown(name: string, span: Span, meant: string | undefined, advice: string, others: readonly Fix[] = []): Diagnostic {
  const fixes = meant ? correction(span, meant) : others;
  return diagnostic('unknown-name', span, `${name} is not defined. ${meant ? `Did you mean ${meant}?` : advice}`, { fixes });
}

/** A line that declares the name, above the member or statement that uses it. */
function definitions(operand: Operand, name: string): Fix[] {
  const holder = AstUtils.getContainerOfType(operand, (node): node is AstNode =>
    ['members', 'statements'].includes(node.$containerProperty ?? ''),
  );
  const text = textAround(operand);
  if (!holder || text.includes('---')) return [];
  const { start } = spanOf(holder);
  const before = text.slice(Math.max(start - DEEPEST_INDENT, 0), start);
  const indent = /(?:^|[\r\n])([ \t]*)$/.exec(before)?.[1];
  const separator = indent === undefined ? '; ' : `${/\r\n?|\n/.exec(text)?.[0] ?? '\n'}${indent}`;
  const block = AstUtils.getContainerOfType(operand, isBlock);
  const lines = [
    ...(block?.$container.$type === 'Form' ? [`unknown ${name}`] : []),
    ...(mayBeInput(operand) ? [`input ${name}`] : []),
    block && name === 'w' ? 'delay w' : `let ${name} = 1`,
  ];
  return lines.map((line) => ({ title: `Add "${line}"`, edits: [insertion(start, line + separator)] }));
}

function isInEquation(operand: Operand): boolean {
  return AstUtils.hasContainerOfType(operand, ({ $type }) => $type === 'Equation' || $type === 'Output');
}

/** The ka of `ka*gut` is no input, since the product would not be linear. */
function mayBeInput(operand: Operand): boolean {
  const factors = AstUtils.getContainerOfType(operand, isTerm)?.factors ?? [];
  return isInEquation(operand) && !factors.some(({ reference }) => isSignal(reference?.ref));
}

function complaint(operand: Operand, { $refText: name }: Reference): Diagnostic {
  const span = primarySpan(operand);
  const irrational = NO_NUMBER.find(([names]) => names.includes(name));
  if (irrational) return diagnostic('not-rational', span, `${name} ${irrational[1]}`);
  const builtin = builtinNamed(name);
  if (builtin) return diagnostic('unknown-name', span, `${name} is a function. Call it as in ${builtin.example}.`);
  const field = AstUtils.getContainerOfType(operand, isField);
  if (field?.name === 'transfer' && isTimeWord(name, operand) && (name === 't' || operand.$type === 'Exponent')) {
    const fixes = RESPONSES.map((kind) => replacement(`Take it as the ${kind} response`, nameSpan(field), kind));
    return diagnostic(
      'unknown-name',
      span,
      `${name} is not defined. If it is the time, write "impulse = …" in place of "transfer = …".`,
      { fixes },
    );
  }
  const functions = textAround(operand)[span.end] === '(' ? BUILTINS.map((known) => known.name) : [];
  const advice = name === 'w' ? 'For a delay, write "delay w" in the system.' : `Define it with "let ${name} = …".`;
  const asInput = name !== 'w' && mayBeInput(operand) ? ` If it is an input, write "input ${name}".` : '';
  return unknown(name, span, suggest(operand, name, ['s', 'z', ...functions]), advice + asInput, definitions(operand, name));
}

/** The k of `u(k)` while u is not defined. Declaring u mends both, and declaring k would be wrong. */
function isTimeOfUndefined(operand: Operand, name: string): boolean {
  const bracket = AstUtils.getContainerOfType(operand.$container, isFactor);
  const signal = bracket?.operator ? undefined : bracket?.$container.factors[(bracket.$containerIndex ?? 0) - 1]?.reference;
  return (
    isInEquation(operand) &&
    isTimeWord(name, operand) &&
    signal !== undefined &&
    !signal.ref &&
    !['e', 'pi'].includes(signal.$refText) &&
    !builtinNamed(signal.$refText)
  );
}

export function checkName(operand: Operand, accept: Accept): void {
  const { reference } = operand;
  if (!reference || reference.ref || isInnerOption(operand) || freeMeaning(operand) || isTimeIndex(operand)) return;
  if (isTimeOfUndefined(operand, reference.$refText) || (isFactor(operand) && unitIn(operand.$container))) return;
  // Without its system, a body's names cannot be judged.
  const realize = AstUtils.getContainerOfType(operand, isRealize);
  if (!realize || realize.target?.ref) accept(complaint(operand, reference));
}

export function checkTarget(realize: Realize, accept: Accept): void {
  const { ref, $refText: name } = realize.target;
  if (ref) return;
  const advice = 'realize takes the name of a system or a polynomial.';
  accept(unknown(name, propertySpan(realize, 'target'), suggest(realize, name, []), advice));
}

export function checkCall(call: Call, accept: Accept): void {
  if (builtinNamed(call.callee)) return;
  const message = `There is no function named ${call.callee}. The functions are ${BUILTINS.map(({ name }) => name).join(', ')}.`;
  accept(diagnostic('unknown-name', propertySpan(call, 'callee'), message));
}
