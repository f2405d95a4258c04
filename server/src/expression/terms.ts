/** Builds entries in the shape that a person would write: no factor 1, no term 0, and like terms gathered. */
import * as Q from '../algebra/rational.js';
import type { Rational } from '../algebra/rational.js';
import { spend } from '../algebra/steps.js';
import { negate, numberOf } from './build.js';
import { formatExpression } from './text.js';
import type { Expression } from './tree.js';

/** Like terms are found by their text, which is printed, hashed and compared. */
const STEPS_PER_CHARACTER = 100;

/** A number, times the rest where there is any. */
export interface ScaledTerm {
  readonly coefficient: Rational;
  readonly rest?: Expression;
}

function split(a: Expression): ScaledTerm {
  if (a.kind === 'number') return { coefficient: a.value };
  if (a.kind === 'negative') {
    const { coefficient, rest } = split(a.inner);
    return { coefficient: Q.neg(coefficient), rest };
  }
  if (a.kind === 'quotient') {
    const { coefficient, rest = numberOf(Q.ONE) } = split(a.above);
    return { coefficient, rest: { ...a, above: rest } };
  }
  const [first, ...others] = a.kind === 'product' ? a.parts : [];
  if (first?.kind !== 'number') return { coefficient: Q.ONE, rest: a };
  return { coefficient: first.value, rest: others.length > 1 ? { kind: 'product', parts: others } : others[0] };
}

export function fromTerm({ coefficient, rest }: ScaledTerm): Expression {
  if (!rest || Q.isZero(coefficient)) return numberOf(coefficient);
  if (Q.isNegative(coefficient)) return { kind: 'negative', inner: fromTerm({ coefficient: Q.neg(coefficient), rest }) };
  if (Q.equals(coefficient, Q.ONE)) return rest;
  if (rest.kind === 'quotient') return { ...rest, above: productOf([numberOf(coefficient), rest.above]) };
  return { kind: 'product', parts: [numberOf(coefficient), ...(rest.kind === 'product' ? rest.parts : [rest])] };
}

export function productOf(factors: readonly Expression[]): Expression {
  const terms = factors.map(split);
  const parts = terms.flatMap(({ rest }) => (rest?.kind === 'product' ? rest.parts : (rest ?? [])));
  const coefficient = terms.reduce((product, term) => Q.mul(product, term.coefficient), Q.ONE);
  return fromTerm({ coefficient, rest: parts.length > 1 ? { kind: 'product', parts } : parts[0] });
}

export function quotientOf(above: Expression, below: Expression): Expression {
  return fromTerm(split({ kind: 'quotient', above, below }));
}

/** The terms of a sum, with like ones gathered and a number before a bracket multiplied in. */
export function termsOf(parts: readonly Expression[]): ScaledTerm[] {
  const gathered = new Map<string, ScaledTerm>();
  const add = (part: Expression, factor: Rational): void => {
    const { coefficient, rest } = split(part);
    const scaled = Q.mul(coefficient, factor);
    if (rest?.kind === 'sum') return rest.parts.forEach((inner) => add(inner, scaled));
    const key = rest ? formatExpression(rest) : '';
    spend(STEPS_PER_CHARACTER * (key.length + 1));
    gathered.set(key, { coefficient: Q.add(gathered.get(key)?.coefficient ?? Q.ZERO, scaled), rest });
  };
  for (const part of parts) add(part, Q.ONE);
  return [...gathered.values()].filter(({ coefficient }) => !Q.isZero(coefficient));
}

export function sumOf(parts: readonly Expression[]): Expression {
  const terms = termsOf(parts);
  if (terms.length <= 1) return fromTerm(terms[0] ?? { coefficient: Q.ZERO });
  if (terms.some(({ coefficient }) => !Q.isNegative(coefficient))) return { kind: 'sum', parts: terms.map(fromTerm) };
  return {
    kind: 'negative',
    inner: sumOf(terms.map(({ coefficient, rest }) => fromTerm({ coefficient: Q.neg(coefficient), rest }))),
  };
}

/** The terms of a sum, also where it stands above a fraction bar. */
export function partsOfSum(a: Expression): Expression[] {
  if (a.kind === 'negative') return partsOfSum(a.inner).map(negate);
  if (a.kind === 'quotient') return partsOfSum(a.above).map((above) => quotientOf(above, a.below));
  return a.kind === 'sum' ? a.parts.flatMap(partsOfSum) : [a];
}

/** A sum in which (CL + Q)/V and -Q/V leave CL/V. Fractions are taken apart only where that makes it shorter. */
export function netOf(parts: readonly Expression[]): Expression {
  const [whole, apart] = [sumOf(parts), sumOf(parts.flatMap(partsOfSum))];
  return formatExpression(apart).length < formatExpression(whole).length ? apart : whole;
}
