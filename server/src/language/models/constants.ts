/** The lets of a model that are numbers, with their formulas, and the value of any expression in its names. */
import { FUNCTIONS } from '../../algebra/elementary.js';
import { formatRational } from '../../algebra/format.js';
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import { numberOf } from '../../expression/build.js';
import { formatExpression } from '../../expression/text.js';
import { childrenOf, fold, namesOf, nodesIn } from '../../expression/tree.js';
import type { Expression, Node } from '../../expression/tree.js';
import { isShort } from '../../render/numbers.js';
import type { Constant } from '../../render/report.js';
import type { Domain } from '../../systems/transfer.js';
import { refuse } from '../diagnostic.js';
import type { Declaration } from '../generated/ast.js';
import { evaluate } from '../values/evaluate.js';
import { placed } from '../values/lower.js';
import type { Tree } from '../values/lower.js';
import { delayValue } from '../values/units.js';
import { asNumber } from '../values/value.js';
import type { Value } from '../values/value.js';
import type { TypedDefinition } from './trees.js';

/** Nobody reads a longer formula, so it is shown as its value. This also bounds the depth that the views recurse to. */
const MOST_NODES = 400;

/** In characters. A longer fraction was generated, and may be rounded for display like any long number. */
const LONGEST_TYPED_FRACTION = 7;

const OF_NUMBERS = ['sqrt', ...Object.keys(FUNCTIONS)];
const NOWHERE = { start: 0, end: 0 };
const FIXED = 'some numbers here were worked out from it, and do not follow a change';

/** Abandons the formulas. The numbers are shown in their place, so there is nothing to report. */
export function giveUp(): never {
  refuse('limit', NOWHERE, 'This cannot be shown as it was typed.');
}

/** A number such as -0.5 or 2/3, where its value is printed much as it was typed. 1/20 and 0.0009765625 are not. */
export function asLiteral(a: Expression): Rational | undefined {
  const size = a.kind === 'negative' ? a.inner : a;
  const signed = (value: Rational): Rational => (size === a ? value : Q.neg(value));
  if (size.kind === 'number') return size.text && formatRational(size.value).includes('/') ? undefined : signed(size.value);
  if (size.kind !== 'quotient' || size.below.kind !== 'number') return undefined;
  const [above, sign] = size.above.kind === 'negative' ? [size.above.inner, Q.MINUS_ONE] : [size.above, Q.ONE];
  if (above.kind !== 'number' || !above.text) return undefined;
  const value = Q.div(above.value, size.below.value);
  const text = formatExpression({ ...size, above });
  const isPrinted = formatRational(value) === text && (isShort(value) || text.length > LONGEST_TYPED_FRACTION);
  return isPrinted ? signed(Q.mul(sign, value)) : undefined;
}

export class Constants {
  readonly definitions: ReadonlyMap<string, TypedDefinition>;
  private readonly values = new Map<string, Value>();
  private readonly numbers = new Set<string>();
  /** For each node that was asked about, how many nodes it has, or Infinity where it is no formula for a number. */
  private readonly sizes = new Map<Expression, number>();
  private readonly fixed: string[] = [];

  constructor(
    definitions: readonly TypedDefinition[],
    private readonly domain: Domain,
  ) {
    this.definitions = new Map(definitions.map((definition) => [definition.name, definition]));
    for (const { name, kind, expression } of definitions) {
      if (kind !== 'Let' || !expression || this.sizeOf(expression) === Infinity) continue;
      this.values.set(name, this.valueOf(expression));
      this.numbers.add(name);
    }
  }

  private sizeOf(a: Expression): number {
    const measure = (node: Node<number>, original: Expression): number => {
      const isNumber =
        node.kind === 'name'
          ? this.numbers.has(node.name)
          : node.kind === 'call'
            ? OF_NUMBERS.includes(node.callee)
            : !['matrix', 'table', 'transpose'].includes(node.kind);
      const size = isNumber ? childrenOf(node).reduce((sum, part) => sum + part, 1) : Infinity;
      this.sizes.set(original, size);
      return size;
    };
    return this.sizes.get(a) ?? fold(a, measure);
  }

  /** Whether it is a formula for one number that every language of the exports can read. */
  isFormula(a: Expression): boolean {
    return this.sizeOf(a) <= MOST_NODES;
  }

  private valueOfName(name: string): Value {
    const { kind, expression } = this.definitions.get(name) ?? giveUp();
    if (kind !== 'Delay') return this.valueOf(expression ?? giveUp());
    return delayValue(this.domain, { name, length: expression && this.numberOf(expression) }, NOWHERE);
  }

  valueOf(a: Expression): Value {
    // The evaluator asks for a name by its declaration, of which only the name is read here.
    const tree = fold(a, (node: Node<Tree>): Tree =>
      Object.assign(placed(node, NOWHERE), node.kind === 'name' && { declaration: { name: node.name } as Declaration }),
    );
    const valueOf = (declaration: Declaration | undefined): Value => {
      const { name } = declaration as { name: string };
      if (!this.values.has(name)) this.values.set(name, this.valueOfName(name));
      return this.values.get(name) as Value;
    };
    return evaluate({ domain: this.domain, valueOf }, tree);
  }

  numberOf(a: Expression): Rational {
    return asNumber(this.valueOf(a)) ?? giveUp();
  }

  /** Records that an expression is shown as its value, so that its lets get a warning. */
  fix(a: Expression): void {
    for (const name of namesOf(a)) this.fixed.push(name);
  }

  private behind(names: readonly string[]): Set<string> {
    const found = new Set(names);
    for (const name of found) {
      const expression = this.definitions.get(name)?.expression;
      if (expression) namesOf(expression).forEach((used) => found.add(used));
    }
    return found;
  }

  /** The lets that these formulas use, however indirectly, each after those that it uses itself. */
  usedIn(formulas: readonly Expression[]): Constant[] {
    const used = this.behind(formulas.flatMap(namesOf));
    const lets = [...this.definitions.values()].filter(({ name }) => used.has(name) && this.numbers.has(name));
    const typed = lets.map(({ expression = giveUp() }) => expression);
    typed.filter((a) => !this.isFormula(a)).forEach((a) => this.fix(a));
    const fixed = this.behind(this.fixed);
    return lets.map(({ name, isShared }, k) => ({
      name,
      value: this.numberOf({ kind: 'name', name }),
      ...(this.isFormula(typed[k]) && !asLiteral(typed[k]) && { formula: typed[k] }),
      ...(fixed.has(name) && { meaning: FIXED }),
      isShared,
    }));
  }
}

/** With a literal as a plain number. */
export function tidied(a: Expression): Expression {
  const value = asLiteral(a);
  return value ? numberOf(value) : a;
}

/** Whether a view should print it: it has no large matrix, and is not too long. */
export function isReadable(a: Expression): boolean {
  const nodes = nodesIn(a);
  return nodes.length <= MOST_NODES && nodes.every(({ kind }) => kind !== 'table');
}
