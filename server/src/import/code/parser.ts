/** Expressions of each dialect, with its own precedence. */
import { excerpt, refuse } from '../refusal.js';
import { isSign } from './tokens.js';
import type { Syntax, Token } from './tokens.js';

export interface Argument {
  readonly name?: string;
  readonly value: SyntaxNode;
}

export type SyntaxNode = { readonly line: number } & (
  | { readonly kind: 'number' | 'imaginary' | 'name' | 'text'; readonly text: string }
  | { readonly kind: 'unary'; readonly operator: string; readonly operand: SyntaxNode }
  /** Operations from left to right, as a list, since a polynomial may have hundreds. */
  | { readonly kind: 'chain'; readonly first: SyntaxNode; readonly rest: readonly { operator: string; operand: SyntaxNode }[] }
  | { readonly kind: 'call' | 'index'; readonly target: SyntaxNode; readonly args: readonly Argument[] }
  | { readonly kind: 'member'; readonly target: SyntaxNode; readonly name: string }
  | { readonly kind: 'matrix' | 'cells'; readonly rows: readonly (readonly SyntaxNode[])[] }
  | { readonly kind: 'list'; readonly items: readonly SyntaxNode[] }
);

/** The operators that go from left to right, loosest first. */
const LEVELS: Readonly<Record<Syntax, readonly (readonly string[])[]>> = {
  matlab: [
    ['+', '-'],
    ['*', '/', '\\', '.*', './'],
  ],
  python: [
    ['+', '-'],
    ['*', '/', '@'],
  ],
  r: [['+', '-'], ['*', '/'], ['%*%']],
  equations: [
    ['||', '|'],
    ['&&', '&'],
    ['==', '!=', '<', '<=', '>', '>='],
    ['+', '-'],
    ['*', '/'],
  ],
  printed: [
    ['+', '-'],
    ['*', '/'],
  ],
};
/** The functions of printed text. Any other name before a bracket is a factor. */
export const PRINTED_FUNCTIONS = ['exp', 'ln', 'log', 'sqrt', 'sin', 'cos'];
/** The parser recurses, and no model is nested so deeply. */
const DEEPEST = 100;

class Parser {
  private next = 0;
  private depth = 0;
  /** Between MATLAB's square brackets, a space separates entries. */
  private isInRow = false;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly dialect: Syntax,
  ) {}

  whole(): SyntaxNode {
    const { items, hasComma } =
      this.dialect === 'python' ? this.sequence(undefined) : { items: [{ value: this.expression() }], hasComma: false };
    if (this.peek() || items.length === 0) this.unexpected();
    return hasComma ? this.list(items, this.tokens[0].line) : items[0].value;
  }

  private peek(ahead = 0): Token | undefined {
    return this.tokens[this.next + ahead];
  }

  private take(...signs: readonly string[]): string | undefined {
    return isSign(this.peek(), ...signs) ? this.tokens[this.next++].text : undefined;
  }

  private unexpected(): never {
    const token = this.peek() ?? refuse('This stops in the middle of a formula.', this.tokens.at(-1)?.line);
    if (token.text === '^' && this.dialect === 'python') refuse('In Python, ^ is not a power. Write ** for that.', token.line);
    if (token.text === '//') refuse('In Python, // rounds down. Write / for a fraction.', token.line);
    refuse(`"${excerpt(token.text)}" cannot be translated here.`, token.line);
  }

  private expression(level = 0): SyntaxNode {
    const operators = LEVELS[this.dialect][level];
    if (!operators) return this.signed(() => this.power());
    const first = this.expression(level + 1);
    const rest: { operator: string; operand: SyntaxNode }[] = [];
    for (;;) {
      const startsEntry = this.isInRow && level === 0 && this.peek()?.isSpaced && !this.peek(1)?.isSpaced;
      const operator = startsEntry
        ? undefined
        : (this.take(...operators) ?? (level === 1 ? this.sideBySide(rest.at(-1)?.operator) : undefined));
      if (!operator) return rest.length === 0 ? first : { kind: 'chain', first, rest, line: first.line };
      rest.push({ operator, operand: this.expression(level + 1) });
    }
  }

  private sideBySide(previous: string | undefined): '*' | undefined {
    const token = this.peek();
    if (this.dialect !== 'printed' || !(token?.kind === 'name' || isSign(token, '(', '['))) return undefined;
    if (previous === '/') refuse('It is not clear how much of this stands below the /. Add brackets.', token?.line);
    return '*';
  }

  private signed(operand: () => SyntaxNode): SyntaxNode {
    if (++this.depth > DEEPEST) refuse('This is nested too deeply to be translated.', this.peek()?.line);
    const operator = this.take('-', '+', ...(this.dialect === 'equations' ? ['!'] : []));
    const inner = operator ? this.signed(operand) : operand();
    this.depth--;
    return operator ? { kind: 'unary', operator, operand: inner, line: inner.line } : inner;
  }

  private power(): SyntaxNode {
    let node = this.suffixed();
    const raised = (operator: string, operand: SyntaxNode): SyntaxNode => ({
      kind: 'chain',
      first: node,
      rest: [{ operator, operand }],
      line: node.line,
    });
    if (this.dialect !== 'matlab') {
      const signs = this.dialect === 'python' ? ['**'] : ['^', '**'];
      if (!this.take(...signs)) return node;
      const exponent = this.signed(() => this.power());
      if (this.dialect === 'printed') this.checkExponentEnd(node);
      return raised('^', exponent);
    }
    // MATLAB's powers and transposes go from left to right.
    for (let operator; (operator = this.take('^', '**', '.^', "'", ".'"));) {
      if (operator.endsWith("'")) node = { kind: 'unary', operator, operand: node, line: node.line };
      else {
        const exponent = this.signed(() => this.suffixed());
        if (exponent.kind === 'unary' && isSign(this.peek(), '^', '.^')) this.unexpected();
        node = raised(operator === '.^' ? operator : '^', exponent);
      }
    }
    return node;
  }

  /** People write e^-2t and e^-t/2 for a longer exponent than the rules give. */
  private checkExponentEnd(base: SyntaxNode): void {
    const [last, next] = [this.peek(-1)!, this.peek()];
    if (isSign(last, ')', ']') || !next) return;
    const isEuler = base.kind === 'name' && base.text === 'e';
    const goesOn = next.kind === 'name' ? isEuler || !next.isSpaced : isEuler && last.text !== 's' && isSign(next, '*', '/', '(');
    if (goesOn || (isSign(next, '/') && this.peek(1)?.kind === 'number' && (isEuler || last.kind === 'name')))
      refuse('It is not clear where this exponent ends. Put it in brackets.', next.line);
  }

  private suffixed(): SyntaxNode {
    let target = this.primary();
    const { line } = target;
    if (this.dialect === 'printed') {
      if (target.kind !== 'name' || !PRINTED_FUNCTIONS.includes(target.text)) return target;
      if (!this.take('(')) refuse(`${target.text} needs brackets around its argument.`, line);
      return { kind: 'call', target, args: this.sequence(')').items, line };
    }
    while (!(this.isInRow && this.peek()?.isSpaced)) {
      if (this.take('(')) target = { kind: 'call', target, args: this.sequence(')').items, line };
      else if (this.dialect !== 'matlab' && this.take('['))
        target = { kind: 'index', target, args: this.sequence(']').items, line };
      else if (this.peek(1)?.kind === 'name' && this.take('.', '::', this.dialect === 'equations' ? '$' : '.'))
        target = { kind: 'member', target, name: this.tokens[this.next++].text, line };
      else break;
    }
    return target;
  }

  private primary(): SyntaxNode {
    const { kind, text, line } = this.peek() ?? this.unexpected();
    if (kind !== 'sign' && kind !== 'newline') return (this.next++, { kind, text, line });
    if (this.take('(')) {
      const { items, hasComma } = this.sequence(')');
      if (items.length === 1 && !hasComma && items[0].name === undefined)
        return { kind: 'unary', operator: '()', operand: items[0].value, line };
      return this.dialect === 'python' ? this.list(items, line) : refuse('These brackets must hold one value.', line);
    }
    if (this.dialect === 'python' && this.take('[')) return this.list(this.sequence(']').items, line);
    if (this.dialect !== 'r' && this.take('[')) return { kind: 'matrix', rows: this.rows(']'), line };
    if (this.dialect === 'matlab' && this.take('{')) return { kind: 'cells', rows: this.rows('}'), line };
    return this.unexpected();
  }

  private list(items: readonly Argument[], line: number): SyntaxNode {
    if (items.some(({ name }) => name !== undefined)) refuse('A list with names cannot be translated.', line);
    return { kind: 'list', items: items.map(({ value }) => value), line };
  }

  /** Values between commas, up to and with the closing bracket. */
  private sequence(close: string | undefined): { items: Argument[]; hasComma: boolean } {
    const wasInRow = this.isInRow;
    this.isInRow = false;
    const items: Argument[] = [];
    let hasComma = false;
    while (close ? !this.take(close) : this.peek()) {
      if (items.length > 0 && !isSign(this.peek(-1), ',')) this.unexpected();
      // SciPy prints dt: None.
      const isNamed = close && this.peek()?.kind === 'name' && isSign(this.peek(1), '=', this.peek()?.text === 'dt' ? ':' : '=');
      const name = isNamed ? this.tokens[(this.next += 2) - 2].text : undefined;
      items.push({ name, value: this.expression() });
      if (this.take(',')) hasComma = true;
    }
    this.isInRow = wasInRow;
    return { items, hasComma };
  }

  private rows(close: string): SyntaxNode[][] {
    const wasInRow = this.isInRow;
    this.isInRow = this.dialect === 'matlab';
    const rows: SyntaxNode[][] = [[]];
    while (!this.take(close)) {
      const row = rows[rows.length - 1];
      if (this.take(';')) rows.push([]);
      else {
        if (row.length > 0 && !isSign(this.peek(-1), ',') && !(this.isInRow && this.peek()?.isSpaced)) this.unexpected();
        row.push(this.expression());
        this.take(',');
      }
    }
    this.isInRow = wasInRow;
    return rows.filter((row) => row.length > 0);
  }
}

export function parse(tokens: readonly Token[], dialect: Syntax): SyntaxNode {
  return new Parser(tokens, dialect).whole();
}
