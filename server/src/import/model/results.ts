/** Decides at the end of a text what its model is, and so which of the lines that could not be translated matter. */
import { nodesIn } from '../../expression/tree.js';
import type { Expression } from '../../expression/tree.js';
import { Untranslatable, refuse, tried } from '../refusal.js';
import { estimate } from './formula.js';
import type { SymbolTable, Unknown } from './symbol-table.js';
import { asSystem, CONTINUOUS, ratio, stateSpace } from './systems.js';
import { gridOf, isCurve, isScalar, quantityOf, scalar, sizeOf } from './value.js';
import type { Quantity } from './value.js';

const DOSE = /\b(dos(e|es|is|age|ing)|amount|bolus|mg)\b/i;
/** These take coefficients in discrete time, and not all in the same order. */
const FILTERING = /\b(l?filter|filtfilt|freqz|impz|stepz|zplane|dstep|dimpulse|dlsim)\(/;

function timeRemark(isDiscrete: boolean): string {
  const [taken, other] = isDiscrete ? ['discrete', 'continuous'] : ['continuous', 'discrete'];
  return `The text does not say how time runs. It is taken as ${taken}: write ${other} if that is meant.`;
}

function signOf(entry: Expression): number {
  if (!Number.isNaN(estimate(entry))) return Math.sign(estimate(entry));
  return nodesIn(entry).some(({ kind }) => kind === 'negative') ? -1 : 1;
}

/** Floats estimate the signs here, since the user is told of the guess. */
function hasNoNegativeEntry(A: Quantity): boolean {
  const signs = tried(0, () => gridOf(A).flatMap((row) => row.map(signOf)));
  return !(signs instanceof Untranslatable) && signs.every((sign) => sign >= 0) && signs.some((sign) => sign > 0);
}

/** Plain numbers named A, B and C are more often the constants of a curve, unless A is a rate of loss and they stand alone. */
function areMatrices(symbols: SymbolTable): boolean {
  const [A, B, C] = [...'ABC'].map((name) => symbols.peek(name));
  if (![A, B, C].every((value) => value?.kind === 'quantity' && value.style === 'scalar')) return true;
  const standAlone = symbols.definitions.every(({ name, isRead }) => isRead || /^[A-D]$/.test(name));
  return standAlone && !hasNoNegativeEntry(quantityOf(A!));
}

/** D or E, unless the text uses that name for something else. */
function optionalMatrix(symbols: SymbolTable, name: 'D' | 'E', size: string): Quantity | undefined {
  if (!symbols.has(name)) return undefined;
  const [role, definition] = [name === 'D' ? 'feedthrough' : 'descriptor matrix', symbols.definitionOf(name)];
  const matrix = quantityOf(symbols.peek(name) ?? symbols.read(name));
  const isNumber = matrix.style === 'scalar';
  if (name === 'E' && isScalar(matrix)) return undefined;
  if (name === 'D' && (!definition || estimate(matrix.formula) === 0)) return quantityOf(symbols.read(name));
  const isDose = symbols.comments.some(({ number, text }) => number === definition?.line && DOSE.test(text));
  if (definition?.isRead || isDose || ((isNumber || name === 'E') && sizeOf(matrix) !== size)) {
    symbols.remarks.push(`${name} seems to mean something else here, and is not taken as the ${role}.`);
    return undefined;
  }
  if (isNumber || name === 'E') symbols.remarks.push(`${name} is taken as the ${role}. Delete it if it means something else.`);
  return quantityOf(symbols.read(name));
}

function defineByMatrices(symbols: SymbolTable): void {
  const [A, B, C] = [...'ABC'].map((name) => quantityOf(symbols.read(name)));
  const D = optionalMatrix(symbols, 'D', `${C.rows}×${B.style === 'vector' && A.rows > 1 ? 1 : B.columns}`);
  const E = optionalMatrix(symbols, 'E', sizeOf(A));
  // Without a negative entry, a continuous system could lose nothing. A population or a Markov chain is far more likely.
  const isDiscrete = hasNoNegativeEntry(A);
  symbols.remarks.push(timeRemark(isDiscrete));
  symbols.define('G', Infinity, stateSpace({ A, B, C, D, E }, { variable: isDiscrete ? 'z' : 's' }));
}

/** The model is the systems that the text makes; without any, its curves; and without those, its matrices or its coefficients. */
export function findModel(symbols: SymbolTable): void {
  const { definitions, errors, remarks, skipped } = symbols;
  symbols.close();
  const report = (holds: Unknown['holds']): boolean => {
    const unknowns = symbols.names().flatMap((name) => symbols.unknown(name) ?? []);
    for (const unknown of unknowns) if (unknown.holds === holds) errors.push(unknown.cause);
    return errors.length > 0;
  };
  if (report('system') || definitions.some(({ quantity }) => quantity?.time && !isCurve(quantity))) return;
  if (report('curve') || definitions.some(({ quantity }) => quantity?.time)) return;
  const converted = symbols.names().findLast((name) => symbols.peek(name)?.kind === 'part');
  const part = converted === undefined ? undefined : symbols.read(converted);
  if (part?.kind === 'part') {
    remarks.push(timeRemark(false));
    symbols.define('G', Infinity, part.whole(CONTINUOUS));
  } else if ([...'ABC'].every((name) => symbols.has(name))) {
    if (areMatrices(symbols)) defineByMatrices(symbols);
    else
      remarks.push(
        'A, B and C are plain numbers, and are not taken as matrices. If they are meant so, put A in square brackets.',
      );
  } else if (symbols.has('num') && symbols.has('den') && !symbols.comments.some(({ text }) => FILTERING.test(text))) {
    remarks.push('num and den are taken as the coefficients of a transfer, in falling powers.', timeRemark(false));
    const transfer = ratio(symbols.read('num'), symbols.read('den'), CONTINUOUS);
    symbols.define('G', Infinity, asSystem(scalar(transfer), CONTINUOUS));
  } else {
    const hasValues = definitions.length > 0 && definitions.every(({ quantity }) => quantity);
    for (const { cause, assigns } of skipped) if (assigns || !hasValues) errors.push(cause);
    if (!hasValues && errors.length === 0) refuse('There is no model here: no formula in s, z or t, and no matrix of numbers.');
  }
}
