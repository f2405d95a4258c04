/** The values that an R script gives to a model of rxode2, in its named vectors and in the call of the solver. */
import { callsIn } from '../code/brackets.js';
import type { RawArgument } from '../code/brackets.js';
import type { ScriptStatement } from '../code/statements.js';
import { isCallAt, textOf } from '../code/tokens.js';
import { excerpt, refuse } from '../refusal.js';
import { assignmentOf, simpleStatements } from './blocks.js';
import type { CodeBlock } from './blocks.js';
import { RValues } from './r-values.js';
import type { VectorEntry } from './r-values.js';
import type { EquationReader } from './reader.js';

const SOLVERS = ['rxSolve', 'solve', 'run', 'rxParams'];
/** The solver's arguments for parameters and initial values. R takes the start of a name for the whole. */
const VALUES = /^(par\w*|init\w*|theta)$/;

export interface ScriptValues {
  /** The key of each name. */
  readonly all: ReadonlyMap<string, string>;
  /** The names that the solver gets. Only these replace a value of the model's own. */
  readonly passed: ReadonlySet<string>;
}

function byName(entries: readonly VectorEntry[], reader: EquationReader): Map<string, string> {
  const found = new Map<string, string>();
  for (const { name, key } of entries) {
    if (name === undefined) continue;
    const { line = 1 } = reader.variables.get(key) ?? {};
    const isAlone = (found.get(name) ?? key) === key;
    found.set(
      name,
      isAlone ? key : reader.create(name, line, () => refuse(`The script gives ${name} several values. Keep one.`)),
    );
  }
  return found;
}

export function scriptValues(statements: readonly ScriptStatement[], reader: EquationReader): ScriptValues {
  const values = new RValues(reader, statements);
  /** Also those that a later statement has made unknown. */
  const vectorNames = new Set<string>();
  const entriesOf = ({ name, tokens: given }: RawArgument): VectorEntry[] => {
    const tokens = given.filter(({ kind }) => kind !== 'newline');
    const entries = values.isVector(tokens) ? values.entriesOf(tokens, '(value)').filter((entry) => entry.name) : [];
    // Without a name, an argument may as well be the model or the events.
    const hasValues = name
      ? textOf(tokens) !== 'NULL'
      : vectorNames.has(textOf(tokens)) || isCallAt(tokens, 0, 'data.frame', 'tibble');
    if (hasValues && entries.length === 0)
      reader.remarks.push(
        `The solver's argument ${name ?? excerpt(textOf(tokens))} is not understood, and its values are not used.`,
      );
    return entries;
  };
  // Vectors with another purpose, such as the scale of a state.
  const others = new Set<string>();
  const calls = statements.flatMap((statement) => {
    values.follow(statement);
    if (values.vectors.has(statement.tokens[0].text)) vectorNames.add(statement.tokens[0].text);
    const given = callsIn(statement.tokens, ...SOLVERS).flat();
    const options = given.filter(({ name }) => name !== undefined && !VALUES.test(name));
    for (const { tokens } of options) others.add(textOf(tokens));
    if (options.some(({ name }) => name === 'scale'))
      reader.remarks.push("The solver's scale is left out: the states are amounts.");
    const entries = given.filter((argument) => !options.includes(argument)).flatMap(entriesOf);
    return entries.length > 0 ? { entries, line: statement.tokens[0].line } : [];
  });
  if (calls.length > 1) reader.remarks.push(`The values are those that the solver gets on line ${calls[0].line}.`);
  const vectors = [...values.vectors.keys()].flatMap((name) => (others.has(name) ? [] : values.vector(name)!));
  const [named, passed] = [vectors, calls[0]?.entries ?? []].map((entries) => byName(entries, reader));
  // The model does not see the script's own variables.
  reader.scope = new Map();
  reader.reads.clear();
  return { all: new Map([...named, ...passed]), passed: new Set(passed.keys()) };
}

/** rxode2 makes a parameter of each name that the model sets once, outside any condition, and to a plain number. */
export function constantsOf(block: CodeBlock): Set<string> {
  const counts = new Map<string | undefined, number>();
  for (const target of simpleStatements(block).map((tokens) => assignmentOf(tokens)?.target))
    counts.set(target, (counts.get(target) ?? 0) + 1);
  const assignments = block.flatMap((statement) => (statement.kind === 'simple' && assignmentOf(statement.tokens)) || []);
  const plain = assignments.filter(({ sign, value }) => sign !== '~' && /^-? ?[\d.]+(e[-+]?\d+)?$/i.test(textOf(value)));
  return new Set(plain.flatMap(({ target }) => (counts.get(target) === 1 ? target : [])));
}
