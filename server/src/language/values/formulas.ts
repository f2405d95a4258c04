/** Evaluates formulas on a meter, and remembers them so that an edit costs only what it changed. */
import type { AstNode } from 'langium';
import { LRUCache } from 'lru-cache';
import { weightOf } from '../../algebra/digest.js';
import { formatFraction } from '../../algebra/format.js';
import type { Rational } from '../../algebra/rational.js';
import { attempt, stepsSpent } from '../../algebra/steps.js';
import { DEFAULT_BUDGET, pastBudget } from '../../engine/index.js';
import type { Domain } from '../../systems/transfer.js';
import { collecting, diagnostic, shifted } from '../diagnostic.js';
import type { Diagnostic, Span } from '../diagnostic.js';
import type { Declaration, Expression } from '../generated/ast.js';
import { namesIn, remembered, spanOf, walk } from '../nodes.js';
import { freeMeaning, RESPONSES } from '../scoping/free-names.js';
import { evaluate } from './evaluate.js';
import type { Surroundings } from './evaluate.js';
import { lower } from './lower.js';
import { transferOfResponse } from './responses.js';
import { evaluateSamples, hasSamples } from './samples.js';
import { asNumber } from './value.js';
import type { Unit, Value } from './value.js';

/** What a declared name stands for. Equal `id`s mean equal values. */
export interface Binding {
  readonly id: string;
  value(at: Span): Value;
}

interface Outcome {
  readonly value?: Value;
  /** Placed from the start of the formula. */
  readonly diagnostic?: Diagnostic;
  readonly steps: number;
}

/** Shares of the search budget: for one formula, for a whole file, and for each formula after the file's is spent. */
const SHARES = { formula: 0.2, file: 1, rest: 0.0005 };

/** Roughly: a small share of the heap, and what an entry takes besides its key and its numbers. */
const [CACHE_BYTES, ENTRY_BYTES] = [12e6, 200];

export type FormulaCache = LRUCache<string, Outcome>;

export function createFormulaCache(): FormulaCache {
  return new LRUCache({
    maxSize: CACHE_BYTES,
    sizeCalculation: (outcome, key) => ENTRY_BYTES + 2 * key.length + weightOf(outcome),
  });
}

const FREE = { id: 'free' };
const ids = new WeakMap<Value, string>();
let lastId = 0;

export function bindingOf(value: Value): Binding {
  let id = ids.get(value);
  if (!id) ids.set(value, (id = `${++lastId}`));
  return { id, value: () => value };
}

const hasFraction = remembered((formula) => {
  let isFound = false;
  walk(formula, (node) => void (isFound ||= node.$type === 'Fraction'));
  return isFound;
});

/** Abandons work that needs a name without a value. The reason has been reported at that name. */
class Unbound {}

export class Formulas {
  /** Holds only the declarations that have a value. */
  readonly bindings = new Map<Declaration, Binding>();
  private readonly budget: number;
  /** Steps so far, in this file. */
  spent = 0;

  constructor(
    readonly text: string,
    /** The nodes that an error, which has been reported, leaves without a meaning. */
    readonly faulty: ReadonlySet<AstNode>,
    readonly diagnostics: Diagnostic[],
    budget: number,
    private readonly cache?: FormulaCache,
  ) {
    // A small search budget must not make ordinary text unreadable.
    this.budget = Math.max(budget, DEFAULT_BUDGET) * 1e6;
  }

  /** The file's share is used up. */
  get isSpent(): boolean {
    return this.spent >= this.budget * SHARES.file;
  }

  private get allowance(): number {
    return this.budget * (this.isSpent ? SHARES.rest : SHARES.formula);
  }

  private measure<T>(span: Span, work: () => T): { value?: T; diagnostic?: Diagnostic; steps: number } {
    const diagnostics: Diagnostic[] = [];
    const before = stepsSpent();
    const result = attempt(this.allowance, (): { value?: T } => {
      try {
        return { value: collecting(diagnostics, work) };
      } catch (error) {
        if (error instanceof Unbound) return {};
        // A browser's worker has less stack than the limit on nesting allows for. Browsers name the error differently.
        if (!/call stack|too much recursion/.test(String(error))) throw error;
        diagnostics.push(diagnostic('limit', span, 'Brackets are nested too deeply here. Give an inner part a name with let.'));
        return {};
      }
    });
    const message = pastBudget('Working this out exactly', this.budget / 1e6);
    const found = result ? diagnostics.at(0) : diagnostic('undecided', span, message, { pastBudget: true });
    return { value: result?.value, diagnostic: found, steps: Math.max(stepsSpent() - before, 0) };
  }

  /** The result of other work on values, or undefined with the reason reported. */
  metered<T>(span: Span, work: () => T): T | undefined {
    const { value, diagnostic: found, steps } = this.measure(span, work);
    this.spent += steps;
    if (found) this.diagnostics.push(found);
    return value;
  }

  /** Undefined for all but a let that is one number. */
  numberOf(declaration: Declaration | undefined): Rational | undefined {
    const value = declaration?.$type === 'Let' ? this.bindings.get(declaration)?.value(spanOf(declaration)) : undefined;
    return value && asNumber(value);
  }

  surroundings(domain?: Domain, unit?: Unit): Surroundings {
    const valueOf = (declaration: Declaration | undefined, at: Span): Value => {
      const binding = declaration && this.bindings.get(declaration);
      if (!binding) throw new Unbound();
      return binding.value(at);
    };
    return { domain, unit, valueOf };
  }

  /** Undefined where the reason has been reported, here or at a name that it uses. */
  evaluate(formula: Expression, domain?: Domain, unit?: Unit): Value | undefined {
    const { text, bindings, faulty } = this;
    if (faulty.has(formula) || faulty.has(formula.$container)) return undefined;
    const used = namesIn(formula).map((name): Pick<Binding, 'id'> | undefined =>
      name.reference?.ref ? bindings.get(name.reference.ref) : freeMeaning(name) && FREE,
    );
    // A printed fraction has text outside the formula's span, so that span is no key for it.
    const cache = this.cache && !hasFraction(formula) ? this.cache : undefined;
    if (used.includes(undefined)) return undefined;
    const span = spanOf(formula);
    const { start, end } = span;
    const { $container: owner } = formula;
    const response = owner.$type === 'Field' && RESPONSES.includes(owner.name) ? (owner.name as 'impulse' | 'step') : undefined;
    const setting = [response, this.allowance, domain, unit?.name, unit?.length && formatFraction(unit.length)];
    const key = cache ? `${setting}|${used.map((binding) => binding?.id)}|${text.slice(start, end)}` : '';
    let outcome = cache?.get(key);
    if (!outcome) {
      const around = this.surroundings(domain, unit);
      const measured = this.measure(span, () => {
        const tree = lower(formula);
        if (!response || !domain) return evaluate(around, tree);
        return hasSamples(tree) ? evaluateSamples(around, domain, tree) : transferOfResponse(around, domain, response, tree);
      });
      outcome = { ...measured, diagnostic: measured.diagnostic && shifted(measured.diagnostic, -start) };
      // The key holds a slice of the text, which would keep this whole version of the file alive.
      cache?.set(structuredClone(key), outcome);
    }
    this.spent += outcome.steps;
    if (outcome.diagnostic) this.diagnostics.push(shifted(outcome.diagnostic, start));
    return outcome.value;
  }
}
