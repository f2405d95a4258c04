/** Equations as a system, or as a form where some of their parameters have no value. */
import { LONGEST_SIDE } from '../../expression/limits.js';
import { formatExpression } from '../../expression/text.js';
import { fold, namesOf, nodesIn } from '../../expression/tree.js';
import type { Expression } from '../../expression/tree.js';
import { asComment, asFile, systemLines } from '../model/file.js';
import * as f from '../model/formula.js';
import { chooseNames, spell } from '../model/names.js';
import { Untranslatable, refuse, tried } from '../refusal.js';
import type { Printed } from '../sources.js';
import { charge } from '../steps.js';
import { CONSTANT, Linearity, NUMBERS, SIGNALS } from './linearity.js';
import type { EquationSystem } from './system.js';

/** Keys that no reader has. */
const [SYSTEM, TIME, OUTPUT] = ['#system', '#time', '#output '];

/** A line of the system: `before`, a name, `after`, and a formula. */
interface Member {
  readonly before?: string;
  readonly key: string;
  readonly after?: string;
  readonly formula: Expression;
  readonly line: number;
}

class Printer {
  private readonly linearity: Linearity;
  private readonly remarks: string[];
  /** How often each key stands in a formula that is printed, in the order in which they are first met. */
  private readonly uses = new Map<string, number>();
  private readonly comments = new Map<number, string[]>();
  private names = new Map<string, string>();

  constructor(
    private readonly system: EquationSystem,
    private readonly taken: readonly string[],
  ) {
    this.linearity = new Linearity(system, new Set(taken));
    this.remarks = [...(system.remarks ?? [])];
    for (const { number, text } of system.comments ?? []) {
      if (!this.comments.has(number)) this.comments.set(number, []);
      this.comments.get(number)!.push(text);
    }
  }

  print(): Printed {
    const { system, linearity } = this;
    const [equations, outputs] = [this.equations(), this.outputs()];
    for (const { formula } of [...equations, ...outputs]) this.count(formula);
    const outputKeys = new Set(outputs.map(({ key }) => key));
    const variables = [...this.uses.keys()].filter((key) => linearity.variable(key) && !outputKeys.has(key));
    const unknowns = variables.filter((key) => this.isUnknown(key));
    const positions = new Map(system.variables.map(({ key }, k) => [key, k]));
    const lets = variables
      .filter((key) => linearity.variable(key)!.value && !this.isUnknown(key) && !this.isInlined(key))
      .map((key) => ({ before: 'let ', key, formula: linearity.checked.get(key)!.formula, line: linearity.variable(key)!.line }))
      .sort((a, b) => positions.get(a.key)! - positions.get(b.key)!);
    const inputs = [...(system.inputs ?? []), ...(system.doses ?? [])].map(({ key }) => key);
    if (this.uses.has(CONSTANT)) inputs.push(CONSTANT);
    // Of several values of one name, the last keeps it.
    const keys = [...system.states.map(({ key }) => key), ...outputKeys, ...unknowns, ...lets.map(({ key }) => key).reverse()];
    this.chooseNames([...new Set([...inputs.toReversed(), ...keys, SYSTEM])]);
    this.addRemarks(variables, unknowns);
    const isOutside = ({ key }: Member): boolean => linearity.checked.get(key)!.level === NUMBERS;
    const declared = (word: string, list: readonly string[]): string[] => (list.length > 0 ? [`${word} ${this.list(list)}`] : []);
    const outside = lets.filter(isOutside).map((member) => this.line(member));
    const inside = [...lets.filter((member) => !isOutside(member)), ...equations, ...outputs].map((member) => this.line(member));
    const members = [...declared('unknown', unknowns), ...declared('input', inputs), ...inside];
    const block = systemLines(false, this.names.get(SYSTEM)!, members, unknowns.length > 0 ? 'form' : 'system');
    const above = (this.comments.get(0) ?? []).map(asComment);
    return asFile([...new Set(this.remarks)], [...outside, '', ...above, ...block, '', ...this.leftOut()]);
  }

  /** The line of the variable that a formula only names, since that is where it was written. */
  private lineOf(formula: Expression, otherwise: number): number {
    const variable = formula.kind === 'name' ? this.linearity.variable(formula.name) : undefined;
    return (variable?.isInline && variable.line) || otherwise;
  }

  private equations(): Member[] {
    const { linearity } = this;
    const { states, doses = [] } = this.system;
    const equations = states.map(({ key, derivative, line }) => {
      charge('compare', doses.length);
      const arriving = doses
        .filter(({ state }) => state === key)
        .map((dose) => {
          const [share, lag] = [dose.bioavailability ?? f.ONE, dose.lag ?? f.ZERO].map((part, k) =>
            linearity.coefficient(part, this.lineOf(part, dose.line), k === 0 ? 'The bioavailability' : 'The lag'),
          );
          return f.multiply(share, f.isZero(lag) ? f.named(dose.key) : f.call(dose.key, f.subtract(f.named(TIME), lag)));
        });
      const formula = f.sum([linearity.terms(derivative, line), ...arriving]);
      return { key, after: "'", formula, line: this.lineOf(derivative, line) };
    });
    const initials = states.flatMap(({ key, initial = f.ZERO, line: own }) => {
      const line = this.lineOf(initial, own);
      const formula = linearity.coefficient(initial, line, 'This initial value');
      const value =
        formula.kind === 'name' && linearity.variable(formula.name)?.isInline
          ? linearity.checked.get(formula.name)!.formula
          : formula;
      return f.isZero(value) ? [] : [{ key, after: '(0)', formula, line }];
    });
    return [...equations, ...initials];
  }

  private outputs(): Member[] {
    const { linearity, system } = this;
    const kept = (keys: readonly string[] = []): Member[] =>
      [...new Set(keys)].flatMap((key) => {
        const line = linearity.named.get(key)?.line ?? 0;
        const checked = tried(line, () => linearity.name(key, line));
        if (checked instanceof Untranslatable)
          this.remarks.push(`The output ${linearity.nameOf(key)} is left out. Line ${checked.line}: ${checked.message}`);
        if (checked instanceof Untranslatable || checked.level < SIGNALS) return [];
        const formula = linearity.checked.get(key)?.formula;
        if (formula) this.uses.set(key, Infinity);
        return [{ before: 'output ', key: formula ? key : OUTPUT + key, formula: formula ?? f.named(key), line }];
      });
    const outputs = kept(system.outputs);
    return outputs.length > 0 ? outputs : kept(system.spareOutputs);
  }

  private count(formula: Expression): void {
    for (const node of nodesIn(formula)) {
      charge('build');
      if (node.kind !== 'name') continue;
      const uses = this.uses.get(node.name) ?? 0;
      this.uses.set(node.name, uses + 1);
      const checked = this.linearity.checked.get(node.name);
      if (uses === 0 && checked && this.linearity.variable(node.name)?.value && !checked.isOpaque) this.count(checked.formula);
    }
  }

  private isUnknown(key: string): boolean {
    const { level, isOpaque = false } = this.linearity.checked.get(key) ?? {};
    return isOpaque || (level !== undefined && level > NUMBERS && !this.linearity.variable(key)?.value);
  }

  private isInlined(key: string): boolean {
    const variable = this.linearity.variable(key);
    return variable?.isInline === true && variable.value !== undefined && this.uses.get(key) === 1 && !this.isUnknown(key);
  }

  private chooseNames(keys: readonly string[]): void {
    const { linearity, system } = this;
    const wanted = (key: string): string => {
      if (key.startsWith(OUTPUT)) return `${linearity.nameOf(key.slice(OUTPUT.length))}_out`;
      return key === SYSTEM ? system.name : linearity.nameOf(key).replace(/[()[\]]/g, '');
    };
    // What stands within the system may hide a name of the file, unless a formula uses that name.
    const isInner = (key: string): boolean => key !== SYSTEM && linearity.checked.get(key)?.level !== NUMBERS;
    const given = [...this.uses.keys()].filter(
      (key) => linearity.variable(key) && !linearity.variable(key)!.value && !isInner(key),
    );
    const hasEuler = [...linearity.checked.values(), ...system.states.map(({ derivative }) => ({ formula: derivative }))].some(
      ({ formula }) => nodesIn(formula).some((node) => node.kind === 'constant' && node.name === 'e'),
    );
    const reserved = ['t', 'initial', ...(hasEuler ? ['e'] : []), ...given.map(wanted)];
    const inner = chooseNames(keys.filter(isInner), reserved, wanted);
    const outer = chooseNames(
      keys.filter((key) => !isInner(key)),
      [...reserved, ...this.taken, ...inner.values()],
      wanted,
    );
    this.names = new Map([...inner, ...outer, [TIME, 't'], ...given.map((key) => [key, wanted(key)] as const)]);
    const renamed = system.states.filter(({ key }) => this.names.get(key) !== spell(wanted(key)));
    for (const { key } of renamed)
      this.remarks.push(`The state ${wanted(key)} is named ${this.names.get(key)}, since its name has another use.`);
    if (given.length > 0) this.remarks.push(`The value of ${this.list(given)} is taken from this file.`);
  }

  private addRemarks(variables: readonly string[], unknowns: readonly string[]): void {
    const { linearity, remarks } = this;
    if (this.uses.has(CONSTANT)) remarks.push('The input constant stands for the constant sources. Hold it at 1.');
    for (const key of linearity.switches)
      remarks.push(`A term that is not linear is left out, since ${linearity.nameOf(key)} is zero.`);
    const valueless = (key: string, seen: Set<string>): string[] => {
      charge('lookUp');
      if (seen.has(key) || linearity.checked.get(key)?.level === NUMBERS) return [];
      seen.add(key);
      return linearity.variable(key)?.value
        ? namesOf(linearity.checked.get(key)!.formula).flatMap((each) => valueless(each, seen))
        : [key];
    };
    const seen = new Set<string>();
    const missing = unknowns.flatMap((key) => valueless(key, seen)).map((key) => linearity.nameOf(key));
    if (missing.length > 0)
      remarks.push(`The text gives no value to ${missing.join(', ')}, so this is a form. With values it would be a system.`);
    const opaque = variables.filter((key) => linearity.checked.get(key)?.isOpaque);
    const places = opaque.map((key) => `${this.names.get(key)} of line ${linearity.variable(key)!.line}`).join(', ');
    const outcome = opaque.length > 1 ? 'are unknowns themselves' : 'is an unknown itself';
    if (places)
      remarks.push(`A form cannot hold a condition, a function or a fractional power of an unknown, so ${places} ${outcome}.`);
  }

  private leftOut(): string[] {
    const nameOf = (key: string): string => this.linearity.nameOf(key);
    const used = new Set([this.system.name, ...[...this.uses.keys()].map(nameOf)]);
    const unused = this.system.variables.filter(({ key, line, isInline }) => line > 0 && !isInline && !used.has(nameOf(key)));
    const names = [...new Set(unused.map(({ key }) => nameOf(key)))];
    return names.length > 0 ? [asComment(`Not part of the model: ${names.join(', ')}`)] : [];
  }

  private list(keys: readonly string[]): string {
    return keys.map((key) => this.names.get(key)).join(', ');
  }

  /** With the chosen names, and with each variable in its place that needs no name. */
  private final(formula: Expression): Expression {
    return fold<Expression>(formula, (node) => {
      if (node.kind === 'call')
        return {
          ...node,
          callee: this.system.doses?.some(({ key }) => key === node.callee) ? this.names.get(node.callee)! : node.callee,
        };
      if (node.kind === 'sum') return f.sum(node.parts);
      if (node.kind === 'product') return node.parts.reduce(f.multiply);
      if (node.kind !== 'name') return node;
      return this.isInlined(node.name)
        ? this.final(this.linearity.checked.get(node.name)!.formula)
        : f.named(this.names.get(node.name)!);
    });
  }

  private line({ before = '', key, after = '', formula, line }: Member): string {
    const text = formatExpression(this.final(formula));
    const comments = line > 0 ? this.comments.get(line) : undefined;
    if (comments) this.comments.delete(line);
    return `${before}${this.names.get(key)}${after} = ${text}${comments ? ` ${asComment(comments.join(' '))}` : ''}`;
  }
}

/** Refuses what is not linear. No name in `taken` is defined again, and a parameter without a value may have one there. */
export function printEquations(system: EquationSystem, taken: readonly string[]): Printed {
  if (system.states.length === 0) refuse('There is no differential equation here.', 1);
  if (system.states.length > LONGEST_SIDE)
    refuse(`A system may have at most ${LONGEST_SIDE} states.`, system.states[LONGEST_SIDE].line);
  return new Printer(system, taken).print();
}
