/** The right side of an equation, multiplied out into terms that each hold one state or input. It needs no value. */
import * as Q from '../../algebra/rational.js';
import { childrenOf, fold } from '../../expression/tree.js';
import type { Expression as Formula, Node } from '../../expression/tree.js';
import { between, insertion, Abandoned, refuse } from '../diagnostic.js';
import type { Span } from '../diagnostic.js';
import type { Declaration, Expression } from '../generated/ast.js';
import { definitionOf, Dependence, isSignal, isZeroLiteral, nameOfDeclaration } from '../scoping/signals.js';
import type { Signal } from '../scoping/signals.js';
import { outline, placed } from '../values/lower.js';
import type { Tree } from '../values/lower.js';

export interface LinearTerm {
  readonly signal: Signal;
  /** Arguments such as `t - 2`, whose shifts add up. */
  readonly times: readonly Tree[];
  readonly isNegative: boolean;
  /** Without its sign. Absent where it is 1. */
  readonly coefficient?: Tree;
  /** Of the term of the equation that it comes from. */
  readonly span: Span;
}

/** It is raised by the term around it, unless that has a plainer fault: x/(1 + x) divides by a state, whatever the 1 is. */
type Fault = (term: Span) => never;

/** What a node is, and where. A constant has no form. */
interface Part {
  readonly form?: readonly LinearTerm[] | Fault;
  readonly tree: Tree;
}

/** Lets that name each other can double the terms at each level. */
const MOST_TERMS = 20_000;

function nonlinear(message: string, span?: Span): Fault {
  return (term) => refuse('nonlinear', span ?? term, message);
}

const CONSTANT = nonlinear(
  'This term holds no state or input, and a linear system has no constant term. For a constant supply, declare an input and multiply by it.',
);
const TWICE = nonlinear('This term is not linear: it holds a state or an input more than once.');

function postponed(work: () => readonly LinearTerm[]): readonly LinearTerm[] | Fault {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Abandoned)) throw error;
    return () => {
      throw error;
    };
  }
}

/** Written out, because spreading one object over another takes several times as long. */
function changed(term: LinearTerm, change: Partial<LinearTerm>): LinearTerm {
  const { times = term.times, isNegative = term.isNegative, coefficient = term.coefficient, span = term.span } = change;
  return { signal: term.signal, times, isNegative, coefficient, span };
}

function termsOf(parts: readonly Part[], span: Span): LinearTerm[] {
  let count = 0;
  return parts.flatMap(({ form = CONSTANT, tree: { outer } }) => {
    const terms = typeof form === 'function' ? form(outer) : form;
    if ((count += terms.length) > MOST_TERMS) refuse('limit', span, 'This has too many terms when it is multiplied out.');
    return terms.map((term) => changed(term, { span: outer }));
  });
}

function mapTerms(form: Part['form'], change: (term: LinearTerm) => Partial<LinearTerm>): Part['form'] {
  return typeof form === 'object' ? form.map((term) => changed(term, change(term))) : form;
}

/** What an argument such as `t - 2` adds to the time. */
export function shiftsIn<Extra>(time: Formula<Extra>): readonly Formula<Extra>[] {
  return time.kind === 'sum' ? time.parts.slice(1) : [];
}

export function oneAt(span: Span): Tree {
  return placed({ kind: 'number', value: Q.ONE }, span);
}

/** The product of constants, with CL · 1/V as CL/V. */
function productOf(factors: readonly (Tree | undefined)[], span: Span): Tree | undefined {
  const parts = factors.filter((factor) => factor !== undefined);
  const [first, second] = parts;
  // A 1 that was typed has its text.
  if (second?.kind === 'quotient' && second.above.kind === 'number' && !second.above.text)
    return productOf([placed({ kind: 'quotient', above: first, below: second.below }, span), ...parts.slice(2)], span);
  return second ? placed({ kind: 'product', parts }, span) : first;
}

export class LinearReader {
  readonly signals = new Dependence((declaration) => isSignal(declaration) || declaration.$type === 'Output');
  private readonly definitions = new Map<Declaration, Part['form'] | 'open'>();

  /** The coefficients have their values only with `lower`. */
  constructor(private readonly treeOf = outline) {}

  terms(expression: Expression): LinearTerm[] {
    if (isZeroLiteral(expression)) return [];
    const whole = this.treeOf(expression);
    const parts = whole.kind === 'sum' ? whole.parts : [whole];
    return termsOf(
      parts.map((part) => this.read(part)),
      whole.outer,
    );
  }

  private read(whole: Tree): Part {
    return fold(whole, (node: Node<Part>, tree: Tree): Part => {
      const form = this.formOf(node, tree);
      // What stands in brackets is a term of its own.
      return { tree, form: typeof form === 'function' && tree.isBracketed ? () => form(tree.span) : form };
    });
  }

  private formOf(node: Node<Part>, { span, declaration }: Tree): Part['form'] {
    if (declaration) {
      const times = childrenOf(node).map(({ tree }) => tree);
      return mapTerms(this.ofName(declaration, span), (term) => ({ times: [...times, ...term.times] }));
    }
    const [holder, second] = childrenOf(node).filter(({ form }) => form);
    if (!holder) return undefined;
    switch (node.kind) {
      case 'sum':
        return postponed(() => termsOf(node.parts, span));
      case 'negative':
        return mapTerms(holder.form, ({ isNegative }) => ({ isNegative: !isNegative }));
      case 'product': {
        if (second) return TWICE;
        const [at, trees] = [node.parts.indexOf(holder), node.parts.map(({ tree }) => tree)];
        const [before, after] = [trees.slice(0, at), trees.slice(at + 1)].map((part) => productOf(part, span));
        return mapTerms(holder.form, ({ coefficient }) => ({ coefficient: productOf([before, coefficient, after], span) }));
      }
      case 'quotient': {
        const below = node.below.tree;
        if (node.below.form) return second ? TWICE : (term) => this.refuseDivisor(below, term);
        return mapTerms(holder.form, ({ coefficient: above = oneAt(span) }) => ({
          coefficient: placed({ kind: 'quotient', above, below }, span),
        }));
      }
      case 'transpose':
        return nonlinear('A derivative stands only on the left side of its own equation.', span);
      case 'power':
        return nonlinear('A power of a state or an input is not linear.', span);
      default:
        return nonlinear('A state or an input may only be multiplied by constants and added up.', span);
    }
  }

  /** `Q/V c` divides by c, because factors without `*` stay together. */
  private refuseDivisor(below: Tree, term: Span): never {
    const run = below.kind === 'negative' && !below.isBracketed ? below.inner : below;
    const factors = run.kind === 'product' && !run.isBracketed ? run.parts : [];
    const at = factors.findIndex((factor) => this.read(factor).form);
    if (at <= 0) refuse('nonlinear', term, 'This term divides by a state or an input, which is not linear.');
    const gap = { start: factors[at - 1].outer.end, end: factors[at].outer.start };
    const edit = gap.end - gap.start <= 1 ? { ...gap, text: '*' } : insertion(gap.end, '* ');
    const message = 'This divides by a state or an input: factors without * stay together below the line.';
    const fixes = [{ title: 'Multiply by it instead', edits: [edit], preferred: true }];
    refuse('nonlinear', between(term, factors[at].outer), message, { fixes });
  }

  private ofName(declaration: Declaration, span: Span): Part['form'] {
    if (isSignal(declaration)) return [{ signal: declaration, times: [], isNegative: false, span }];
    const definition = this.signals.through(declaration) && definitionOf(declaration);
    if (!definition) return undefined;
    const known = this.definitions.get(declaration);
    if (known === 'open') return () => refuse('cycle', span, `${nameOfDeclaration(declaration)} is defined in terms of itself.`);
    if (known) return known;
    this.definitions.set(declaration, 'open');
    const form = postponed(() => this.terms(definition));
    this.definitions.set(declaration, form);
    return form;
  }
}
