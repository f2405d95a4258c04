/** Follows the assignments of any dialect in their order. Each gives a new variable, so that a name may be assigned again. */
import * as Q from '../../algebra/rational.js';
import type { Rational } from '../../algebra/rational.js';
import { namesOf } from '../../expression/tree.js';
import type { Expression } from '../../expression/tree.js';
import { isSign, textOf } from '../code/tokens.js';
import type { Token } from '../code/tokens.js';
import type { Line } from '../line.js';
import * as f from '../model/formula.js';
import { excerpt, onLine, refuse } from '../refusal.js';
import { charge } from '../steps.js';
import { assignmentOf, IDENTIFIER, simpleStatements } from './blocks.js';
import type { Assignment, CodeBlock, BlockStatement } from './blocks.js';
import { asBoolean, formulaOf } from './lower.js';
import type { NameResolver } from './lower.js';
import { differentiated, spelledFor } from './notations.js';
import type { Notation } from './notations.js';
import { withValue } from './system.js';
import type { EquationSystem, Named, Variable } from './system.js';

const CONSTANTS = new Map([
  ...['pi', 'M_PI'].map((name) => [name, f.PI] as const),
  ...['TRUE', 'true'].map((name) => [name, f.ONE] as const),
  ...['FALSE', 'false'].map((name) => [name, f.ZERO] as const),
]);

const UPDATES = new Map(Object.entries({ '+=': f.add, '-=': f.subtract, '*=': f.term, '/=': f.divide }));

/** How the statements of one block are run. */
export interface Rules {
  /** Reads a statement of the dialect's own, and says whether it was one. */
  readonly special?: (tokens: readonly Token[]) => boolean;
  /** `records`: only at each record of the data, so it cannot follow a state. `steps`: many times in a row. */
  readonly runsAt?: 'records' | 'steps';
  /** In C++, the names that hold whole numbers. A bool stores any value but 0 as 1. */
  readonly integers?: ReadonlyMap<string, 'int' | 'bool'>;
}

export class EquationReader implements NameResolver {
  readonly states: Named[] = [];
  readonly inputs: Named[] = [];
  readonly remarks: string[] = [];
  /** The key that each name stands for at present. */
  scope = new Map<string, string>();
  readonly variables = new Map<string, Variable>();
  /** The keys that a formula has named. */
  readonly reads = new Set<string>();
  /** Whether the present statement stands under a condition that is not decided. */
  isConditional = false;
  isInteger?: (name: string) => boolean;
  private readonly stateKeys = new Set<string>();
  private readonly values = new Map<string, Rational | undefined>();
  /** The targets of assignments that have been taken as a part of a state. */
  private readonly understood = new Set<string>();
  private readonly deciding = new Set<string>();
  /** For a block that runs at each step: the variables of earlier blocks, and those that it has read and so must not change. */
  private earlier = { keys: new Set<string>(), reads: new Set<string>() };
  private rules: Rules = {};
  private line = 1;

  constructor(
    readonly notation: Notation,
    readonly comments: Line[],
  ) {}

  /** Formulas call it by each of `spellings`. */
  addState(name: string, line: number, spellings: readonly string[] = [name]): string {
    const key = `state ${this.states.length + 1}`;
    this.states.push({ key, name, line });
    this.stateKeys.add(key);
    for (const spelling of spellings) this.scope.set(spelling, key);
    return key;
  }

  isState(name: string): boolean {
    return this.stateKeys.has(this.scope.get(name) ?? '');
  }

  /** Adds the states whose derivatives a block assigns, in that order. `declared` gives the states that a statement names. */
  findStates(block: CodeBlock, declared: (tokens: readonly Token[]) => readonly string[] = () => []): void {
    for (const tokens of simpleStatements(block)) {
      const own = differentiated(this.notation, assignmentOf(tokens)?.target ?? '');
      const [{ line }] = tokens;
      if (own && /^\d/.test(own))
        for (let n = this.states.length + 1; n <= Number(own); n++) this.addState(`A${n}`, line, [`A(${n})`]);
      else for (const name of own ? [own] : declared(tokens)) if (!this.isState(name)) this.addState(name, line);
    }
  }

  run(block: CodeBlock, rules: Rules = {}): void {
    [this.rules, this.isInteger] = [rules, rules.integers && ((name): boolean => rules.integers!.has(name))];
    charge('compare', this.variables.size);
    this.earlier = { keys: new Set(rules.runsAt === 'steps' ? this.variables.keys() : []), reads: new Set() };
    this.statements(block);
  }

  statements(block: CodeBlock): void {
    for (const statement of block) {
      if (statement.kind === 'simple') this.simple(statement.tokens);
      else if (statement.kind === 'if') this.conditional(statement);
      else this.merge([statement.body], () => refuse('A loop cannot be translated.'), statement.line);
    }
  }

  /** A variable that no name stands for yet. If its value cannot be translated, it keeps the reason. */
  create(name: string, line: number, value: () => Expression | undefined, key = `${name} ${this.variables.size}`): string {
    charge('define');
    this.line = line;
    const head = { key, name, line, isInline: !IDENTIFIER.test(name) };
    // The place is kept, since the value may add variables of its own.
    this.variables.set(key, head);
    const variable = withValue(head, () => {
      const formula = value();
      this.values.set(key, formula && this.exact(formula));
      return formula;
    });
    this.variables.set(key, variable);
    return key;
  }

  define(name: string, line: number, value: () => Expression | undefined): void {
    const old = this.scope.get(name);
    const wasRead = this.reads.has(old ?? name);
    if (old && this.notation.isUnordered && (wasRead || (!IDENTIFIER.test(name) && !this.isConditional)))
      refuse(`${name} has a value already, and it is not clear which one counts.`, line);
    // A name that was read before it had a value is its own key.
    const isAwaited = wasRead && !old && this.notation.isUnordered && !this.isConditional;
    const key = this.create(name, line, value, isAwaited ? name : undefined);
    if (old && this.earlier.reads.has(old))
      refuse(`This changes ${name} at each step of the solver, which cannot be translated.`, line);
    if (!old && !isAwaited && this.reads.has(name))
      this.variables.set(name, { key: name, line: 0, problem: `${name} is used before it gets its value.` });
    const formula = this.variables.get(key)!.value;
    const named =
      formula?.kind === 'name'
        ? (this.variables.get(formula.name) ?? this.states.find((each) => each.key === formula.name))
        : undefined;
    // k <- parameters["k"] needs no second let.
    if (named?.name === name && !isAwaited) this.variables.set(key, { key, line: 0 });
    this.scope.set(name, named?.name === name && !isAwaited ? named.key : key);
  }

  assign({ target, sign, value, line }: Assignment): void {
    if (this.isState(target) && !this.notation.assignedState)
      refuse('A state that is set is an event, which cannot be translated.', line);
    const name = this.isState(target) && this.notation.assignedState === 'initial' ? `${target}(0)` : target;
    this.define(name, line, () => {
      const type = this.rules.integers?.get(target);
      const right = formulaOf(value, this, type === 'int');
      const operation = UPDATES.get(sign);
      if (operation && (type === 'int' || (type === 'bool' && sign === '/=')))
        refuse('C++ may round this value to a whole number.');
      const formula = operation ? operation(this.read(target), right) : right;
      return type === 'bool' ? asBoolean(formula, this) : formula;
    });
  }

  read(name: string): Expression {
    const key = this.scope.get(name);
    if (key === undefined && CONSTANTS.has(name)) return CONSTANTS.get(name)!;
    if (key === undefined ? this.notation.randomEffect?.test(name) : key === 'zero') {
      this.remarks.push('Random effects and residual errors are taken as zero.');
      return f.ZERO;
    }
    if (key === undefined && this.notation.time?.test(name)) this.scope.set(name, this.time(name));
    if (this.isState(name) && this.rules.runsAt === 'records')
      refuse('This reads a state only at the records of the data, which is not linear in continuous time.');
    return this.refer(this.scope.get(name) ?? name);
  }

  refer(key: string): Expression {
    this.reads.add(key);
    if (this.earlier.keys.has(key)) this.earlier.reads.add(key);
    return f.named(key);
  }

  /** The key of a name for the time. */
  time(name: string): string {
    const key = `time ${name}`;
    this.variables.set(key, {
      key,
      name,
      line: 0,
      problem: `This depends on ${name}, so it is not linear with constant coefficients.`,
    });
    return key;
  }

  mark(key: string, flags: Pick<Variable, 'isInline' | 'isConstant'>): void {
    const variable = this.variables.get(key);
    if (variable) this.variables.set(key, { ...variable, ...flags });
  }

  addRandomEffect(name: string): void {
    this.scope.set(name, 'zero');
  }

  addInput(name: string, line: number): void {
    this.inputs.push({ key: `input ${name}`, name, line });
    this.scope.set(name, `input ${name}`);
  }

  applied(name: string, argument: string): Expression | undefined {
    const text = `${name}(${argument})`;
    if (this.notation.isUnordered && argument === 't' && (this.isState(name) || this.scope.get(name) === `input ${name}`))
      return this.read(name);
    const isIndexed = this.notation.arrays?.test(name) && (name !== 'A' || this.scope.has(text));
    return isIndexed ? this.read(text) : undefined;
  }

  element(vector: string, index: number | string): Expression {
    const text = `${vector}[${index}]`;
    if (this.scope.has(text) || (!this.scope.has(vector) && /^(THETA|ETA)$/i.test(vector))) return this.read(text);
    const { problem, line } = this.variables.get(this.scope.get(vector) ?? '') ?? {};
    refuse(
      problem && !this.scope.has(`${vector}[1]`) ? problem : `${text} has no value in this text.`,
      this.scope.has(`${vector}[1]`) ? undefined : line || undefined,
    );
  }

  exact(a: Expression): Rational | undefined {
    return f.exactValue(a, (key) => this.values.get(key));
  }

  decide(a: Expression): Rational | undefined {
    const value = this.exact(a);
    for (const key of value ? namesOf(a) : [])
      if (this.variables.get(key)!.line > 0) this.deciding.add(this.variables.get(key)!.name!);
    return value;
  }

  /** The variables that a dialect without a list of outputs would show: those that nothing uses, and the concentrations. */
  likelyOutputs(): string[] {
    return [...this.scope.values()].filter((key) => {
      const { value, name = '' } = this.variables.get(key) ?? {};
      const isConcentration = value?.kind === 'quotient' && value.above.kind === 'name' && this.stateKeys.has(value.above.name);
      return value && IDENTIFIER.test(name) && !differentiated(this.notation, name) && (isConcentration || !this.reads.has(key));
    });
  }

  /** What the text assigns to the state at a position in one of these spellings, such as its derivative or its lag. */
  partOf(position: number, spellings: readonly string[], isInline = false): Expression | undefined {
    const { name = '' } = this.states[position];
    const targets = new Set(spellings.map((spelling) => spelledFor(spelling, name, position)));
    const keys = [...targets].flatMap((target) => (this.understood.add(target), this.scope.get(target) ?? []));
    const [key, other] = keys.filter((each) => this.variables.has(each) && !(keys.length > 1 && this.reads.has(each)));
    if (other) refuse(`This is given twice for ${name}.`, this.variables.get(other)!.line);
    if (key && isInline) this.mark(key, { isInline });
    return key === undefined ? undefined : f.named(key);
  }

  finish(name: string, ports: Pick<EquationSystem, 'doses' | 'outputs' | 'spareOutputs'>): EquationSystem {
    const { notation, remarks, variables, understood, inputs, comments } = this;
    const states = this.states.map((state, k) => ({
      ...state,
      derivative: this.partOf(k, notation.derivative, true) ?? f.ZERO,
      initial: this.partOf(k, notation.initial, true),
    }));
    for (const [target, key] of this.scope) {
      const isOwn =
        understood.has(target) || IDENTIFIER.test(target) || /^[^(]*\]$|^THETA\(/.test(target) || !variables.get(key)?.line;
      if (!isOwn) refuse(`It is not clear what ${excerpt(target)} is.`, variables.get(key)!.line);
    }
    if (this.deciding.size > 0)
      remarks.push(`Conditions are decided with the present ${[...this.deciding].join(', ')}, and do not follow a change.`);
    for (const key of this.reads) if (!variables.has(key) && !key.includes(' ')) variables.set(key, { key, name: key, line: 0 });
    return { name, states, variables: [...variables.values()], inputs, remarks, comments, ...ports };
  }

  private simple(tokens: readonly Token[]): void {
    onLine(tokens[0].line, () => {
      if (this.rules.special?.(tokens) || this.notation.ignored?.test(tokens.map(({ text }) => text).join(''))) return;
      const assignment =
        assignmentOf(tokens) ?? refuse(`"${excerpt(textOf(tokens), 'formula')}" is not understood: it is no assignment.`);
      // It would set a second name unseen.
      if (assignment.value.some((token) => isSign(token, '<-', '<<-', '->')) || assignmentOf(assignment.value)?.sign === '=')
        refuse('An assignment within another is not understood.');
      this.assign(assignment);
    });
  }

  /** Runs each block from the present values, and gives each name that any of them assigns a value made of the results. */
  private merge(blocks: readonly CodeBlock[], value: (results: Expression[]) => Expression, line: number): void {
    const [before, wasConditional] = [this.scope, this.isConditional];
    this.isConditional = true;
    const scopes = blocks.map((block) => {
      charge('lookUp', before.size);
      this.scope = new Map(before);
      this.statements(block);
      return this.scope;
    });
    [this.scope, this.isConditional] = [before, wasConditional];
    const changed = scopes.flatMap((scope) =>
      [...scope].flatMap(([name, key]) => (key === before.get(name) || key.startsWith('time ') ? [] : name)),
    );
    for (const name of new Set(changed)) {
      const results = scopes.map((scope) => scope.get(name)).map((key) => (key === undefined ? f.ZERO : this.refer(key)));
      const key = this.create(name, line, () => value(results));
      this.scope.set(name, key);
    }
  }

  private conditional({ condition: tokens, then, otherwise }: Extract<BlockStatement, { kind: 'if' }>): void {
    const line = tokens[0]?.line ?? this.line;
    const key = this.create('condition', line, () => formulaOf(tokens, this));
    const { value: condition, problem } = this.variables.get(key)!;
    this.variables.set(key, { key, line: 0 });
    const value = condition && this.decide(condition);
    if (value) return this.statements(Q.isZero(value) ? otherwise : then);
    const merged = (results: Expression[]): Expression => {
      const [a, b] = results.map((result) => this.exact(result));
      // Such as a random effect for each occasion.
      if (a && b && Q.equals(a, b)) return results[0];
      return condition ? f.call('if', condition, ...results) : refuse(problem!);
    };
    this.merge([then, otherwise], merged, line);
  }
}
