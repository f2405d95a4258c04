/** What the text has defined so far. Each assignment is a definition of its own, so that a name may be assigned again. */
import type { Line } from '../line.js';
import { onLine, Untranslatable, refuse } from '../refusal.js';
import type { ImportError } from '../refusal.js';
import { named, nameFor } from './formula.js';
import { isCurve, isScalar, quantityOf, scalar } from './value.js';
import type { Quantity, CodeValue } from './value.js';

export interface Definition {
  readonly name: string;
  readonly line: number;
  /** The statement, where it is code. It becomes a comment if the model does not depend on it. */
  readonly code?: Line;
  /** The definitions that its statement has read. */
  readonly sources: readonly Definition[];
  /** Absent for a symbol, to which the text gives no value. */
  quantity?: Quantity;
  /** A later statement has used it. A system that none has used is a result. */
  isRead: boolean;
  isReplaced: boolean;
}

interface Known {
  readonly value: CodeValue;
  readonly definition?: Definition;
  readonly sources: readonly Definition[];
  /** Stands as a comment if nothing uses a value that no `let` can hold. */
  unused?: Line;
}

/** A name whose value is unknown, since a line that could not be translated sets it or may change it. */
export interface Unknown {
  readonly cause: ImportError;
  /** What the name would hold, where the text shows that. */
  readonly holds?: 'system' | 'curve';
}

/** Thrown at the use of an unknown value, so that the line at fault is reported and its uses are not. */
class Unavailable extends Error {
  constructor(readonly error: ImportError) {
    super(error.message);
  }
}

function isPlainList(value: CodeValue, depth = 2): boolean {
  if (value.kind !== 'list' || depth === 0 || value.items.length === 0) return false;
  const { items } = value;
  if (items.every((item) => item.kind === 'quantity' && item.style === 'scalar' && !item.time)) return true;
  const lengths = new Set(items.map((item) => (item.kind === 'list' && isPlainList(item, depth - 1) ? item.items.length : 0)));
  return lengths.size === 1 && !lengths.has(0);
}

export class SymbolTable {
  readonly definitions: Definition[] = [];
  readonly comments: Line[] = [];
  /** What the user must check, since the text left it open. */
  readonly remarks: string[] = [];
  readonly errors: ImportError[] = [];
  /** The statements that could not be translated. They are errors only if the model needs them. */
  readonly skipped: { readonly cause: ImportError; readonly assigns: boolean }[] = [];
  /** The line that is being translated. */
  line = 1;
  private readonly bindings = new Map<string, Known | Unknown>();
  /** What the present statement has read. */
  private reads = new Set<Known>();

  has(name: string): boolean {
    return this.bindings.has(name);
  }

  names(): string[] {
    return [...this.bindings.keys()];
  }

  /** A name for a value that the text gives none. */
  freeName({ time }: Quantity): string {
    const stem = time ? 'G' : 'M';
    return this.has(stem) ? `${stem}_${this.definitions.length + 1}` : stem;
  }

  definitionOf(name: string): Definition | undefined {
    return this.known(name)?.definition;
  }

  /** The definition that a name in a formula refers to. The variables s, z and t have none. */
  resolve(key: string): Definition | undefined {
    return this.definitions[Number(key)];
  }

  /** The value of a name, without counting as a use of it. */
  peek(name: string): CodeValue | undefined {
    return this.known(name)?.value;
  }

  unknown(name: string): Unknown | undefined {
    const binding = this.bindings.get(name);
    return binding && 'cause' in binding ? binding : undefined;
  }

  read(name: string): CodeValue {
    const binding = this.bindings.get(name) ?? refuse(`${name} has no value in this text.`);
    if ('cause' in binding) throw new Unavailable(binding.cause);
    this.reads.add(binding);
    return binding.value;
  }

  /** Translates one statement, or says why that fails. Only one that succeeds has used the names in it. */
  attempt(line: number, work: () => void): ImportError | undefined {
    const reads = (this.reads = new Set());
    try {
      onLine((this.line = line), work);
    } catch (error) {
      if (error instanceof Untranslatable) return { line: error.line ?? line, message: error.message };
      if (error instanceof Unavailable) return error.error;
      throw error;
    }
    return void reads.forEach((binding) => (binding.unused = undefined));
  }

  /** Translates a statement that the model needs. If that fails, the others are still tried. */
  require(line: number, work: () => void): void {
    const error = this.attempt(line, work);
    if (error) this.errors.push(error);
  }

  forget(name: string, unknown: Unknown): void {
    this.retire(name, false);
    this.bindings.set(name, unknown);
  }

  comment(line: number, text: string): void {
    this.comments.push({ number: line, text });
  }

  leaveOut({ number, text }: Line): void {
    // It comes after whatever else its line has.
    this.comment(number + 0.5, `Not part of the model: ${text}`);
  }

  /** A name for a number that the user is to give. */
  declare(name: string, line: number): Quantity {
    const value = this.referenceTo(scalar(named(name)));
    const definition = this.define(name, line);
    this.bind(name, { value, definition, sources: [definition] });
    return value;
  }

  /** Gives a symbol its value afterwards, as a paper does. False if the name is no such symbol. */
  settle(name: string, value: CodeValue): boolean {
    const definition = this.definitionOf(name);
    if (!definition || definition.quantity) return false;
    const quantity = quantityOf(value);
    if (quantity.time || !isScalar(quantity)) refuse(`${name} is used as a number above. Put this definition before its use.`);
    definition.quantity = quantity;
    return true;
  }

  /** `code` is the statement, where the text is a script. */
  assign(name: string, value: CodeValue, line: number, code?: Line): void {
    const quantity = value.kind === 'quantity' ? value : isPlainList(value) ? quantityOf(value) : undefined;
    if (!quantity || quantity.rows * quantity.columns === 0)
      return this.bind(name, { value, sources: this.sources(), unused: code });
    // Another name for s, z or the time needs no let.
    if (
      quantity.formula.kind === 'name' &&
      quantity.formula.name === quantity.time?.variable &&
      (isCurve(quantity) || /^[szpq]$/.test(name))
    )
      return this.bind(name, { value, sources: this.sources() });
    // No let can depend on time, so a curve is written out wherever it is used.
    const reference = isCurve(quantity) ? quantity : this.referenceTo(quantity);
    const definition = this.define(name, line, quantity, code);
    this.bind(name, {
      value: value.kind === 'list' ? { ...value, array: reference } : reference,
      definition,
      sources: [definition],
    });
  }

  /** Adds a definition, and leaves the name's value as it is. */
  define(name: string, line: number, quantity?: Quantity, code?: Line): Definition {
    const definition = { name, line, code, quantity, sources: this.sources(), isRead: false, isReplaced: false };
    // A system stays a result where only a number is taken from it, such as its sample time.
    for (const source of definition.sources) source.isRead ||= !source.quantity?.time || quantity?.time !== undefined;
    this.definitions.push(definition);
    return definition;
  }

  /** Ends the text. */
  close(): void {
    for (const name of this.bindings.keys()) this.retire(name, false);
  }

  private known(name: string): Known | undefined {
    const binding = this.bindings.get(name);
    return binding && 'value' in binding ? binding : undefined;
  }

  private sources(): Definition[] {
    return [...new Set([...this.reads].flatMap(({ sources }) => sources))];
  }

  /** To the definition that comes next. Its key is its position, since a name can have several and is chosen last. */
  private referenceTo(quantity: Quantity): Quantity {
    const formula = nameFor(`${this.definitions.length}`, quantity.formula);
    const entry = isScalar(quantity) ? (): typeof formula => formula : quantity.entry;
    return { ...quantity, formula, entry, isWrittenOut: false, polynomial: undefined };
  }

  private retire(name: string, isReplaced: boolean): void {
    const old = this.known(name);
    if (old?.definition) old.definition.isReplaced = isReplaced;
    if (old?.unused && !this.reads.has(old)) this.leaveOut(old.unused);
  }

  private bind(name: string, binding: Known): void {
    this.retire(name, true);
    this.bindings.set(name, binding);
  }
}
