/** Evaluates the declarations of a file, each after those that it uses. */
import type { AstNode } from 'langium';
import { diagnostic } from '../diagnostic.js';
import { isDeclaration } from '../generated/ast.js';
import type { Declaration, Member, Statement, System } from '../generated/ast.js';
import { blockOf, domainOf, membersOf, namesIn, primarySpan, spanOf } from '../nodes.js';
import type { Operand } from '../nodes.js';
import { isSignal, nameOfDeclaration } from '../scoping/signals.js';
import { bindingOf } from '../values/formulas.js';
import type { Formulas } from '../values/formulas.js';
import { evaluateDelay } from './contents.js';
import { bindingOfModel, readSystem } from './model.js';
import type { Model } from './model.js';

/** Of a cycle, so that its message stays one line. */
const MOST_NAMES_SHOWN = 8;

interface Use {
  readonly declaration?: Declaration;
  /** Absent for a system's own delay. */
  readonly name?: Operand;
}

function usesOf({ faulty }: Formulas, declaration: Declaration): readonly Use[] {
  const block = declaration.$type === 'System' ? declaration.block : undefined;
  const owners = block?.members.filter(({ $type }) => $type !== 'Let') ?? (isSignal(declaration) ? [] : [declaration]);
  const names = owners.flatMap((owner) => (faulty.has(owner) ? [] : namesIn(owner)));
  const delays = membersOf(block, 'Delay').map((delay) => ({ declaration: delay }));
  return [...delays, ...names.map((name) => ({ declaration: name.reference?.ref, name }))];
}

/** The matrices that a form, a body or an option names, as in `C = B'`. Those that a system names are among its uses. */
function matricesNamedIn({ faulty }: Formulas, statement: Statement): Declaration[] {
  if (statement.$type !== 'Form' && statement.$type !== 'Realize') return [];
  const parts = [...(statement.block?.members ?? []), ...(statement.$type === 'Realize' ? statement.options : [])];
  const names = parts.flatMap((part) => (faulty.has(part) ? [] : namesIn(part)));
  return names.flatMap(({ reference }) => (reference?.ref?.$type === 'Field' ? reference.ref : []));
}

/** Those that are evaluated for their own sake. */
export function declarationsOf(statements: readonly Statement[], formulas: Formulas): Declaration[] {
  // A matrix needs a value of its own only where it is named.
  const members = (statement: Statement): Member[] => blockOf(statement)?.members.filter(({ $type }) => $type !== 'Field') ?? [];
  return statements
    .flatMap((statement): AstNode[] => [...members(statement), ...matricesNamedIn(formulas, statement), statement])
    .filter(isDeclaration);
}

/** Fills in the bindings that `formulas` lacks, and returns the systems that have a value. */
export function evaluateDeclarations(statements: readonly Statement[], formulas: Formulas): Map<System, Model> {
  const models = new Map<System, Model>();
  const evaluate = (declaration: Declaration): void => {
    if (formulas.faulty.has(declaration)) return;
    if (declaration.$type === 'System') {
      const model = readSystem(formulas, declaration);
      if (!model) return;
      models.set(declaration, model);
      formulas.bindings.set(declaration, bindingOfModel(model));
    } else if (declaration.$type === 'Let' || declaration.$type === 'Field' || declaration.$type === 'Delay') {
      const value =
        declaration.$type === 'Delay'
          ? evaluateDelay(formulas, declaration)
          : formulas.evaluate(declaration.value, domainOf(declaration));
      if (value) formulas.bindings.set(declaration, bindingOf(value));
    }
  };
  // The stack is explicit, because a chain of lets may be longer than the call stack is deep.
  const stack: { declaration: Declaration; uses: readonly Use[]; next: number }[] = [];
  const depths = new Map<Declaration, number | 'done'>();
  const enter = (declaration: Declaration): void => {
    depths.set(declaration, stack.length);
    stack.push({ declaration, uses: usesOf(formulas, declaration), next: 0 });
  };
  for (const root of declarationsOf(statements, formulas)) {
    if (!depths.has(root) && !formulas.bindings.has(root)) enter(root);
    while (stack.length > 0) {
      const top = stack[stack.length - 1];
      const use = top.uses.at(top.next++);
      if (!use) {
        stack.pop();
        depths.set(top.declaration, 'done');
        evaluate(top.declaration);
      }
      if (!use?.declaration || formulas.bindings.has(use.declaration)) continue;
      const depth = depths.get(use.declaration);
      if (depth === undefined) enter(use.declaration);
      else if (depth !== 'done') {
        const names = stack.slice(depth, depth + MOST_NAMES_SHOWN).map((frame) => nameOfDeclaration(frame.declaration));
        const path = [...names, ...(stack.length - depth > MOST_NAMES_SHOWN ? ['…'] : []), names[0]].join(' → ');
        formulas.diagnostics.push(
          diagnostic(
            'cycle',
            use.name ? primarySpan(use.name) : spanOf(use.declaration),
            `${names[0]} is defined in terms of itself: ${path}.`,
          ),
        );
      }
    }
  }
  return models;
}
