/** A statement that cannot be translated stays as a comment. Every value that it could change is unknown from there on. */
import type { Line } from '../line.js';
import type { SymbolTable, Unknown } from '../model/symbol-table.js';
import { isCurve } from '../model/value.js';
import type { ImportError } from '../refusal.js';
import { charge } from '../steps.js';
import { depthChange } from './brackets.js';
import { CONTROL_FUNCTIONS } from './control.js';
import type { EffectAnalysis } from './effects.js';
import { translationOf } from './evaluate.js';
import { assignmentSign } from './statements.js';
import type { ScriptStatement } from './statements.js';
import { isCallAt, isName, isSign } from './tokens.js';
import type { Dialect, Token } from './tokens.js';

/** They make a system that is not translated. */
const CONVERSIONS = 'c2d d2c d2d pade balred modred canon sample sample_system cont2discrete to_discrete'.split(' ');
/** A loop that is closed with what they give is a use of the model. */
const DESIGNS = 'place acker lqr dlqr lqi lqe lqg kalman pidtune care dare'.split(' ');

export class SkippedStatements {
  /** The failures of conversions and designs. A system that needs one of them is left out, and is no error. */
  private readonly derived = new Set<ImportError>();

  constructor(
    private readonly symbols: SymbolTable,
    private readonly dialect: Dialect,
    private readonly effects: EffectAnalysis,
  ) {}

  /** Whether a name stands for a system or a curve, or would if its value were known. */
  holds(name: string): Unknown['holds'] {
    const value = this.symbols.peek(name);
    if (value?.kind === 'quantity' && value.time) return isCurve(value) ? 'curve' : 'system';
    if (this.symbols.has(name)) return this.symbols.unknown(name)?.holds;
    return name === 's' || name === 'z' ? 'system' : name === 't' ? 'curve' : undefined;
  }

  /** Whether an expression would be a system or a curve. What an unknown function makes of one is taken to be neither. */
  private makes(tokens: readonly Token[]): Unknown['holds'] {
    const found = new Set<Unknown['holds']>();
    let hiddenDepth = 0;
    tokens.forEach((token, k) => {
      const [previous, next] = [tokens[k - 1], tokens[k + 1]];
      if (hiddenDepth > 0) hiddenDepth += depthChange(token);
      else if (isSign(token, '(') && previous?.kind === 'name') {
        if (!translationOf(previous.text, this.dialect) && !/^[sz]$/.test(previous.text)) hiddenDepth = 1;
        else if (Object.hasOwn(CONTROL_FUNCTIONS, previous.text) && previous.text !== 'append') found.add('system');
      } else if (token.kind === 'name' && !isSign(previous, '.', '$') && !isSign(next, '.', '$', '(', '='))
        found.add(this.holds(token.text));
    });
    return found.has('system') ? 'system' : found.has('curve') ? 'curve' : undefined;
  }

  add(statement: ScriptStatement, code: Line, cause: ImportError): void {
    const { symbols } = this;
    const { tokens, isBlock, defines } = statement;
    const { assigned, mutated, passed, unlimited } = this.effects.of(statement);
    const equals = isBlock ? -1 : assignmentSign(tokens);
    const made = defines ? undefined : this.makes(tokens.slice(equals + 1));
    const forget = (name: string, why: ImportError, holds?: Unknown['holds']): void =>
      // A name for s or the time is no model.
      symbols.forget(name, {
        cause: why,
        holds: holds ?? (symbols.definitionOf(name) || symbols.unknown(name) ? this.holds(name) : undefined),
      });
    const mayChange = (name: string): void =>
      forget(
        name,
        symbols.unknown(name)?.cause ?? { line: code.number, message: `This could change ${name}, and cannot be translated.` },
      );
    const isNumber = (name: string): boolean => {
      const value = symbols.peek(name);
      return value?.kind === 'quantity' && value.style === 'scalar';
    };
    const uses = (functions: readonly string[]): boolean => tokens.some((_, k) => isCallAt(tokens, k, ...functions));
    if (uses(CONVERSIONS) || uses(DESIGNS)) this.derived.add(cause);
    const isOptional = isBlock || this.derived.has(cause);
    for (const name of assigned) {
      if (isBlock || equals >= 0 || isName(tokens[0], 'set')) forget(name, cause, isOptional ? undefined : made);
      else mayChange(name);
    }
    for (const name of mutated) if (symbols.peek(name) && !isNumber(name)) mayChange(name);
    for (const name of passed) if (symbols.peek(name) && !isNumber(name) && !this.holds(name)) mayChange(name);
    for (const name of unlimited ? symbols.names() : []) {
      charge('forget');
      if (unlimited === 'runs' || !this.holds(name)) mayChange(name);
      else if (symbols.definitionOf(name)) symbols.remarks.push(`Line ${code.number} is taken to leave ${name} as it is.`);
    }
    const isBare = !isBlock && assigned.size === 0;
    if (isBare && !this.holds('ans')) symbols.forget('ans', { cause });
    if (isBare && !isOptional && made === 'system' && !isSign(tokens[1], '.') && tokens[1]?.kind !== 'name')
      symbols.errors.push(cause);
    if ((isOptional && made === 'system') || (!isBare && !defines && uses(CONVERSIONS)))
      symbols.remarks.push(`The system of line ${code.number} is left out. ${cause.message}`);
    symbols.skipped.push({ cause, assigns: !isBare });
    symbols.leaveOut(code);
  }
}
