/** SBML's content MathML as an expression. */
import type { Expression } from '../../expression/tree.js';
import * as f from '../model/formula.js';
import { excerpt, onLine, refuse } from '../refusal.js';
import { charge } from '../steps.js';
import { child } from './xml.js';
import type { Element } from './xml.js';

export interface Context {
  readonly functions: ReadonlyMap<string, Element>;
  readonly symbol: (id: string) => Expression;
  /** Present where the formula is for the start alone. */
  readonly time?: Expression;
}

/** As SBML Level 3 fixes it. */
const AVOGADRO = '6.02214179e23';
const QUALIFIERS = ['degree', 'logbase'];

export function numberIn(text: string, line: number): Expression {
  const number = onLine(line, () => f.signedLiteral(text.trim()));
  return number ?? refuse(`"${excerpt(text)}" is not a finite number.`, line);
}

function constant({ attributes, texts, line }: Element): Expression {
  if ((attributes.base ?? '10').trim() !== '10') refuse('Only numbers of base 10 can be translated.', line);
  const type = attributes.type?.trim();
  if (type === 'rational') return f.divide(numberIn(texts[0] ?? '', line), numberIn(texts[1] ?? '', line));
  return numberIn(texts.join(type === 'e-notation' ? 'e' : ' '), line);
}

/** A rate is mostly a volume times a concentration, and the volume then cancels. */
export function cancelled(above: readonly Expression[], below: readonly Expression[] = []): Expression {
  const factors: [Expression[], Expression[]] = [[], []];
  const gather = (a: Expression, side: number): void => {
    charge('visit');
    if (a.kind === 'product') return a.parts.forEach((part) => gather(part, side));
    // A quotient below the bar stays whole, so that a division by 0 within it stays one.
    if (a.kind === 'quotient' && side === 0) return (gather(a.above, 0), gather(a.below, 1));
    const twin = a.kind === 'name' ? factors[1 - side].findIndex((other) => other.kind === 'name' && other.name === a.name) : -1;
    if (twin >= 0) factors[1 - side].splice(twin, 1);
    else factors[side].push(a);
  };
  above.forEach((a) => gather(a, 0));
  below.forEach((a) => gather(a, 1));
  const [top, bottom] = factors.map((side) => side.reduce(f.multiply, f.ONE));
  return f.divide(top, bottom);
}

function called(name: string, values: readonly Expression[], context: Context, line: number): Expression {
  const math = child(context.functions.get(name), 'math');
  const parts = child(child(math, 'semantics') ?? math, 'lambda');
  const names = parts?.children.filter((part) => part.name === 'bvar').map((part) => part.children[0]?.texts[0]) ?? [];
  if (!parts || names.length !== values.length) refuse(`No function ${name} with this number of arguments is defined.`, line);
  const symbol = (id: string): Expression => values[names.indexOf(id)] ?? refuse(`${id} is no argument of ${name}.`, parts.line);
  return expressionOf(parts.children[names.length], { ...context, symbol }, line);
}

function applied({ children: [operator, ...rest], line }: Element, context: Context): Expression {
  if (!operator) refuse('This formula is empty.', line);
  if (operator.name === 'csymbol') refuse(`SBML's ${symbolName(operator)} cannot be translated.`, line);
  const values = rest.filter(({ name }) => !QUALIFIERS.includes(name)).map((part) => expressionOf(part, context, line));
  const qualifier = rest.find(({ name }) => QUALIFIERS.includes(name));
  const order = qualifier && expressionOf(qualifier.children[0], context, line);
  const [first, second] = values;
  const takes = (...counts: number[]): void => {
    if (!counts.includes(values.length)) refuse(`${operator.name} has the wrong number of arguments.`, line);
  };
  switch (operator.name) {
    case 'ci':
      return called(operator.texts[0], values, context, line);
    case 'plus':
      return f.sum(values);
    case 'times':
      return cancelled(values);
    case 'minus':
      return (takes(1, 2), second ? f.subtract(first, second) : f.negate(first));
    case 'divide':
      return (takes(2), cancelled([first], [second]));
    case 'power':
      return (takes(2), f.power(first, second));
    case 'root':
      return (takes(1), order ? f.power(first, f.divide(f.ONE, order)) : f.call('sqrt', first));
    case 'log':
      return (takes(1), order ? f.divide(f.call('ln', first), f.call('ln', order)) : f.call('log10', first));
    default:
      // The check of linearity knows which functions the language has.
      return f.call(operator.name, ...values);
  }
}

function symbolName({ attributes }: Element): string {
  return attributes.definitionURL?.trim().split('/').at(-1) ?? 'symbol';
}

/** `line` is at fault where there is no element. */
export function expressionOf(element: Element | undefined, context: Context, line: number): Expression {
  charge('expand');
  if (!element) refuse('This formula is empty.', line);
  switch (element.name) {
    case 'math':
    case 'semantics':
      return expressionOf(element.children[0], context, element.line);
    case 'cn':
      return constant(element);
    case 'ci':
      return onLine(element.line, () => context.symbol(element.texts[0] ?? ''));
    case 'pi':
      return f.PI;
    case 'exponentiale':
      return f.call('exp', f.ONE);
    case 'apply':
      return applied(element, context);
    case 'piecewise':
      return refuse('A formula with conditions (piecewise) cannot be kept in a linear model.', element.line);
    case 'csymbol':
      if (symbolName(element) === 'avogadro') return f.literal(AVOGADRO);
      if (symbolName(element) !== 'time') break;
      return (
        context.time ?? refuse('This formula depends on the time, and the coefficients of a system are constant.', element.line)
      );
  }
  return refuse(`<${element.name}> cannot be translated here.`, element.line);
}
