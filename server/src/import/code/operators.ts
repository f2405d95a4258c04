/** What each operator means in each dialect. */
import type { Expression } from '../../expression/tree.js';
import * as a from '../model/arithmetic.js';
import * as f from '../model/formula.js';
import { isScalar, numberOf, quantityOf, scalar, transpose } from '../model/value.js';
import type { Quantity, CodeValue } from '../model/value.js';
import { refuse } from '../refusal.js';
import type { Dialect } from './tokens.js';

type Operation = (left: Quantity, right: Quantity) => Quantity;

/** NumPy's @ and R's %*%, for which an array of one dimension is a row or a column, whichever fits. */
export function dot(left: Quantity, right: Quantity, dialect: Dialect): Quantity {
  const isColumn = right.style === 'vector' && right.columns === left.columns && !isScalar(right);
  const isOuter = dialect === 'r' && left.style === 'vector' && right.style !== 'vector' && right.rows === 1;
  const result = a.product(isOuter ? transpose(left) : left, isColumn ? transpose(right) : right);
  const vectors = [left, right].filter(({ style }) => style === 'vector').length;
  if (dialect === 'r') return { ...result, style: 'array' };
  if (vectors === 0) return result;
  if (result.style === 'matrix') refuse('Give this vector two dimensions before it meets a matrix or a system.');
  return { ...(isColumn ? transpose(result) : result), style: vectors === 2 ? 'scalar' : 'vector' };
}

function operationOf(operator: string, isMatrix: boolean, dialect: Dialect): Operation {
  const operations: Record<string, Operation> = {
    '+': a.sum,
    '-': (left, right) => a.sum(left, right, f.subtract),
    '*': isMatrix ? a.product : a.entrywiseProduct,
    '/': isMatrix && dialect !== 'python' ? a.quotient : a.entrywiseQuotient,
    '^': isMatrix ? a.matrixPower : a.entrywisePower,
    '\\': a.leftQuotient,
    '.*': a.entrywiseProduct,
    './': a.entrywiseQuotient,
    '.^': a.entrywisePower,
  };
  return operations[operator] ?? ((left, right) => dot(left, right, dialect));
}

/** Enough to write a pole: sums, and multiples of a complex number. */
function complexOperation(operator: string, left: CodeValue, right: CodeValue): CodeValue {
  const [[p, q], [u, v]] = [left, right].map((part) =>
    part.kind === 'complex' ? [part.real, part.imaginary] : [numberOf(part), f.ZERO],
  );
  const complex = (real: Expression, imaginary: Expression): CodeValue => ({ kind: 'complex', real, imaginary });
  if (operator === '+') return complex(f.add(p, u), f.add(q, v));
  if (operator === '-') return complex(f.subtract(p, u), f.subtract(q, v));
  if (operator === '*') return complex(f.subtract(f.term(p, u), f.term(q, v)), f.add(f.term(p, v), f.term(q, u)));
  if (operator === '/' && right.kind !== 'complex') return complex(f.divide(p, u), f.divide(q, u));
  refuse('This operation on complex numbers cannot be translated.');
}

export function binary(operator: string, left: CodeValue, right: CodeValue, dialect: Dialect): CodeValue {
  if (left.kind === 'complex' || right.kind === 'complex') return complexOperation(operator, left, right);
  const [x, y] = [quantityOf(left), quantityOf(right)];
  const hasArray = [left, right].some((part) => part.kind === 'quantity' && part.style !== 'scalar');
  if ((left.kind === 'list' || right.kind === 'list') && !hasArray) {
    refuse(`On a Python list, ${operator === '^' ? '**' : operator} is not arithmetic. Make it an array with np.array.`);
  }
  const isMatrix = dialect === 'matlab' || dialect === 'printed' || x.style === 'matrix' || y.style === 'matrix';
  if (dialect === 'printed' && /[-+]/.test(operator) && isScalar(x) !== isScalar(y))
    refuse('A number cannot be added to a matrix.');
  if (dialect === 'python' && operator === '/' && y.style === 'matrix' && !isScalar(y))
    refuse('Multiply by the inverse: / by a matrix means different things in different packages.');
  return operationOf(operator, isMatrix, dialect)(x, y);
}

export function unary(operator: string, operand: CodeValue): CodeValue {
  if (operator === '()' || operator === '+') return operand;
  if (operator === '-') {
    return operand.kind === 'complex' ? complexOperation('-', scalar(f.ZERO), operand) : a.negative(quantityOf(operand));
  }
  const quantity = quantityOf(operand);
  if (operator === "'" && quantity.time) refuse("On a system, ' also turns s into -s. Write .' for the transpose.");
  return transpose(quantity);
}
