/** Responses in time that have one meaning, which is probably not their author's. */
import { AstUtils } from 'langium';
import type { AstNode } from 'langium';
import { diagnostic, insertion } from '../../diagnostic.js';
import type { Edit, Fix, Span } from '../../diagnostic.js';
import { isTerm } from '../../generated/ast.js';
import type { Expression, Factor, Field, File, Term } from '../../generated/ast.js';
import { tableRows } from '../../lexing/table.js';
import {
  bareFactor,
  domainOf,
  isBare,
  membersOf,
  namesIn,
  nameSpan,
  operandsIn,
  operandSpan,
  partsOf,
  primarySpan,
  rowsOf,
  runsOf,
  sourceOf,
  spanOf,
  textAround,
  walk,
} from '../../nodes.js';
import { freeMeaning, RESPONSES } from '../../scoping/free-names.js';
import { declarationsIn } from '../../scoping/scopes.js';
import { nameOfDeclaration } from '../../scoping/signals.js';
import type { Accept } from '../accept.js';
import { asFactor, bracketed, lostPower, misreading } from './readings.js';

/** Two constants may well be the responses to two inputs. */
const FEWEST_SAMPLES = 3;

function isTime(factor: Factor | undefined): factor is Factor {
  return factor !== undefined && freeMeaning(factor) === 'time' && isBare(factor);
}

export function varies(node: AstNode): boolean {
  return namesIn(node).some((name) => freeMeaning(name) === 'time');
}

function hasExponential(node: AstNode): boolean {
  return operandsIn(node, (each) => (each.$type === 'Exponent' || each.call?.callee === 'exp') && varies(each)).length > 0;
}

/** Whether a multiple of the time is ordinary here: as an argument, as an exponent, or beside an exponential, as in t·exp(-t). */
function isOrdinaryRamp(term: Term): boolean {
  for (let at: AstNode | undefined = term; at; at = at.$container) {
    if (at.$type === 'Call' || at.$type === 'Exponent' || (isTerm(at) && hasExponential(at))) return true;
  }
  return false;
}

/** `3e-2t`, which was 3e^(-2t) before it was copied. */
function checkLostExponential(term: Term, at: number, accept: Accept): void {
  const [number, time] = term.factors.slice(at);
  if (!/e[-+]?[1-9]\d?$/.test(number.number ?? '') || !isBare(number) || !isTime(time) || time.operator) return;
  const [typed, t] = [primarySpan(number), spanOf(time)];
  if (typed.end < t.start || number.operator === '/' || isOrdinaryRamp(term)) return;
  accept(lostPower(textAround(term), typed, t, 'a number times the time'));
}

/** The last factor that may have been meant as a part of the exponent before it. */
function restOfExponent(term: Term, power: Factor, next: Factor): Factor | undefined {
  const [exponent, isEuler] = [power.exponents[0], freeMeaning(power) === 'e'];
  if (spanOf(power).end < spanOf(next).start || exponent.inner || next.signs.length > 0) return undefined;
  if (freeMeaning(exponent) === 'time') {
    const divisor = runsOf(term).find(([first]) => first === next && first.operator === '/');
    // In discrete time 2^k/3 is an everyday term.
    return (isEuler || domainOf(term) === 'continuous') && !varies(next) ? divisor?.findLast((each) => !varies(each)) : undefined;
  }
  // e^-2t is ambiguous, and has an error of its own.
  const isJoined = isEuler ? next.operator === '*' : !next.operator && exponent.number !== undefined;
  return isJoined && isTime(next) && !isOrdinaryRamp(term) ? next : undefined;
}

/** `e^-t/2`, `e^-2*t` and `0.5^2k`. */
function checkShortExponent(term: Term, at: number, accept: Accept): void {
  const [power, next] = term.factors.slice(at);
  if (power.exponents.length !== 1 || !next || freeMeaning(power) === 'time' || (power.inner && varies(power.inner))) return;
  const last = restOfExponent(term, power, next);
  if (!last) return;
  const [whole, { end }] = [operandSpan(power), spanOf(last)];
  const exponent = { start: partsOf(power.exponents[0])[1].offset, end };
  accept(misreading(textAround(term), { start: whole.start, end }, bracketed(exponent), bracketed(whole)));
}

/** A word for the step's number that the file has given no other meaning. */
function freeIndex(field: Field): string | undefined {
  const declared = [...declarationsIn(field.$container), ...declarationsIn(AstUtils.findRootNode(field) as File)];
  return ['k', 'n', 'i'].find((word) => declared.every((each) => nameOfDeclaration(each) !== word));
}

/** `t` beside a sample time, where it counts steps all the same. */
function checkTimeInSteps(field: Field, accept: Accept): void {
  const sample = membersOf(field.$container, 'Field').find(({ name }) => name === 'sample')?.value;
  const times = namesIn(field).filter((name) => name.reference?.$refText === 't' && freeMeaning(name) === 'time');
  if (!sample?.$cstNode || times.length === 0 || domainOf(field) !== 'discrete' || Number(sourceOf(sample)) === 1) return;
  // As in exp(-2*Ts*t), whose author knows what t is.
  const isScaled = ({ $container: term }: (typeof times)[number]): boolean =>
    isTerm(term) &&
    term.factors.filter((factor) => !varies(factor)).length > (bareFactor(sample)?.number ? 1 : 0) &&
    term.factors.some((factor) => sourceOf(factor, primarySpan(factor)) === sourceOf(sample));
  if (times.every(isScaled)) return;
  const index = freeIndex(field);
  const replacing = (title: string, text: string): Fix => ({ title, edits: times.map((t) => ({ ...primarySpan(t), text })) });
  const time = `${asFactor(sample)}*${index}`;
  const fixes = index
    ? [replacing(`Read t as the time ${time}`, `(${time})`), replacing(`Read t as the step ${index}`, index)]
    : [];
  const message = `In a discrete system t counts steps, whatever the sample time. The time is ${asFactor(sample)} times the step.`;
  accept(diagnostic('suspicious', primarySpan(times[0]), message, { fixes }));
}

/** The text of each entry of a matrix that is written out, here or in a let, row by row. */
function entriesOf(factor: Factor, followsLets = true): string[][] | undefined {
  const { matrix, table, reference } = factor;
  if (matrix) return rowsOf(matrix).map((row) => row.map((entry) => sourceOf(entry)));
  if (table) return tableRows(table);
  const value: Expression | undefined = followsLets && reference?.ref?.$type === 'Let' ? reference.ref.value : undefined;
  const literal = value && bareFactor(value);
  return literal && entriesOf(literal, false);
}

/** As in `1/z + 0.5/z^2`. */
function seriesText(samples: readonly string[]): string {
  const terms = samples.flatMap((sample, k) => {
    if (Number(sample) === 0) return [];
    const number = /^-?[\d.]+(e[-+]?\d+)?$/i.test(sample) ? sample : `(${sample})`;
    return k === 0 ? number : `${number}/z${k > 1 ? `^${k}` : ''}`;
  });
  return terms.join(' + ').replaceAll('+ -', '- ') || '0';
}

/** `impulse = [0, 1, 0.5, 0.25]`. */
function checkSamples(field: Field, accept: Accept): void {
  const [{ terms }, isDiscrete] = [field.value, domainOf(field) === 'discrete'];
  const found = terms.length === 1 && !varies(field) ? terms[0].factors.map((factor) => entriesOf(factor)) : [];
  const at = found.findIndex(Boolean);
  const [rows, factor] = [found[at], terms[0].factors[at]];
  const entries = rows?.flat() ?? [];
  if (
    !rows ||
    Math.max(rows.length, rows[0]?.length ?? 0) < FEWEST_SAMPLES ||
    entries.some((entry) => /\b[sz]\b|\d[sz]/.test(entry))
  )
    return;
  const asTransfer = (title: string, edits: readonly Edit[], ending: string): Fix => ({
    title,
    edits: [{ ...nameSpan(field), text: 'transfer' }, ...edits, ...(ending ? [insertion(spanOf(field).end, ending)] : [])],
  });
  const isStep = field.name === 'step';
  const fixes = [asTransfer('Read as constant responses', [], isStep ? '' : isDiscrete ? '*z/(z - 1)' : '/s')];
  if (isDiscrete && (rows.length === 1 || entries.length === rows.length) && factor.operator !== '/') {
    // A step response stays at its last sample.
    const held = `${seriesText(entries.slice(0, -1))})*(1 - 1/z) + ${seriesText(entries.map((entry, k) => (k + 1 < entries.length ? '0' : entry)))}`;
    const series = isStep ? `(${held}` : seriesText(entries);
    const span: Span = operandSpan(factor);
    const isAlone = terms[0].factors.length === 1 && terms[0].signs.length === 0;
    fixes.unshift(asTransfer('Read as samples from step 0', [{ ...span, text: isAlone ? series : `(${series})` }], ''));
  }
  const isTable = rows.length > 1 && rows[0].length > 1;
  if ((isDiscrete || isTable) && factor.operator !== '/') {
    const { start, end } = operandSpan(factor);
    fixes.push({
      title: 'Read as measurements to fit',
      edits: [insertion(start, `${at > 0 && !factor.operator ? '*' : ''}samples(`), insertion(end, ')')],
    });
  }
  const advice =
    isDiscrete && !isTable
      ? 'For measurements write samples([…]), and for exact samples a polynomial in 1/z.'
      : 'Write the response as a function of t, or as samples([…]) with a time and a value in each row.';
  const message = `This is read as a matrix of ${entries.length} responses that each stay constant, and not as samples. ${advice}`;
  accept(diagnostic('suspicious', spanOf(field.value), message, { fixes }));
}

export function checkTimeResponse(field: Field, accept: Accept): void {
  if (!RESPONSES.includes(field.name)) return;
  walk(field.value, (node) => {
    if (!isTerm(node)) return;
    for (const at of node.factors.keys()) {
      checkLostExponential(node, at, accept);
      checkShortExponent(node, at, accept);
    }
  });
  checkTimeInSteps(field, accept);
  checkSamples(field, accept);
}
