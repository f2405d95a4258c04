/** Splits a script into statements, and keeps each loop, condition and function together as one. */
import { refuse } from '../refusal.js';
import { outermost } from './brackets.js';
import { CLOSING, isName, isSign, OPENING, readsAs } from './tokens.js';
import type { Dialect, Token } from './tokens.js';

export interface ScriptStatement {
  /** Within a block, a `;` stands between the statements. */
  readonly tokens: readonly Token[];
  readonly isBlock?: boolean;
  /** The name of the function that it defines. */
  readonly defines?: string;
}

const MATLAB_BLOCK = /^(if|for|parfor|while|switch|try|function|do|unwind_protect)$/;
const MATLAB_END = /^(end(if|for|parfor|while|switch|function|_try_catch|_unwind_protect)?|until)$/;
const PYTHON_BLOCK = /^(if|elif|else|for|while|try|except|finally|with|def|class|async|match)$/;
const R_BLOCK = /^(if|else|for|while|repeat|function)$/;
const OPERATORS = '+ - * / ^ <- <<- -> = ~ & | %*% %>% >'.split(' ');

/** The tokens of each simple statement. A line end between braces or in a MATLAB matrix is kept as a `;`. */
export function split(tokens: readonly Token[], dialect: Dialect): Token[][] {
  const statements: Token[][] = [[]];
  const open: { token: Token; isHeader: boolean }[] = [];
  // In R, the body may stand on the line below `if (…)`.
  let awaitsBody = false;
  for (const token of tokens) {
    const current = statements[statements.length - 1];
    const last = current.at(-1);
    if (token.kind === 'newline') {
      const inner = open.at(-1)?.token.text;
      const isUnfinished = dialect !== 'matlab' && dialect !== 'python' && (awaitsBody || isSign(last, ...OPERATORS));
      if (!inner && !isUnfinished) statements.push([]);
      else if (dialect === 'matlab' ? inner !== '(' : dialect === 'r' && inner === '{' && !isUnfinished)
        current.push({ ...token, kind: 'sign', text: ';' });
      continue;
    }
    awaitsBody = dialect === 'r' && isName(token, 'else', 'repeat');
    if (isSign(token, ...OPENING)) open.push({ token, isHeader: token.text === '(' && R_BLOCK.test(last?.text ?? '') });
    if (isSign(token, ...CLOSING)) awaitsBody = open.pop()?.isHeader === true && dialect === 'r';
    if (open.length === 0 && (isSign(token, ';') || (isSign(token, ',') && dialect !== 'python'))) statements.push([]);
    else current.push(token);
  }
  // It would hide the rest of the text.
  if (open.length > 0) refuse(`This ${open[0].token.text} is never closed.`, open[0].token.line);
  return statements.filter((statement) => statement.length > 0);
}

/** The position of the sign that assigns, or -1. */
export function assignmentSign(tokens: readonly Token[]): number {
  const sign = outermost(tokens).find((token) => isSign(token, '=', '<-'));
  return sign ? tokens.indexOf(sign) : -1;
}

function block(parts: readonly Token[][], defines?: string): ScriptStatement {
  const tokens = parts.flatMap((part): Token[] => [...part, { ...part.at(-1)!, kind: 'sign', text: ';', isSpaced: false }]);
  return { tokens: tokens.slice(0, -1), isBlock: true, defines };
}

function matlabStatements(simple: readonly Token[][]): ScriptStatement[] {
  const groups: Token[][][] = [];
  let depth = 0;
  for (const tokens of simple) {
    if (depth > 0) groups[groups.length - 1].push(tokens);
    else groups.push([tokens]);
    // Nothing after a return is run.
    if (depth === 0 && isName(tokens[0], 'return')) depth = Infinity;
    outermost(tokens).forEach(({ kind, text }, k, outer) => {
      if (kind !== 'name' || isSign(outer[k - 1], '.') || isSign(outer[k + 1], '=')) return;
      if (MATLAB_BLOCK.test(text)) depth++;
      else if (MATLAB_END.test(text)) depth = Math.max(depth - 1, 0);
    });
  }
  return groups.map((parts) => {
    const [head] = parts;
    if (isName(head[0], 'function')) return block(parts, head[Math.max(assignmentSign(head), 0) + 1]?.text);
    return parts.length > 1 || (MATLAB_BLOCK.test(head[0].text) && !isSign(head[1], '=')) ? block(parts) : { tokens: head };
  });
}

function pythonStatements(simple: readonly Token[][], lines: readonly string[]): ScriptStatement[] {
  const indentOf = ([{ line }]: readonly Token[]): number => lines[line - 1].search(/\S/);
  const statements: ScriptStatement[] = [];
  for (let k = 0; k < simple.length;) {
    const head = simple[k++];
    // A script's main part is always run.
    if (readsAs(head, 0, 'if', '__name__', '==') && head.length === 5) continue;
    if (!PYTHON_BLOCK.test(head[0].text) || isSign(head[1], '=') || !outermost(head).some((token) => isSign(token, ':'))) {
      statements.push({ tokens: head });
      continue;
    }
    const parts = [head];
    while (simple[k] && (simple[k][0].line === head.at(-1)!.line || indentOf(simple[k]) > indentOf(head)))
      parts.push(simple[k++]);
    statements.push(block(parts, isName(head[0], 'def', 'class') ? head[1].text : undefined));
  }
  return statements;
}

export function statementsOf(tokens: readonly Token[], dialect: Dialect, text: string): ScriptStatement[] {
  const simple = split(tokens, dialect);
  if (dialect === 'matlab') return matlabStatements(simple);
  if (dialect === 'python') return pythonStatements(simple, text.split('\n'));
  return simple.map((each) => {
    if (assignmentSign(each) === 1 && (isName(each[2], 'function') || isSign(each[2], '\\'))) return block([each], each[0].text);
    return R_BLOCK.test(each[0].text) || isSign(each[0], '{') ? block([each]) : { tokens: each };
  });
}
