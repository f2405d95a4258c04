/** From an expression to its exact value. */
import type { Rational } from '../../algebra/rational.js';
import * as F from '../../algebra/rational-function.js';
import { variableOf } from '../../systems/transfer.js';
import type { Domain } from '../../systems/transfer.js';
import { between, refuse, replacement } from '../problem.js';
import type { Span } from '../problem.js';
import { isVariable } from '../scopes.js';
import { readTable } from '../syntax/table.js';
import type { Expression, Name } from '../syntax/tree.js';
import { callBuiltin } from './calls.js';
import * as V from './operations.js';
import { degreeOfProduct, degreeOfSum, readNumber, withinDegree } from './scalar.js';
import type { Scalar } from './scalar.js';
import { inUnit } from './units.js';
import { checkSize, isScalar, valueOf } from './value.js';
import type { Unit, Value } from './value.js';

export interface Surroundings {
  readonly text: string;
  /** Absent outside a system. */
  readonly domain?: Domain;
  /** The declared delay, of which every other must be a power. */
  readonly unit?: Unit;
  valueOf(name: Name): Value;
}

type Of<Kind> = Extract<Expression, { kind: Kind }>;

function evaluateTable({ text }: Surroundings, table: Span): Value {
  const rows: Rational[][] = [];
  const spans: { start: number; end: number }[] = [];
  const known = new Map<string, Rational>();
  readTable(text, table.start, (row, start, end) => {
    if (row === rows.length) {
      rows.push([]);
      spans.push({ start, end });
    }
    checkSize(rows.length, rows[row].length + 1, table);
    const literal = text.slice(start, end);
    let number = known.get(literal);
    if (!number) known.set(literal, (number = readNumber(literal, { start, end })));
    rows[row].push(number);
    spans[row].end = end;
  });
  const odd = rows.findIndex((row) => row.length !== rows[0].length);
  if (odd >= 0) V.refuseRagged(spans[odd], rows[odd].length, rows[0].length);
  return { rows };
}

function inDeclaredUnit({ unit }: Surroundings, value: Value, span: Span): Value {
  return unit && value.unit ? valueOf(inUnit(value, unit, span), { variable: value.variable, unit }) : value;
}

function evaluateName(around: Surroundings, name: Name): Value {
  const value: Value = isVariable(name.text) ? { rows: [[F.X]], variable: name.text } : around.valueOf(name);
  if (!around.domain || !value.variable) return value;
  const own = variableOf(around.domain);
  if (value.variable === 'either') return { ...value, variable: own };
  if (value.variable === own) return inDeclaredUnit(around, value, name);
  const what = isVariable(name.text) ? name.text : `${name.text} depends on ${value.variable}, which`;
  const other = own === 's' ? 'discrete' : 'continuous';
  refuse('wrong-variable', name, `${what} belongs to ${other} systems. The variable of a ${around.domain} system is ${own}.`, {
    fixes: isVariable(name.text) ? [replacement(`Change to ${own}`, name, own)] : [],
  });
}

/** `G(s)` is how books write G, and the rules would make it G times s. */
function checkNotArgument(around: Surroundings, left: Expression, right: Expression): void {
  const name = left.kind === 'negative' ? left.inner : left;
  const group = right.kind === 'power' ? right.parts[0] : right.kind === 'suffixed' ? right.inner : right;
  if (name.kind !== 'name' || group.kind !== 'group' || group.inner.kind !== 'name' || name.end !== group.start) return;
  const variable = group.inner.text;
  if (!isVariable(variable) || !name.declaration || name.declaration.kind === 'delay') return;
  if (name.declaration.kind === 'let' && !around.valueOf(name).variable) return;
  refuse('ambiguous', between(name, group), `This could mean ${name.text} itself, or ${name.text} times ${variable}.`, {
    fixes: [
      replacement(`Read as ${name.text}`, group, ''),
      replacement(`Read as ${name.text}*${variable}`, group, `*${variable}`),
    ],
  });
}

/** None where there is a matrix among them: such a chain meets the limits step by step. */
function scalarsOf(values: readonly Value[]): Scalar[] {
  return values.every(isScalar) ? values.map(({ rows }) => rows[0][0]) : [];
}

function evaluateProduct(around: Surroundings, expression: Of<'product'>): Value {
  const { parts, divides } = expression;
  const values = parts.map((part, k) => {
    if (k > 0) checkNotArgument(around, parts[k - 1], part);
    return evaluate(around, part);
  });
  return withinDegree(degreeOfProduct(scalarsOf(values), divides), expression, () =>
    values.reduce((product, factor, k) =>
      V.multiply(product, divides[k] ? V.reciprocal(factor, parts[k]) : factor, between(parts[0], parts[k])),
    ),
  );
}

function evaluatePower(around: Surroundings, { parts, negated, end }: Of<'power'>): Value {
  const values = parts.map((part) => evaluate(around, part));
  let tower = values[values.length - 1];
  for (let k = parts.length - 1; k > 0; k--) {
    const exponent = { start: parts[k].start, end };
    tower = V.power(values[k - 1], negated[k] ? V.negate(tower, exponent) : tower, between(parts[k - 1], exponent), exponent);
  }
  return tower;
}

function evaluateSum(around: Surroundings, expression: Of<'sum'>): Value {
  const { parts } = expression;
  const values = parts.map((part) => evaluate(around, part));
  return withinDegree(degreeOfSum(scalarsOf(values)), expression, () =>
    values.reduce((sum, term, k) => V.add(sum, term, between(parts[0], parts[k]))),
  );
}

export function evaluate(around: Surroundings, expression: Expression): Value {
  switch (expression.kind) {
    case 'number':
      return { rows: [[readNumber(expression.text, expression)]] };
    case 'name':
      return evaluateName(around, expression);
    case 'group':
      return evaluate(around, expression.inner);
    case 'negative':
      return V.negate(evaluate(around, expression.inner), expression);
    case 'sum':
      return evaluateSum(around, expression);
    case 'product':
      return evaluateProduct(around, expression);
    case 'power':
      return evaluatePower(around, expression);
    case 'suffixed':
      return expression.suffixes.reduce(
        (value, suffix) => {
          const span = between(expression, suffix);
          if (suffix.text === "'") return V.transpose(value, span);
          return V.power(value, { rows: [[readNumber(suffix.text, suffix)]] }, span, suffix);
        },
        evaluate(around, expression.inner),
      );
    case 'table':
      return evaluateTable(around, expression);
    case 'matrix': {
      const cells = expression.rows.map((row) => row.map((span) => ({ value: evaluate(around, span), span })));
      return V.concatenate(cells, expression);
    }
    case 'call': {
      const values = expression.parts.map((part) => evaluate(around, part));
      const value = callBuiltin(expression, values, around.domain ? variableOf(around.domain) : 'either');
      return inDeclaredUnit(around, value, expression);
    }
  }
}
