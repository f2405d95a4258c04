/** An R function for deSolve, with the state and the parameters that the script hands to the solver. */
import { argumentsAt, callOf, closingOf } from '../code/brackets.js';
import type { RawArgument } from '../code/brackets.js';
import { withoutPrompts } from '../code/prompts.js';
import { statementsOf } from '../code/statements.js';
import type { ScriptStatement } from '../code/statements.js';
import { isCallAt, isName, isSign, tokenize } from '../code/tokens.js';
import type { Token } from '../code/tokens.js';
import * as f from '../model/formula.js';
import { onLine, refuse } from '../refusal.js';
import { charge } from '../steps.js';
import { blockOf } from './blocks.js';
import { DESOLVE } from './notations.js';
import { RValues } from './r-values.js';
import type { VectorEntry } from './r-values.js';
import { EquationReader } from './reader.js';
import type { EquationSystem } from './system.js';

const SOLVERS = 'ode lsoda lsode lsodes lsodar vode radau daspk rk rk4 euler dede'.split(' ');
const SOLVER_ARGUMENTS = ['y', 'times', 'func', 'parms'];
const HARMLESS_OPTIONS = /^(method|[ra]tol|h(max|min|ini)|max(steps|ord\w*)|verbose|jac(func|type)|ynames)$/;

interface Derivatives {
  readonly name: string;
  /** The time, the state and the parameters. */
  readonly formals: readonly string[];
  readonly body: readonly Token[];
}

function derivativesOf({ tokens, defines }: ScriptStatement): Derivatives | undefined {
  if (!defines || !isSign(tokens[3], '(')) return undefined;
  const formals = argumentsAt(tokens, 3).map(({ name, tokens: [first] }) => name ?? first.text);
  const body = tokens.slice(closingOf(tokens, 3) + 1);
  return formals.length >= 3 && body.some((token) => isName(token, 'list')) ? { name: defines, formals, body } : undefined;
}

/** The solver's first four arguments by their names. R takes the start of a name for the whole. */
function solverArguments(given: readonly RawArgument[], line: number): Map<string, readonly Token[]> {
  const found = new Map<string, readonly Token[]>();
  for (const { name, tokens } of given) {
    if (name === undefined) continue;
    const full = SOLVER_ARGUMENTS.find((each) => each.startsWith(name));
    if (full) found.set(full, tokens);
    else if (/^(events|root)/.test(name)) refuse('An event cannot be translated.', tokens[0]?.line ?? line);
    else if (!HARMLESS_OPTIONS.test(name) || /iteration/.test(tokens[0]?.text))
      refuse(`The solver's ${name} cannot be translated.`, tokens[0]?.line ?? line);
  }
  const open = SOLVER_ARGUMENTS.filter((name) => !found.has(name));
  given
    .filter(({ name }) => name === undefined)
    .forEach(({ tokens }, k) =>
      found.set(open[k] ?? refuse('The solver has more arguments than can be translated.', line), tokens),
    );
  return found;
}

/** The states as far as the function shows them: by the names after d in its result, or else only their number. */
function returnedNames({ body, formals }: Derivatives): (string | undefined)[] {
  const start = body.findLastIndex((_, k) => isCallAt(body, k, 'list'));
  const [first] = start < 0 ? [] : argumentsAt(body, start + 1);
  const parts = first ? (callOf(first.tokens, 'c') ?? [first]) : [];
  const names = parts.map(({ tokens }) => (tokens.length === 1 ? /^d_?(.+?)(?:[._]?dt)?$/.exec(tokens[0].text)?.[1] : undefined));
  if (body.some((token, k) => isName(token, formals[1]) && isSign(body[k + 1], '[') && body[k + 2]?.kind === 'number'))
    return names.map(() => undefined);
  return names.every((name) => name !== undefined) ? names : [];
}

class DeSolve {
  /** The derivatives, and the further outputs. */
  private result?: { derivatives: VectorEntry[]; outputs: VectorEntry[]; line: number };

  constructor(
    private readonly reader: EquationReader,
    private readonly values: RValues,
  ) {}

  /** The script's vector for an argument of the function, where no call of the solver says which it is. */
  guessed(formal: string, fits: (names: readonly (string | undefined)[]) => boolean, line: number): VectorEntry[] | undefined {
    const found = [...this.values.vectors].filter(([, names]) => fits(names)).map(([name]) => name);
    const name = found.includes(formal) || found.length === 0 ? formal : found[0];
    if (name !== formal && found.length > 1)
      refuse(`${found.join(' or ')} could be the function's ${formal}. Add the call of ode.`, line);
    const { problem, line: at } = this.reader.variables.get(this.reader.scope.get(name) ?? '') ?? {};
    if (problem && at) refuse(problem, at);
    return this.values.vector(name);
  }

  passed(tokens: readonly Token[] | undefined, stem: string): VectorEntry[] {
    if (!tokens?.length || isName(tokens[0], 'NULL', 'NA')) return [];
    const entries = this.values.entriesOf(tokens, stem);
    // A value that is not understood may be a vector of any length.
    for (const { name, key } of entries) if (name === undefined) this.check(key, tokens[0].line);
    return entries;
  }

  run(
    { name, formals, body }: Derivatives,
    initial: readonly VectorEntry[],
    parameters: readonly VectorEntry[] | undefined,
    line: number,
  ): EquationSystem {
    const { reader, values } = this;
    const [time, y, parms] = formals;
    charge('visit', initial.length * body.length);
    const states = initial.map((entry, k) => {
      // A <- y[1] names a state.
      const at = body.findIndex(
        (token, j) =>
          isName(token, y) &&
          isSign(body[j - 1], '<-', '=') &&
          body[j + 2]?.text === `${k + 1}` &&
          isSign(body[j + 3], ']') &&
          !isSign(body[j + 4], '*', '/', '+', '-', '^'),
      );
      return { name: entry.name, key: reader.addState(entry.name ?? body[at - 2]?.text ?? `${y}${k + 1}`, line, []) };
    });
    reader.scope.set(time, reader.time(time));
    values.bind(y, states);
    values.bind(parms, parameters ?? []);
    // Without values, each parameter that the function takes by its name is an unknown.
    body.forEach((token, k) => {
      const index = body.slice(k + 1, k + 4).find(({ kind }) => kind !== 'sign');
      if (parameters || !isName(token, parms) || !isSign(body[k + 1], '[', '$') || !index) return;
      const own = index.text.replace(/["']/g, '');
      const [entry, unknown] = [`${parms}[${own}]`, index.kind === 'number' ? parms + own : own];
      if (reader.scope.has(entry)) return;
      const key = reader.create(unknown, index.line, () => undefined);
      reader.scope.set(entry, key);
    });
    reader.run(blockOf(body), { special: (tokens) => this.statement(tokens) });
    const { derivatives, outputs, line: at } = this.result ?? refuse('This function returns no list.', line);
    if (derivatives.length !== states.length) {
      for (const { key } of derivatives) this.check(key, at);
      refuse(`The function returns ${derivatives.length} derivatives for ${states.length} states.`, at);
    }
    const sources = derivatives.map(({ key }) => this.source(key).key);
    for (const key of [...sources, ...initial.map((entry) => entry.key)]) reader.mark(key, { isInline: true });
    const system = reader.finish(name, { outputs: outputs.map(({ key }) => key) });
    const own = system.states.map((state, k) => ({
      ...state,
      derivative: f.named(sources[k]),
      initial: initial[k].key ? f.named(initial[k].key) : undefined,
    }));
    return { ...system, states: own };
  }

  /** The variable behind an entry that only names it. */
  private source(key: string): { key: string; problem?: string; line: number } {
    const variable = this.reader.variables.get(key);
    const named = variable?.value?.kind === 'name' ? this.reader.variables.get(variable.value.name) : undefined;
    return named ?? variable ?? { key, line: 0 };
  }

  private check(key: string, otherwise: number): void {
    const { problem, line } = this.source(key);
    if (problem) refuse(problem, line || otherwise);
  }

  private statement(tokens: readonly Token[]): boolean {
    const { reader, values } = this;
    const [returned] = callOf(tokens, 'return') ?? [];
    const [data, inner] = callOf(tokens, 'with') ?? [];
    const list = callOf(tokens, 'list');
    if (this.result) return true;
    if (returned) return this.statement(returned.tokens) || refuse('The function must return list(…).');
    if (inner) {
      for (const { name, key } of values.entriesOf(data.tokens, '(data)').toReversed()) {
        if (name !== undefined) values.name(name, key);
        else if (this.source(key).problem) refuse(this.source(key).problem!);
      }
      reader.statements(blockOf(inner.tokens));
      if (!this.result) refuse('This with returns no list, and R forgets its values after it.');
    } else if (list?.length) {
      if (reader.isConditional) refuse('The equations depend on a condition, so they are not linear with constant coefficients.');
      const outputs = list.slice(1).flatMap(({ name, tokens: part }) => values.entriesOf(part, name ?? 'output'));
      this.result = {
        derivatives: values.entriesOf(list[0].tokens, '(derivative)'),
        outputs: outputs.map(({ name, key }) => ({ key: this.output(key, name) })),
        line: tokens[0].line,
      };
    } else return values.assign(tokens);
    return true;
  }

  /** `conc = conc` is the variable itself. */
  private output(key: string, name: string | undefined): string {
    const [own, source] = [this.reader.variables.get(key), this.reader.variables.get(this.source(key).key)];
    return source && (source.name === (name ?? own?.name) || /^output/.test(own?.name ?? '')) ? source.key : key;
  }
}

export function readDeSolve(given: string): EquationSystem {
  const text = withoutPrompts(given, 'r');
  const { tokens, comments } = tokenize(text, 'r');
  const statements = statementsOf(tokens, 'r', text);
  const startOf = ({ tokens: own }: ScriptStatement): number => own.findIndex((_, k) => isCallAt(own, k, ...SOLVERS));
  const calls = statements.filter((statement) => !statement.defines && startOf(statement) >= 0);
  const [call] = calls;
  const before = call ? statements.slice(0, statements.indexOf(call)) : statements;
  const reader = new EquationReader(DESOLVE, comments);
  const values = new RValues(reader, statements);
  const model = new DeSolve(reader, values);
  if (calls.length > 1) reader.remarks.push(`The values are those of the solver's first call, on line ${call.tokens[0].line}.`);
  // The solver may stand in a loop that changes its arguments.
  for (const statement of call?.isBlock ? [...before, call] : before) values.follow(statement);
  const functions = before.flatMap((statement) => derivativesOf(statement) ?? []);
  if (call) {
    const { line } = call.tokens[startOf(call)];
    const passed = solverArguments(argumentsAt(call.tokens, startOf(call) + 1), line);
    const named = functions.findLast(({ name }) => passed.get('func')?.length === 1 && name === passed.get('func')![0].text);
    const own = named ?? refuse('The function that this call solves is not in the text.', line);
    const entries = (argument: string, k: number): VectorEntry[] => model.passed(passed.get(argument), own.formals[k]);
    return onLine(line, () => model.run(own, entries('y', 1), entries('parms', 2), own.body[0].line));
  }
  const [own = refuse('There is no function of the time, the state and the parameters here.'), other] = functions;
  if (other) refuse('There are several functions here. Add the call of ode, or keep one.', other.body[0].line);
  const { line } = own.body[0];
  const returned = returnedNames(own);
  const isUsed = (name: string | undefined): boolean => own.body.some(({ text: word }) => word.replace(/["']/g, '') === name);
  const isState = (names: readonly (string | undefined)[]): boolean =>
    names.length === returned.length && returned.every((name) => names.includes(name));
  const initial = model.guessed(own.formals[1], isState, line) ?? returned.map((name) => ({ name, key: '' }));
  if (initial.length === 0) refuse('Nothing says what the states are. Add their vector and the call of ode.', line);
  const parameters = model.guessed(own.formals[2], (names) => !names.includes(initial[0].name) && names.some(isUsed), line);
  return model.run(own, initial, parameters, line);
}
