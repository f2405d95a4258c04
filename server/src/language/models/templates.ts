/** From a model to a template: its expressions with some lets left as symbols, and all that is not rational taken out. */
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import { attempt } from '../../algebra/steps.js';
import { named, negate, ONE } from '../../expression/build.js';
import { formatExpression } from '../../expression/text.js';
import { childrenOf, fold, mapChildren, nodesIn } from '../../expression/tree.js';
import type { Expression, Node } from '../../expression/tree.js';
import { hasDelays, isDense } from '../../systems/state-space.js';
import type { AnySystem } from '../../systems/state-space.js';
import type { Domain } from '../../systems/transfer.js';
import { NoMethod, refuseDelay, TIME, unlessNoMethod, VARIABLE } from '../../verdicts/template.js';
import type { Obstacle, TemplateSource, Template, TemplateSymbol } from '../../verdicts/template.js';
import { collecting } from '../diagnostic.js';
import type { Block, Declaration, Let, System } from '../generated/ast.js';
import { isVariable } from '../lexing/scanner.js';
import { membersOf, spanOf } from '../nodes.js';
import { hasSignals } from '../scoping/signals.js';
import { evaluate } from '../values/evaluate.js';
import type { Formulas } from '../values/formulas.js';
import { lower } from '../values/lower.js';
import type { Tree } from '../values/lower.js';
import { asNumber, asNumbers } from '../values/value.js';
import type { Value } from '../values/value.js';
import { termsIn } from './equations.js';
import { slotOf } from './given.js';
import { shiftsIn } from './linear.js';
import type { Model } from './model.js';
import { initialsIn } from './ports.js';
import { declarationsBehind } from './uses.js';

export interface Known {
  readonly formulas: Formulas;
  readonly models: ReadonlyMap<System, Model>;
}

interface Part {
  readonly expression: Expression;
  readonly hasSymbol: boolean;
  /** It holds s, z or the time. */
  readonly isFunction: boolean;
}

const OF_TRANSFERS = ['tf', 'zpk', 'ss'];
const RATIONAL = [...OF_TRANSFERS, 'feedback', 'inv', 'diag'];
const SIZED = ['eye', 'zeros', 'ones'];
/** Of lets that are defined by one another. The writer recurses through them. */
const DEEPEST = 200;
/** A fraction of a second, since an editor waits for it. */
const STEPS = 2e8;

class TemplateWriter {
  readonly symbols: TemplateSymbol[] = [];
  readonly definitions: Template['definitions'][number][] = [];
  private readonly parts = new Map<Declaration, Part>();
  /** The power of s that the template's one variable stands for. */
  private order?: Rational;
  private depth = 0;

  /** With `keepsFormulas`, a number such as ln(2)/h that is not rational in the lets becomes a symbol of its own. */
  constructor(
    private readonly known: Known,
    private readonly domain: Domain,
    private readonly isSymbol: (declaration: Let) => boolean,
    private readonly keepsFormulas: boolean,
  ) {}

  private valueOf(tree: Tree): Value {
    return evaluate(this.known.formulas.surroundings(this.domain), tree);
  }

  private symbol(name: string, value: Rational, expression: Expression): Part {
    if (!this.symbols.some((symbol) => symbol.name === name)) this.symbols.push({ name, value, expression });
    return { expression: named(name), hasSymbol: true, isFunction: false };
  }

  private useOrder(order = Q.ONE): void {
    if (!Q.equals((this.order ??= order), order)) throw new NoMethod('the system has a fractional power');
  }

  private define(declaration: Declaration): Part {
    const value = this.known.formulas.numberOf(declaration);
    if (value && declaration.$type === 'Let' && this.isSymbol(declaration)) {
      const { name } = declaration;
      if (this.symbols.some((symbol) => symbol.name === name)) throw new NoMethod(`two lets are named ${name}`);
      return this.symbol(name, value, named(name));
    }
    if (++this.depth > DEEPEST) throw new NoMethod('the chain of lets is too long');
    const model = declaration.$type === 'System' ? this.known.models.get(declaration) : undefined;
    if (!model && declaration.$type !== 'Let' && declaration.$type !== 'Field') refuseDelay();
    if (model) this.useOrder(model.alpha);
    const part = model ? { expression: ONE, hasSymbol: true, isFunction: true } : this.read(lower((declaration as Let).value));
    const source = model ? this.model(model) : ({ kind: 'transfer', domain: this.domain, expression: part.expression } as const);
    this.depth--;
    const name = `#${this.definitions.length}`;
    this.definitions.push({ name, source });
    return { ...part, expression: named(name) };
  }

  private name(name: string, { declaration }: Tree): Part {
    if (!declaration) this.useOrder();
    if (!declaration) return { expression: named(isVariable(name) ? VARIABLE : TIME), hasSymbol: false, isFunction: true };
    const part = this.parts.get(declaration) ?? this.define(declaration);
    this.parts.set(declaration, part);
    return part;
  }

  private numbers(tree: Tree): Part {
    return { expression: { kind: 'table', values: asNumbers(this.valueOf(tree)) ?? [] }, hasSymbol: false, isFunction: false };
  }

  /** For a number that is no rational function of its parts. `place` is where a symbol in it stands. */
  private irrational(tree: Tree, hasSymbol: boolean, place: string): Part {
    if (!this.keepsFormulas) {
      if (hasSymbol) throw new NoMethod(`${this.symbols[0].name} stands ${place}`);
      return this.numbers(tree);
    }
    const value = this.valueOf(tree);
    const number = asNumber(value);
    if (!number || (!hasSymbol && !value.isRounded)) return this.numbers(tree);
    if (nodesIn(tree).some(({ declaration }) => declaration && !this.symbols.includes(this.symbolOf(declaration))))
      throw new NoMethod(`a matrix or a let of another system stands ${place}`);
    const expression = fold<Expression>(tree, (node) => node);
    return this.symbol(`#${formatExpression(expression)}`, number, expression);
  }

  private symbolOf(declaration: Declaration): TemplateSymbol {
    const { expression } = this.parts.get(declaration) as Part;
    return this.symbols.find(({ name }) => expression.kind === 'name' && name === expression.name) as TemplateSymbol;
  }

  private visit(node: Node<Part>, tree: Tree): Part {
    if (node.kind === 'name') return this.name(node.name, tree);
    const children = childrenOf(node);
    const hasSymbol = children.some((part) => part.hasSymbol);
    const isTransfer = node.kind === 'call' && OF_TRANSFERS.includes(node.callee);
    const isFunction = isTransfer || children.some((part) => part.isFunction);
    if (isTransfer) this.useOrder();
    if (node.kind === 'constant') return this.irrational(tree, false, '');
    if (node.kind === 'call' && !isFunction && !RATIONAL.includes(node.callee))
      return this.keepsFormulas && SIZED.includes(node.callee)
        ? this.numbers(tree)
        : this.irrational(tree, hasSymbol, `under ${node.callee}`);
    if (node.kind === 'power' && tree.kind === 'power' && !node.exponent.isFunction) {
      const count = asNumber(this.valueOf(tree.exponent));
      if (node.exponent.hasSymbol && !this.keepsFormulas) return this.irrational(tree, true, 'in an exponent');
      if (!isFunction && (node.exponent.hasSymbol || !count || !Q.isInteger(count)))
        return this.irrational(tree, hasSymbol, 'under a root');
      const expression = { ...node, base: node.base.expression, exponent: this.numbers(tree.exponent).expression };
      return { expression, hasSymbol, isFunction };
    }
    return { expression: mapChildren(node, (part) => part.expression), hasSymbol, isFunction };
  }

  private read(tree: Tree): Part {
    return fold(tree, (node: Node<Part>, original: Tree) => this.visit(node, original));
  }

  matrices(block: Block, system: AnySystem): TemplateSource {
    if (!isDense(system) || hasDelays(system)) refuseDelay();
    const fields = membersOf(block, 'Field').flatMap(({ name, value }) => {
      const slot = slotOf(name);
      if (slot && slot.delay > 0n) refuseDelay();
      if (name === 'alpha' && !this.keepsFormulas && this.read(lower(value)).hasSymbol)
        throw new NoMethod('the order alpha would change');
      return slot ? [[slot.letter, this.read(lower(value)).expression] as const] : [];
    });
    const terms = (hasSignals(block) ? termsIn(block).terms : []).map((term) => {
      const { letter, row, column, coefficient, isNegative, times, ahead = Q.ZERO } = term;
      const shifts = times.flatMap(shiftsIn);
      const lead = Q.sum(
        shifts.map((shift) => (this.read(shift).hasSymbol ? undefined : asNumber(this.valueOf(shift))) ?? refuseDelay()),
      );
      if (!Q.equals(lead, ahead)) refuseDelay();
      const gain = coefficient ? this.read(coefficient).expression : ONE;
      return { letter, row, column, coefficient: isNegative ? negate(gain) : gain };
    });
    return { kind: 'matrices', domain: this.domain, fields: Object.fromEntries(fields), terms, system };
  }

  /** In continuous time they are entries of B, but in discrete time no matrix shows their signs. */
  initialValues(block: Block): Template['initial'] {
    const initials = this.domain === 'discrete' ? initialsIn(block) : [];
    return initials.map(({ state, value }) => ({ state: state.$refText, value: this.read(lower(value)).expression }));
  }

  model({ declaration, target, unit }: Model): TemplateSource {
    const { domain } = this;
    if (unit) refuseDelay();
    if (target.kind === 'measurements') throw new NoMethod('the system is measured');
    if (declaration.$type === 'Let')
      return { kind: 'transfer', domain, expression: this.read(lower(declaration.value)).expression };
    for (const kind of ['transfer', 'impulse', 'step'] as const) {
      const field = membersOf(declaration.block, 'Field').find(({ name }) => name === kind);
      if (field) return { kind, domain, expression: this.read(lower(field.value)).expression };
    }
    return this.matrices(declaration.block, (target as { system: AnySystem }).system);
  }
}

function written(
  writer: TemplateWriter,
  write: () => Pick<Template, 'model' | 'body' | 'initial' | 'remark'>,
): Template | Obstacle {
  const parts = attempt(STEPS, () => collecting([], () => unlessNoMethod(write))) ?? { obstacle: 'the system is too large' };
  return 'obstacle' in parts ? parts : { symbols: writer.symbols, definitions: writer.definitions, ...parts };
}

/** With one let as its only symbol. A body is part of it where it uses that let. */
export function templateIn(
  known: Known,
  model: Model,
  varied: Let,
  body?: { block: Block; system: AnySystem },
): Template | Obstacle {
  const writer = new TemplateWriter(known, model.domain, (declaration) => declaration === varied, false);
  const { name } = varied;
  return written(writer, () => {
    const source = writer.model(model);
    const own = body && declarationsBehind([body.block]).has(varied) ? writer.matrices(body.block, body.system) : undefined;
    const initial = own && body && writer.initialValues(body.block);
    if (writer.symbols.length === 0) throw new NoMethod(`${model.declaration.name} does not depend on ${name}`);
    const remark =
      body && !own ? `The body does not use ${name}, so the ranges say where there is a result to regenerate.` : undefined;
    return { model: source, body: own, initial, remark };
  });
}

/** With every let as a symbol that is a number and that the model can name. */
export function templateInLets(known: Known, model: Model): Template | Obstacle {
  const places = new Map<string, number>();
  const isSymbol = (declaration: Let): boolean => {
    const { $container: holder, name } = declaration;
    places.set(name, spanOf(declaration).start);
    return holder.$type === 'File' || holder.$container === model.declaration;
  };
  const writer = new TemplateWriter(known, model.domain, isSymbol, true);
  return written(writer, () => {
    const source = writer.model(model);
    if (writer.symbols.length === 0) throw new NoMethod(`${model.declaration.name} uses no let that is a number`);
    // Formulas name the lets in the order of the text, after any constant.
    writer.symbols.sort((a, b) => (places.get(a.name) ?? -1) - (places.get(b.name) ?? -1));
    return { model: source };
  });
}
