/** A symbol table as the text of a .preal file. */
import { formatExpression } from '../../expression/text.js';
import { nodesIn } from '../../expression/tree.js';
import type { Expression } from '../../expression/tree.js';
import { matrixLines } from '../../render/columns.js';
import type { Printed } from '../sources.js';
import { charge } from '../steps.js';
import { asComment, asFile, realizedLines, systemLines } from './file.js';
import { checkSize } from './formula.js';
import { chooseNames, spell } from './names.js';
import type { Definition, SymbolTable } from './symbol-table.js';
import { gridOf, isCurve, transpose } from './value.js';
import type { Quantity } from './value.js';

/** A longer column gets a line for each entry. */
const WIDEST_LINE = 100;
const TIMES = /^(t|times?|hours?)$/i;

/** The systems that no later line uses. In code that has a system, a curve is only something to draw or to feed in. */
function resultsOf(definitions: readonly Definition[]): Set<Definition> {
  const hasSystem = definitions.some(({ quantity }) => quantity?.time && !isCurve(quantity));
  return new Set(
    definitions.filter(({ quantity, isRead, code }) => quantity?.time && !isRead && !(isCurve(quantity) && code && hasSystem)),
  );
}

class Printer {
  private readonly results: Set<Definition>;
  private readonly uses = new Map<Definition, number>();
  private readonly names = new Map<Definition, string>();
  /** The definitions that are written inside the one system that uses them. */
  private readonly inlined = new Set<Definition>();
  private readonly shown: Definition[];

  constructor(
    private readonly symbols: SymbolTable,
    taken: readonly string[],
  ) {
    this.results = resultsOf(symbols.definitions);
    // A set is also iterated over what is added to it.
    const relevant = new Set(this.results.size > 0 ? this.results : symbols.definitions);
    for (const { sources } of relevant) for (const source of sources) relevant.add(source);
    const translated = new Set([...relevant].map(({ code }) => code));
    for (const code of new Set(symbols.definitions.map(({ code }) => code)))
      if (code && !translated.has(code)) symbols.leaveOut(code);
    const needed = symbols.definitions.toReversed().filter((definition) => {
      const { code, quantity, isReplaced, isRead } = definition;
      // A value that was only a step to the next value of its name is not shown.
      const isKept = (!code || translated.has(code)) && !(isReplaced && isRead) && !(quantity && isCurve(quantity));
      const isNeeded = this.uses.has(definition) || this.results.has(definition) || isKept;
      if (isNeeded) this.countUses(definition);
      return isNeeded;
    });
    for (const system of needed.filter((definition) => this.results.has(definition) && definition.quantity?.matrices)) {
      for (const [, matrix] of this.membersOf(system)) {
        const named = this.definitionOf(matrix);
        if (named?.quantity && this.uses.get(named) === 1 && /^[A-E]$/i.test(named.name)) this.inlined.add(named);
      }
    }
    this.shown = needed.filter((definition) => !this.inlined.has(definition)).reverse();
    this.chooseNames(taken);
  }

  print(): Printed {
    const comments = this.symbols.comments.toSorted((a, b) => a.number - b.number);
    const defined = this.shown.filter(({ quantity }) => quantity);
    let next = 0;
    const parts = defined.map((definition, k) => {
      const above: string[] = [];
      while (comments[next]?.number < definition.line) above.push(asComment(comments[next++].text));
      const isLastOfLine = defined[k + 1]?.line !== definition.line;
      const beside: string[] = [];
      while (isLastOfLine && comments[next]?.number === definition.line) beside.push(asComment(comments[next++].text));
      if (this.results.has(definition)) return ['', ...above, ...beside, ...this.system(definition), ''];
      const statement = this.assignment(`let ${this.names.get(definition)}`, definition.quantity!).join('\n');
      return [...above, ...beside.slice(1), [statement, ...beside.slice(0, 1)].join(' ')];
    });
    return asFile(this.remarks(), [...parts.flat(), ...comments.slice(next).map(({ text }) => asComment(text))]);
  }

  private remarks(): string[] {
    const open = this.shown.filter((definition) => !definition.quantity && this.uses.has(definition));
    const names = open.map((symbol) => this.names.get(symbol)).join(', ');
    const hasSystem = this.results.size > 0;
    const curves = [...this.results].filter(({ quantity }) => isCurve(quantity!)).map((curve) => this.names.get(curve));
    return [
      ...new Set(this.symbols.remarks),
      ...(names ? [`The text gives no value to ${names}: add a let for ${open.length > 1 ? 'each' : 'it'}.`] : []),
      ...curves.map(
        (name) => `${name} is taken as the response to a unit impulse, such as a dose. Write step if it follows a step.`,
      ),
      ...(hasSystem
        ? []
        : [
            'The text has values but no system. A system needs a transfer, or at least a square matrix as its A.',
            ...this.suggestedSystem(),
          ]),
    ];
  }

  /** The line to add where the values are one square matrix, or a list of times and one of values. */
  private suggestedSystem(): string[] {
    const tables = this.shown.flatMap((definition) => {
      const { rows = 1, columns = 1 } = definition.quantity ?? {};
      return rows * columns > 1 ? [{ name: this.names.get(definition) ?? '', rows, columns }] : [];
    });
    const [first, second] = tables;
    if (tables.length === 1 && first.rows === first.columns)
      return [
        `For the growth of ${first.name}, add "discrete system G { A = ${first.name} }", or write continuous if it holds rates.`,
      ];
    if (tables.length !== 2 || !TIMES.test(first.name) || first.rows !== second.rows || first.columns !== second.columns)
      return [];
    if (first.rows > 1 && first.columns > 1) return [];
    const table = first.rows === 1 ? `[${first.name}; ${second.name}]'` : `[${first.name}, ${second.name}]`;
    return [`To fit a model to ${second.name}, add "continuous system G { impulse = samples(${table}) }".`];
  }

  /** What stands to the right of each `=` of a definition. */
  private membersOf(definition: Definition): [string, Quantity][] {
    const { quantity } = definition;
    if (!quantity) return [];
    if (!this.results.has(definition) || !quantity.matrices) return [[isCurve(quantity) ? 'impulse' : 'transfer', quantity]];
    return Object.entries(quantity.matrices).filter(([, matrix]) => matrix !== undefined);
  }

  private countUses(definition: Definition): void {
    const sample = this.results.has(definition) ? definition.quantity?.time?.sample : undefined;
    for (const formula of [...this.membersOf(definition).map(([, member]) => member.formula), ...(sample ? [sample] : [])]) {
      charge('visit', checkSize(formula));
      for (const node of nodesIn(formula)) {
        const used = node.kind === 'name' && this.symbols.resolve(node.name);
        if (used) this.uses.set(used, (this.uses.get(used) ?? 0) + 1);
      }
    }
  }

  /** The last value of a name keeps it, unless the language or the file has a use for that name. */
  private chooseNames(taken: readonly string[]): void {
    const variables: string[] = [...this.results].flatMap(({ quantity }) =>
      isCurve(quantity!) ? [quantity!.time!.variable!] : [],
    );
    // Without a let, the language would take a symbol e for Euler's number.
    if (this.shown.some(({ name, quantity }) => name === 'e' && !quantity)) variables.push('e');
    // A symbol may have its value in the file already.
    const given = new Set(this.shown.filter(({ name, quantity }) => !quantity && taken.includes(spell(name))));
    const own = this.shown.filter((definition) => !given.has(definition));
    const names = chooseNames(
      own,
      [...variables, ...taken],
      ({ name }) => name,
      ({ isReplaced }) => !isReplaced,
    );
    for (const definition of this.shown) this.names.set(definition, names.get(definition) ?? spell(definition.name));
  }

  /** Of a formula that is one name, or its transpose. */
  private definitionOf({ formula }: Quantity): Definition | undefined {
    const node = formula.kind === 'transpose' ? formula.inner : formula;
    return node.kind === 'name' ? this.symbols.resolve(node.name) : undefined;
  }

  private text(formula: Expression): string {
    return formatExpression(formula, { name: (key) => this.names.get(this.symbols.resolve(key)!) ?? key });
  }

  /** A matrix gets a line for each row. */
  private assignment(head: string, quantity: Quantity): string[] {
    const inline = `${head} = ${this.text(quantity.formula)}`;
    const isShortColumn = quantity.columns === 1 && inline.length <= WIDEST_LINE;
    if (!quantity.isWrittenOut || quantity.rows === 1 || isShortColumn) return [inline];
    const cells = gridOf(quantity).map((row) => row.map((entry) => this.text(entry)));
    return matrixLines(head, cells);
  }

  private system(definition: Definition): string[] {
    const name = this.names.get(definition)!;
    const { time, matrices } = definition.quantity!;
    const members = this.membersOf(definition).flatMap(([member, quantity]) => {
      const named = this.definitionOf(quantity);
      const own = named && this.inlined.has(named) ? named.quantity! : quantity;
      return this.assignment(member, own !== quantity && quantity.formula.kind === 'transpose' ? transpose(own) : own);
    });
    if (time?.sample) members.unshift(`sample = ${this.text(time.sample)}`);
    // Matrices get their verdict as they are, and a realize would put other states in their place.
    return (matrices ? systemLines : realizedLines)(time?.variable === 'z' || time?.variable === 'k', name, members);
  }
}

export function print(symbols: SymbolTable, taken: readonly string[]): Printed {
  return new Printer(symbols, taken).print();
}
