/** The functions that make and change numbers and matrices. */
import { LONGEST_SIDE } from '../../expression/limits.js';
import type { Expression } from '../../expression/tree.js';
import {
  blockDiagonal,
  constantMatrix,
  diagonalMatrix,
  identity,
  inverse,
  leftQuotient,
  mapped,
  matrixPower,
} from '../model/arithmetic.js';
import * as f from '../model/formula.js';
import { convolution } from '../model/systems.js';
import * as v from '../model/value.js';
import type { Quantity, ArrayStyle, CodeValue } from '../model/value.js';
import { refuse } from '../refusal.js';
import { allArgumentsOf, argumentsOf, isTrue, labelsOf, stylesOf } from './call.js';
import type { Call, Functions } from './call.js';
import { dot } from './operators.js';
import type { Dialect } from './tokens.js';

const only = (call: Call): Quantity => v.quantityOf(argumentsOf(call, 'x')[0]);

function entrywise(name: string): (call: Call) => CodeValue {
  return (call) => {
    const x = only(call);
    // SymPy takes the function of the matrix, and NumPy that of each entry.
    const isUnclear = x.time || (call.dialect !== 'matlab' && x.style === 'matrix');
    if (isUnclear && !v.isScalar(x)) refuse(`${call.name} of this matrix cannot be translated.`);
    return { ...mapped(x, (entry) => f.call(name, entry)), hasDelay: x.time !== undefined };
  };
}

/** Whole numbers would cut the entries short, so only floats are taken. */
function checkType(type: CodeValue | undefined): void {
  if (type && !(type.kind === 'text' && /^(float(64|_)?|double)$/.test(type.text)))
    refuse('Only arrays of floats can be translated.');
}

/** The entries in the order of the dialect's memory: row by row in Python, else column by column. */
function reshaped(
  data: Quantity,
  rows: number,
  columns: number,
  style: ArrayStyle,
  isByRows: boolean,
  readsRows = isByRows,
): Quantity {
  const entries = v.gridOf(readsRows ? data : v.transpose(data)).flat();
  if (entries.length !== rows * columns) refuse(`${entries.length} numbers do not fill a ${rows}×${columns} matrix.`);
  return v.madeOf([data], { rows, columns, style }, (i, j) => entries[isByRows ? i * columns + j : j * rows + i]);
}

function filled(digit: Expression, sizes: readonly CodeValue[], style: ArrayStyle): Quantity {
  const [rows, columns] = sizes.map((size) => v.wholeNumberOf(size));
  if (rows * columns <= 1) return v.writtenOut(rows, columns, style, () => digit);
  return constantMatrix(digit, rows, columns, style, sizes.map(v.numberOf));
}

function constant(digit: Expression): (call: Call) => CodeValue {
  return (call) => {
    const isPython = call.dialect === 'python';
    const [first, second] = argumentsOf(call, 'shape', isPython ? 'dtype?' : 'columns?');
    if (isPython) checkType(second);
    const sizes = [...v.entriesOf(first), ...(second && !isPython ? [v.numberOf(second)] : [])].map((size) => v.scalar(size));
    if (sizes.length === 0 || sizes.length > 2) refuse('Only arrays of one or two dimensions can be translated.');
    if (sizes.length === 2) return filled(digit, sizes, stylesOf(call).array);
    return isPython ? filled(digit, [v.scalar(f.ONE), sizes[0]], 'vector') : filled(digit, [sizes[0], sizes[0]], 'matrix');
  };
}

function eye(call: Call): Quantity {
  const [size, columns] = argumentsOf(call, 'N|n', 'M?');
  const [rows, { array }] = [v.wholeNumberOf(size, 1), stylesOf(call)];
  if (!columns) return identity(rows, array, v.numberOf(size));
  return v.writtenOut(rows, v.wholeNumberOf(columns, 1), array, (i, j) => (i === j ? f.ONE : f.ZERO));
}

function diag(call: Call): Quantity {
  const { dialect } = call;
  const [given, second] = argumentsOf(call, 'x|v', dialect === 'r' ? 'nrow?' : 'k?');
  const [x, { array, vector }] = [v.numbersOf(given), stylesOf(call)];
  const isVector = dialect === 'matlab' ? Math.min(x.rows, x.columns) === 1 : x.style === 'vector' || x.style === 'scalar';
  if (!isVector) {
    if (second) refuse('Only the main diagonal of a matrix can be taken.');
    const row = v.writtenOut(1, Math.min(x.rows, x.columns), vector, (_, k) => x.entry(k, k));
    return dialect === 'matlab' ? v.transpose(row) : row;
  }
  // In R, diag(3) is the identity, and a second argument is the size.
  if (dialect === 'r' && v.isScalar(x)) {
    return second
      ? mapped(identity(v.wholeNumberOf(second, 1), array), (one) => f.term(one, x.formula))
      : eye({ ...call, values: [x], options: new Map() });
  }
  if (dialect === 'r' && second && v.wholeNumberOf(second) !== x.columns) refuse('The size differs from the number of entries.');
  const offset = second && dialect !== 'r' ? v.wholeNumberOf(second, -LONGEST_SIDE) : 0;
  const result = diagonalMatrix(v.entriesOf(x), offset, array);
  return offset === 0 && !x.isWrittenOut && !v.isScalar(x)
    ? { ...result, formula: f.call('diag', x.formula), isWrittenOut: false }
    : result;
}

function reshape(call: Call): Quantity {
  const [given, ...rest] = argumentsOf(call, 'a', 'shape', 'columns?');
  const data = v.quantityOf(given);
  const [isByRows, count] = [call.dialect === 'python', data.rows * data.columns];
  // The size that is left open is -1 in Python and [] in MATLAB.
  const sizes = rest
    .filter(Boolean)
    .flatMap((size) =>
      v.entriesOf(size).length === 0 ? [-1] : v.entriesOf(size).map((each) => v.wholeNumberOf(v.scalar(each), -1)),
    );
  if (sizes.length !== 2) refuse('reshape can be translated only with a number of rows and a number of columns.');
  const [rows, columns] = sizes.map((size, k) => (size < 0 ? Math.floor(count / Math.max(sizes[1 - k], 1)) : size));
  return reshaped(data, rows, columns, data.style === 'matrix' ? 'matrix' : stylesOf(call).array, isByRows);
}

function polynomialProduct(call: Call): Quantity {
  const [left, right] = argumentsOf(call, 'a', 'b');
  const product = convolution(left, right, stylesOf(call).vector);
  const heights = [left, right]
    .map(v.numbersOf)
    .filter((factor) => !v.isScalar(factor))
    .map(({ rows }) => rows > 1);
  if (new Set(heights).size > 1) refuse(`Give ${call.name} two rows or two columns.`);
  return heights[0] ? v.transpose(product) : product;
}

function poly(call: Call): Quantity {
  const { vector } = stylesOf(call);
  const factors = v.entriesOf(only(call)).map((root) => v.rowOf([f.ONE, f.negate(root)], vector));
  return factors.reduce((product, factor) => convolution(product, factor, vector), v.rowOf([f.ONE], vector));
}

function hasComplex(value: CodeValue): boolean {
  return value.kind === 'complex' || (value.kind === 'list' && value.items.some((item) => item.kind === 'complex'));
}

function array(style?: ArrayStyle): (call: Call) => CodeValue {
  return (call) => {
    const [data, type] = argumentsOf(call, 'object|data', 'dtype?');
    checkType(type);
    if (hasComplex(data)) return data;
    const quantity = v.quantityOf(data);
    // SymPy makes a column of a flat list, and NumPy's matrix a row.
    const isColumn = call.name === 'Matrix' && quantity.style === 'vector';
    return {
      ...(isColumn ? v.transpose(quantity) : quantity),
      style: style ?? (quantity.style === 'matrix' ? 'array' : quantity.style),
    };
  };
}

function stacked(blocks: readonly CodeValue[], isAcross: boolean, dialect: Dialect): Quantity {
  const parts = blocks
    .map(v.quantityOf)
    .map((part) => (dialect === 'r' && isAcross && part.style === 'vector' ? v.transpose(part) : part));
  const style = v.widestStyle(parts);
  const staysFlat = dialect === 'python' && isAcross && (style === 'vector' || style === 'scalar');
  return v.concatenate(
    isAcross ? [parts] : parts.map((part) => [part]),
    staysFlat ? 'vector' : style === 'matrix' ? style : 'array',
  );
}

function itemsOf(value: CodeValue): readonly CodeValue[] {
  return value.kind === 'list' ? value.items : refuse('A list of blocks is needed here.');
}

function solve(call: Call): Quantity {
  const [left, right] = argumentsOf(call, 'a', 'b?').map((value) => value && v.quantityOf(value));
  if (!right) return inverse(left);
  return right.style === 'vector'
    ? { ...v.transpose(leftQuotient(left, v.transpose(right))), style: 'vector' }
    : leftQuotient(left, right);
}

function noteNames(call: Call, names: CodeValue | undefined): void {
  const lists = names?.kind === 'list' ? names.items.map((item) => labelsOf(item).join(', ')) : [];
  const text = [...new Set(lists.filter(Boolean))].join('; ');
  if (text) call.comment(`Rows and columns: ${text}`);
}

function rMatrix(call: Call): Quantity {
  const [given, nrow, ncol, byrow, names] = argumentsOf(call, 'data', 'nrow|nr?', 'ncol|nc?', 'byrow?', 'dimnames?');
  const data = v.quantityOf(given);
  const count = data.rows * data.columns;
  const rows = nrow ? v.wholeNumberOf(nrow, 1) : Math.ceil(count / (ncol ? v.wholeNumberOf(ncol, 1) : 1));
  const columns = ncol ? v.wholeNumberOf(ncol, 1) : Math.ceil(count / rows);
  noteNames(call, names);
  if (count !== 1) return reshaped(data, rows, columns, 'array', isTrue(byrow), false);
  return v.madeOf([data], { rows, columns, style: 'array' }, () => data.formula);
}

/** What dput prints. */
function structure(call: Call): Quantity {
  const [data, sizes, names] = argumentsOf(call, '.Data', 'dim|.Dim', 'dimnames|.Dimnames?');
  const [rows, columns, third] = v.entriesOf(sizes).map((size) => v.wholeNumberOf(v.scalar(size), 1));
  if (!columns || third) refuse('Only arrays of two dimensions can be translated.');
  noteNames(call, names);
  return reshaped(v.numbersOf(data), rows, columns, 'array', false);
}

function combine(call: Call): CodeValue {
  if (call.values.length > 0 && call.options.size > 0) refuse('Give names to all of these entries or to none.');
  const items = [...call.values, ...call.options.values()];
  if (call.options.size > 0) call.comment(`Entries: ${[...call.options.keys()].join(', ')}`);
  if (items.some(({ kind }) => kind === 'text' || kind === 'complex')) return { kind: 'list', items };
  const parts = items.map(v.quantityOf);
  const entries = parts.flatMap((part) => v.gridOf(v.transpose(part)).flat());
  return v.inheriting(v.rowOf(entries, 'vector'), parts);
}

function repeat(call: Call): Quantity {
  const [given, times] = argumentsOf(call, 'x', 'times');
  const entries = v.entriesOf(given);
  return v.writtenOut(1, entries.length * v.wholeNumberOf(times), 'vector', (_, j) => entries[j % entries.length]);
}

export function transposeOf(x: Quantity, dialect: Dialect): Quantity {
  if (x.style !== 'vector') return v.transpose(x);
  return dialect === 'r' ? { ...x, style: 'array' } : x;
}

const transpose = (call: Call): Quantity => transposeOf(only(call), call.dialect);
const matmul = (call: Call): Quantity =>
  argumentsOf(call, 'a', 'b')
    .map(v.quantityOf)
    .reduce((x, y) => dot(x, y, 'python'));
const NUMBERS: Functions = {
  ...Object.fromEntries(['exp', 'log10', 'sqrt', 'sin', 'cos'].map((name) => [name, entrywise(name)])),
  log: entrywise('ln'),
};
const blocks = (call: Call): Quantity => blockDiagonal(allArgumentsOf(call).map(v.quantityOf));
const SHARED: Functions = {
  ...NUMBERS,
  zeros: constant(f.ZERO),
  ones: constant(f.ONE),
  eye,
  diag,
  reshape,
  poly,
  transpose,
  inv: (call) => inverse(only(call)),
};

export const ARRAY_FUNCTIONS: Readonly<Record<Dialect, Functions>> = {
  printed: { ...NUMBERS, ln: NUMBERS.log },
  matlab: { ...SHARED, conv: polynomialProduct, blkdiag: blocks },
  python: {
    ...SHARED,
    array: array(),
    asarray: array(),
    matrix: array('matrix'),
    Matrix: array('matrix'),
    identity: eye,
    block_diag: blocks,
    convolve: polynomialProduct,
    polymul: polynomialProduct,
    dot: matmul,
    matmul,
    solve,
    matrix_power: (call) => argumentsOf(call, 'a', 'n').map(v.quantityOf).reduce(matrixPower),
    hstack: (call) => stacked(itemsOf(argumentsOf(call, 'tup')[0]), true, 'python'),
    vstack: (call) => stacked(itemsOf(argumentsOf(call, 'tup')[0]), false, 'python'),
    block: (call) =>
      stacked(
        itemsOf(argumentsOf(call, 'arrays')[0]).map((row) => stacked(itemsOf(row), true, 'python')),
        false,
        'python',
      ),
    Rational: (call) => v.scalar(argumentsOf(call, 'p', 'q').map(v.numberOf).reduce(f.divide)),
  },
  r: {
    ...NUMBERS,
    diag,
    solve,
    structure,
    c: combine,
    t: transpose,
    matrix: rMatrix,
    rbind: (call) => stacked(allArgumentsOf(call), false, 'r'),
    cbind: (call) => stacked(allArgumentsOf(call), true, 'r'),
    rep: repeat,
    list: (call) => ({ kind: 'list', items: allArgumentsOf(call) }),
  },
};
