/** A name is looked up in its own block, then in the system that a `realize` names, then in the file. No file sees another. */
import {
  AstUtils,
  DefaultNameProvider,
  DefaultScopeComputation,
  DefaultScopeProvider,
  EMPTY_SCOPE,
  MapScope,
  MultiMap,
} from 'langium';
import type { AstNode, AstNodeDescription, CstNode, LocalSymbols, ReferenceInfo, Scope } from 'langium';
import { isDeclaration, isEnd, isForm, isInputs, isUnknowns } from '../generated/ast.js';
import type { Block, Declaration, Field, File, Form, Realize } from '../generated/ast.js';
import { isVariable } from '../lexing/scanner.js';
import { slotOf } from '../models/given.js';
import { isInnerOption, isOperand, membersOf, remembered } from '../nodes.js';
import { isTimeIndex, nameOfDeclaration, OUTSIDE, statesIn } from './signals.js';

/** In the order of the text, without the matrices, which count only where no other name does. */
export function declarationsIn(holder: File | Block): Declaration[] {
  if (holder.$type === 'File') return (holder.statements as AstNode[]).filter(isDeclaration).filter(nameOfDeclaration);
  const own = holder.members
    .flatMap((item): AstNode | AstNode[] => (isInputs(item) || isUnknowns(item) ? item.names : item))
    .filter(isDeclaration);
  const ends = statesIn(holder).filter(isEnd);
  // A syntax error may have left one without its name.
  return [...own, ...ends].filter((item) => item.$type !== 'Field' && nameOfDeclaration(item));
}

/** The end of a flow goes by the name that it refers to. */
export class PrealNames extends DefaultNameProvider {
  override getName(node: AstNode): string | undefined {
    return isEnd(node) ? nameOfDeclaration(node) : super.getName(node);
  }

  override getNameNode(node: AstNode): CstNode | undefined {
    return isEnd(node) ? node.signal?.$refNode : super.getNameNode(node);
  }
}

type Table = ReadonlyMap<string, Declaration | Form>;

/** Of two with one name, the first counts. */
function tableOf(items: readonly (Declaration | Form)[]): Table {
  const table = new Map<string, Declaration | Form>();
  for (const item of items.toReversed()) table.set(item.$type === 'Form' ? item.name : nameOfDeclaration(item), item);
  return table;
}

const formsIn = remembered((file: File) => tableOf(file.statements.filter(isForm).filter(({ name }) => name)));

const namesDeclaredIn = remembered((holder: File | Block): Table => {
  const isFree = ({ name }: Field): boolean =>
    slotOf(name) !== undefined && (lookUp(tablesAround(holder.$container), name)?.$type ?? 'Field') === 'Field';
  const matrices = holder.$type === 'Block' ? membersOf(holder, 'Field').filter(isFree) : [];
  return tableOf([...declarationsIn(holder).filter((item) => !isVariable(nameOfDeclaration(item))), ...matrices]);
});

/** The blocks whose names a node sees, and its file. The innermost comes first. */
export function holdersAround(node: AstNode | undefined): (File | Block)[] {
  const holders: (File | Block)[] = [];
  for (let at = node; at; at = at.$container) {
    const target = at.$type === 'Realize' ? (at as Realize).target?.ref : undefined;
    if (target?.$type === 'System' && target.block) holders.push(target.block);
    if (at.$type === 'File' || at.$type === 'Block') holders.push(at as File | Block);
  }
  return holders;
}

function tablesAround(node: AstNode | undefined): Table[] {
  return holdersAround(node).map(namesDeclaredIn);
}

function tablesFor(container: AstNode, property: string): Table[] {
  if (property === 'form') return [formsIn(AstUtils.findRootNode(container) as File)];
  if (property === 'target') return tablesAround(AstUtils.findRootNode(container));
  const isWord = isInnerOption(container) || (isOperand(container) && isTimeIndex(container));
  return isWord || (isEnd(container) && nameOfDeclaration(container) === OUTSIDE) ? [] : tablesAround(container);
}

function lookUp(tables: readonly Table[], name: string): Declaration | Form | undefined {
  return tables.find((table) => table.has(name))?.get(name);
}

/** What a name means as a property of a node. Langium's scopes go through a list, which makes a long file quadratic. */
export function declarationFor(container: AstNode, property: string, name: string): Declaration | Form | undefined {
  return lookUp(tablesFor(container, property), name);
}

/** For completion. */
export class PrealScopeProvider extends DefaultScopeProvider {
  override getScope({ container, property }: ReferenceInfo): Scope {
    const describe = (item: AstNode): AstNodeDescription => this.descriptions.createDescription(item, undefined);
    return tablesFor(container, property).reduceRight<Scope>(
      (outer, table) => new MapScope([...table.values()].map(describe), outer),
      EMPTY_SCOPE,
    );
  }
}

/** The tables above take the place of Langium's. */
export class PrealScopeComputation extends DefaultScopeComputation {
  override async collectLocalSymbols(): Promise<LocalSymbols> {
    return new MultiMap();
  }
}
