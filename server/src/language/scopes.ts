/** Binds each name to its declaration: in its own block, then in the system that a `realize` names, then in the file. */
import { builtinNamed, BUILTINS } from './builtins.js';
import { problem, replacement } from './problem.js';
import type { Problem } from './problem.js';
import { nearest } from './spelling.js';
import type { Source } from './syntax/lower.js';
import type { Block, Declaration, Formula, Member, Name, Realize, Statement } from './syntax/tree.js';

type Table = ReadonlyMap<string, Declaration>;

/** Comparing each unknown name with each known one is quadratic, so only so many get a suggestion. */
const MOST_SUGGESTIONS = 50;

const IRRATIONAL: readonly (readonly [readonly string[], string])[] = [
  [['pi', 'π'], 'is irrational, and every number here is an exact fraction. Write a decimal, such as 3.1416.'],
  [['e'], 'is irrational, and every number here is an exact fraction. Write a decimal, or exp(-2s) for a delay.'],
  [['i', 'j'], 'is not real. Write a pair of complex roots as a real quadratic, such as s^2 + 2s + 5.'],
  [['Inf', 'inf', 'NaN', 'nan'], 'is not a finite number. Write a decimal or a fraction.'],
  [
    ['sqrt', 'cbrt', 'sin', 'cos', 'tan', 'sinh', 'cosh', 'tanh', 'log', 'ln', 'log10', 'log2'],
    'gives irrational values, and every number here is an exact fraction. Write a decimal, such as 1.4142 for sqrt(2).',
  ],
];

export function isVariable(name: string): name is 's' | 'z' {
  return name === 's' || name === 'z';
}

class Binder {
  readonly problems: Problem[] = [];
  private readonly tables = new Map<Block, Table>();
  private suggestions = 0;

  constructor(private readonly text: string) {}

  declare(items: readonly (Statement | Member)[]): Table {
    const table = new Map<string, Declaration>();
    for (const item of items) {
      if (item.kind === 'realize' || item.kind === 'field') continue;
      const { name } = item;
      const first = table.get(name.text);
      if (isVariable(name.text)) {
        const domain = name.text === 's' ? 'continuous' : 'discrete';
        this.problems.push(problem('duplicate', name, `${name.text} is the variable of ${domain} systems. Choose another name.`));
      } else if (first) {
        const related = [{ span: first.name, message: `The first ${name.text}.` }];
        this.problems.push(problem('duplicate', name, `${name.text} is already defined. Choose another name.`, { related }));
      } else {
        table.set(name.text, item);
      }
    }
    return table;
  }

  tableOf(block: Block): Table {
    let table = this.tables.get(block);
    if (!table) {
      const before = this.problems.length;
      this.tables.set(block, (table = this.declare(block.members)));
      if (this.problems.length > before) block.faulty = true;
    }
    return table;
  }

  private suggest(name: Name, scopes: readonly Table[], others: readonly string[]): string | undefined {
    if (this.suggestions++ >= MOST_SUGGESTIONS) return undefined;
    const isKnown = (part: string): boolean => others.includes(part) || scopes.some((scope) => scope.has(part));
    const [, stem, digits] = /^([szw])(\d+)$/.exec(name.text) ?? [];
    // A superscript that was lost in copying, and a product without its space.
    if (stem && isKnown(stem)) return `${stem}^${digits}`;
    const [factor, last] = [name.text.slice(0, -1), name.text.slice(-1)];
    if (isVariable(last) && isKnown(last) && isKnown(factor)) return `${factor}*${last}`;
    return nearest(name.text, [...scopes.flatMap((scope) => [...scope.keys()]), ...others]);
  }

  private complain(name: Name, scopes: readonly Table[]): Problem {
    const irrational = IRRATIONAL.find(([names]) => names.includes(name.text));
    if (irrational) return problem('not-rational', name, `${name.text} ${irrational[1]}`);
    const builtin = builtinNamed(name.text);
    if (builtin) return problem('unknown-name', name, `${name.text} is a function. Call it as in ${builtin.example}.`);
    const functions = this.text[name.end] === '(' ? BUILTINS.map((known) => known.name) : [];
    const advice = name.text === 'w' ? 'For a delay, write "delay w" in the system.' : `Define it with "let ${name.text} = …".`;
    return unknown(name, this.suggest(name, scopes, ['s', 'z', ...functions]), advice);
  }

  bind(formula: Formula | undefined, scopes: readonly Table[]): void {
    for (const name of formula?.names ?? []) {
      if (isVariable(name.text)) continue;
      name.declaration = scopes.find((scope) => scope.has(name.text))?.get(name.text);
      if (!name.declaration) this.problems.push(this.complain(name, scopes));
    }
  }

  bindBlock(block: Block, domain: Declaration['domain'], outer: readonly Table[]): void {
    const scopes = [this.tableOf(block), ...outer];
    for (const member of block.members) {
      if (member.kind !== 'field') member.domain = domain;
      this.bind(member.formula, scopes);
    }
  }

  bindRealize({ target, options, block }: Realize, file: Table): void {
    const declaration = (target.declaration = file.get(target.text));
    if (!declaration) {
      this.problems.push(
        unknown(target, this.suggest(target, [file], []), 'realize takes the name of a system or a polynomial.'),
      );
      return;
    }
    const scopes = declaration.kind === 'system' ? [this.tableOf(declaration.block), file] : [file];
    for (const option of options) if (option.name.text !== 'inner') this.bind(option.formula, scopes);
    if (block) this.bindBlock(block, declaration.domain, scopes);
  }
}

function unknown(name: Name, meant: string | undefined, advice: string): Problem {
  const fixes = meant ? [replacement(`Change to ${meant}`, name, meant)] : [];
  return problem('unknown-name', name, `${name.text} is not defined. ${meant ? `Did you mean ${meant}?` : advice}`, { fixes });
}

/** Fills in the `declaration` of every name, and reports those that have none or several. */
export function bindNames({ text, statements }: Source): Problem[] {
  const binder = new Binder(text);
  const file = binder.declare(statements);
  for (const statement of statements) {
    if (statement.kind === 'let') binder.bind(statement.formula, [file]);
    else if (statement.kind === 'system') binder.bindBlock(statement.block, statement.domain, [file]);
    else binder.bindRealize(statement, file);
  }
  return binder.problems;
}
