/**
 * What a name in the syntax tree refers to, for navigation and renaming. Evaluation applies the same rule in scopes.ts:
 * a name is looked up in its own block, then (from a `realize`) in the block of the system it names, then in the file.
 */
import { AstUtils } from 'langium';
import type { AstNode } from 'langium';
import { isField, isModel, isOperand, isOption, isRealize, isSystem } from './generated/ast.js';
import type { Block, Delay, Let, Model, Operand, Realize, System } from './generated/ast.js';
import { plain } from './syntax/scanner.js';

export type Declaration = Let | Delay | System;
/** An operand with a `name`, or a `realize` with its `target`. */
export type Reference = Operand | Realize;

const tables = new WeakMap<Model | Block, Map<string, Declaration>>();

/** By plain spelling. Of two declarations of a name, the first counts. */
export function declarationsIn(owner: Model | Block): ReadonlyMap<string, Declaration> {
  let table = tables.get(owner);
  if (!table) {
    tables.set(owner, (table = new Map()));
    for (const node of isModel(owner) ? owner.statements : owner.members) {
      if (!isRealize(node) && !isField(node) && !table.has(plain(node.name))) table.set(plain(node.name), node);
    }
  }
  return table;
}

/** The tables that a name at this node is looked up in, the innermost first. */
export function scopesAt(node: AstNode): ReadonlyMap<string, Declaration>[] {
  const file = declarationsIn(AstUtils.findRootNode(node) as Model);
  const realize = AstUtils.getContainerOfType(node, isRealize);
  const system = realize ? file.get(plain(realize.target)) : AstUtils.getContainerOfType(node, isSystem);
  const body = AstUtils.getContainerOfType(node, isOption) ? undefined : realize?.block;
  return [...(body ? [declarationsIn(body)] : []), ...(isSystem(system) ? [declarationsIn(system.block)] : []), file];
}

/** The value of `inner` names a form, so it is no reference. */
export function isReference(node: AstNode): node is Reference {
  if (!isOperand(node)) return isRealize(node);
  const owner = node.$container.$container;
  return node.name !== undefined && !(isOption(owner) && owner.name === 'inner');
}

/** Undefined for `s`, `z` and unknown names. */
export function resolve(reference: Reference): Declaration | undefined {
  if (isRealize(reference)) return declarationsIn(reference.$container).get(plain(reference.target));
  const name = plain(reference.name ?? '');
  return scopesAt(reference)
    .find((scope) => scope.has(name))
    ?.get(name);
}

export function referencesTo(declaration: Declaration): Reference[] {
  return AstUtils.streamAllContents(AstUtils.findRootNode(declaration))
    .filter(isReference)
    .filter((reference) => resolve(reference) === declaration)
    .toArray();
}
