/** A model as it was typed, in plain data. Its numbers are the values of these same expressions. */
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import { negate, ONE } from '../../expression/build.js';
import { fold, freshName, nodesIn } from '../../expression/tree.js';
import type { Expression, Node } from '../../expression/tree.js';
import type { Letter } from '../../systems/state-space.js';
import type { Entry } from '../../systems/transfer.js';
import type { Block, Declaration, Let } from '../generated/ast.js';
import { membersOf, spanOf } from '../nodes.js';
import { declarationFor } from '../scoping/scopes.js';
import { hasSignals, nameOfDeclaration } from '../scoping/signals.js';
import { lower } from '../values/lower.js';
import type { Tree } from '../values/lower.js';
import { termsIn } from './equations.js';

export interface TypedDefinition {
  /** As the expressions have it. Where two declarations share a name, the further one gets a `_` after it. */
  readonly name: string;
  readonly kind: Declaration['$type'];
  /** Of a let or a matrix, or the length of a delay. */
  readonly expression?: Expression;
  /** It is declared at the top of the file, so other systems may use it too. */
  readonly isShared: boolean;
  /** In the holder, `name` means something else or nothing. */
  readonly isHidden: boolean;
}

/** What one term of an equation, or one end of a flow, adds to an entry. */
export interface TypedTerm extends Entry {
  readonly letter: Letter;
  readonly coefficient: Expression;
  /** The arguments of its signal, such as t - 2. Their shifts add up. */
  readonly times: readonly Expression[];
  /** The steps by which the left side of a discrete equation lies past x(k + 1). */
  readonly ahead: Rational;
  /** Any delay in the coefficient counts as 1: the source of a flow loses at once what arrives later. */
  readonly isLoss: boolean;
}

export interface Trees {
  /** `transfer`, `impulse`, `A`, `B0`, `sample` and so on. A `let` that a `realize` names is a `transfer`. */
  readonly fields: Readonly<Record<string, Expression>>;
  readonly terms: readonly TypedTerm[];
  /** The names that these use, however indirectly. Each comes after those that it uses, and else in the order of the text. */
  readonly definitions: readonly TypedDefinition[];
}

function declarationsIn(trees: readonly Tree[]): Declaration[] {
  return trees.flatMap((tree) => nodesIn(tree).flatMap(({ declaration }) => declaration ?? []));
}

/** Each after those that it uses. The stack is explicit, because a chain of lets may be longer than the call stack is deep. */
function definitionsBehind(roots: readonly Declaration[]): Map<Declaration, Tree | undefined> {
  const [entered, done] = [new Map<Declaration, Tree | undefined>(), new Map<Declaration, Tree | undefined>()];
  for (const stack = roots.toReversed(); stack.length > 0;) {
    const top = stack[stack.length - 1];
    if (entered.has(top)) {
      done.set(stack.pop() as Declaration, entered.get(top));
      continue;
    }
    const tree = 'value' in top && top.value ? lower(top.value) : undefined;
    entered.set(top, tree);
    for (const used of declarationsIn(tree ? [tree] : []).reverse()) stack.push(used);
  }
  return done;
}

/** For a holder without errors. The trees are made anew, since keeping them for every statement would cost memory. */
export function treesOf(holder: Block | Let): Trees {
  const typed = holder.$type === 'Let' ? [{ name: 'transfer', value: holder.value }] : membersOf(holder, 'Field');
  const fields = typed.map(({ name, value }) => ({ name, tree: lower(value) }));
  const terms = holder.$type === 'Block' && hasSignals(holder) ? termsIn(holder).terms : [];
  const roots = declarationsIn([
    ...fields.map(({ tree }) => tree),
    ...terms.flatMap((term) => [term.coefficient ?? [], term.times].flat()),
  ]);
  // The numbers in the names of matrices count in a delay that no entry need name.
  const used = definitionsBehind([...roots, ...(holder.$type === 'Block' ? membersOf(holder, 'Delay') : [])]);
  const definitions = definitionsBehind([...used.keys()].sort((a, b) => spanOf(a).start - spanOf(b).start));
  const taken = new Set<string>();
  const nearestFirst = [...new Set([...roots, ...definitions.keys()])];
  const names = new Map(nearestFirst.map((declaration) => [declaration, freshName(nameOfDeclaration(declaration), taken)]));
  const plain = (tree: Tree): Expression =>
    fold(tree, (node: Node<Expression>, { declaration }: Tree): Expression => {
      const name = declaration && names.get(declaration);
      return name ? { kind: 'name', name } : node;
    });
  return {
    fields: Object.fromEntries(fields.map(({ name, tree }) => [name, plain(tree)])),
    terms: terms.map(({ letter, row, column, coefficient, isNegative, times, ahead = Q.ZERO, isLoss = false }) => {
      const gain = coefficient ? plain(coefficient) : ONE;
      return { letter, row, column, coefficient: isNegative ? negate(gain) : gain, times: times.map(plain), ahead, isLoss };
    }),
    definitions: [...definitions].map(([declaration, tree]) => ({
      name: names.get(declaration) as string,
      kind: declaration.$type,
      expression: tree && plain(tree),
      isShared: declaration.$container?.$type === 'File',
      isHidden: declarationFor(holder, 'reference', names.get(declaration) as string) !== declaration,
    })),
  };
}
