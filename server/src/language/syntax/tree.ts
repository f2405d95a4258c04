/** The statements of a file as plain data, with the precedence applied. It is far smaller than the parser's tree. */
import type { Domain } from '../../systems/transfer.js';
import type { Span } from '../problem.js';

export interface Word extends Span {
  /** In its plain spelling. */
  readonly text: string;
}

export interface Name extends Word {
  readonly kind: 'name';
  /** Set by scopes.ts. Absent for `s`, `z` and unknown names. */
  declaration?: Declaration;
}

export interface Call extends Span {
  readonly kind: 'call';
  readonly callee: Word;
  readonly parts: readonly Expression[];
}

export interface MatrixLiteral extends Span {
  readonly kind: 'matrix';
  readonly rows: readonly (readonly Expression[])[];
}

/** Chains are lists, so that only brackets make the tree deep. */
export type Expression =
  | Name
  | Call
  | MatrixLiteral
  | (Word & { readonly kind: 'number' })
  /** A large matrix of plain numbers, which table.ts reads from the text. */
  | (Span & { readonly kind: 'table' })
  | (Span & { readonly kind: 'group' | 'negative'; readonly inner: Expression })
  | (Span & { readonly kind: 'sum'; readonly parts: readonly Expression[] })
  | (Span & { readonly kind: 'product'; readonly parts: readonly Expression[]; readonly divides: readonly boolean[] })
  /** `2^-3^2` is 2^(-(3^2)): `negated[k]` negates the whole tower from part k up. */
  | (Span & { readonly kind: 'power'; readonly parts: readonly Expression[]; readonly negated: readonly boolean[] })
  | (Span & { readonly kind: 'suffixed'; readonly inner: Expression; readonly suffixes: readonly Word[] });

/** What stands after an `=`. */
export interface Formula extends Span {
  /** Absent where an error has been reported in it. */
  readonly root?: Expression;
  readonly names: readonly Name[];
}

export interface Let extends Span {
  readonly kind: 'let';
  readonly name: Word;
  readonly formula: Formula;
  /** The time domain of the block that it is in. Set by scopes.ts. */
  domain?: Domain;
}

export interface Delay extends Span {
  readonly kind: 'delay';
  readonly name: Word;
  readonly formula?: Formula;
  domain?: Domain;
}

export interface Field extends Span {
  readonly kind: 'field';
  readonly name: Word;
  readonly formula: Formula;
}

export type Member = Let | Delay | Field;

export interface Block extends Span {
  readonly members: readonly Member[];
  /** An error has been reported in it that leaves its meaning open. */
  faulty: boolean;
}

export interface System extends Span {
  readonly kind: 'system';
  readonly name: Word;
  readonly domain?: Domain;
  readonly block: Block;
}

export interface Option extends Span {
  readonly name: Word;
  readonly formula?: Formula;
}

export interface Realize extends Span {
  readonly kind: 'realize';
  /** All but the body. */
  readonly header: Span;
  readonly target: Name;
  readonly form?: Word;
  readonly options: readonly Option[];
  /** The header has a syntax error. */
  readonly faulty: boolean;
  readonly block?: Block;
}

export type Declaration = Let | Delay | System;
export type Statement = Let | System | Realize;

export function fieldsOf(block: Block | undefined): Field[] {
  return block?.members.filter((member) => member.kind === 'field') ?? [];
}

export function delayOf(block: Block | undefined): Delay | undefined {
  return block?.members.find((member) => member.kind === 'delay');
}

export function withoutBrackets(expression: Expression): Expression {
  let inner = expression;
  while (inner.kind === 'group') inner = inner.inner;
  return inner;
}
