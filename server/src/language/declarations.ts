/** Evaluates the declarations of a file, each after those that it uses. */
import { evaluateDelay } from './blocks.js';
import { bindingOfModel, readSystem } from './models.js';
import type { Model } from './models.js';
import { problem } from './problem.js';
import type { Source } from './syntax/lower.js';
import { delayOf, fieldsOf } from './syntax/tree.js';
import type { Declaration, Name, System } from './syntax/tree.js';
import { bindingOf } from './values/formulas.js';
import type { Formulas } from './values/formulas.js';

const MOST_NAMES_SHOWN = 8;

type Use = Pick<Name, 'declaration' | 'start' | 'end'>;

function usesOf(declaration: Declaration): readonly Use[] {
  if (declaration.kind !== 'system') return declaration.formula?.names ?? [];
  const delay = delayOf(declaration.block);
  const names = fieldsOf(declaration.block).flatMap((field) => field.formula.names);
  return delay ? [{ ...delay.name, declaration: delay }, ...names] : names;
}

function declarationsOf({ statements }: Source): Declaration[] {
  return statements.flatMap((statement): Declaration[] => {
    if (statement.kind === 'let') return [statement];
    const members = statement.block?.members.filter((member) => member.kind !== 'field') ?? [];
    return statement.kind === 'system' ? [...members, statement] : members;
  });
}

/** Fills in the bindings of `formulas`, and returns the systems that have a value. */
export function evaluateDeclarations(source: Source, formulas: Formulas): Map<System, Model> {
  const models = new Map<System, Model>();
  const evaluate = (declaration: Declaration): void => {
    if (declaration.kind === 'system') {
      const model = readSystem(formulas, source.text, declaration);
      if (!model) return;
      models.set(declaration, model);
      formulas.bindings.set(declaration, bindingOfModel(model));
    } else {
      const value =
        declaration.kind === 'let'
          ? formulas.evaluate(declaration.formula, declaration.domain)
          : evaluateDelay(formulas, declaration);
      if (value) formulas.bindings.set(declaration, bindingOf(value));
    }
  };
  // The stack is explicit, because a chain of lets may be longer than the call stack is deep.
  const stack: { declaration: Declaration; uses: readonly Use[]; next: number }[] = [];
  const depths = new Map<Declaration, number | 'done'>();
  const enter = (declaration: Declaration): void => {
    depths.set(declaration, stack.length);
    stack.push({ declaration, uses: usesOf(declaration), next: 0 });
  };
  for (const root of declarationsOf(source)) {
    if (!depths.has(root)) enter(root);
    while (stack.length > 0) {
      const top = stack[stack.length - 1];
      const use = top.uses.at(top.next++);
      if (!use) {
        stack.pop();
        depths.set(top.declaration, 'done');
        evaluate(top.declaration);
      }
      if (!use?.declaration) continue;
      const depth = depths.get(use.declaration);
      if (depth === undefined) enter(use.declaration);
      else if (depth !== 'done') {
        const names = stack.slice(depth, depth + MOST_NAMES_SHOWN).map((frame) => frame.declaration.name.text);
        const path = [...names, ...(stack.length - depth > MOST_NAMES_SHOWN ? ['…'] : []), names[0]].join(' → ');
        formulas.problems.push(problem('cycle', use, `${names[0]} is defined in terms of itself: ${path}.`));
      }
    }
  }
  return models;
}
