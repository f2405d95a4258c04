/** Text that has one meaning, which is probably not its author's. It keeps that meaning, and gets a fix for each reading. */
import { AstUtils } from 'langium';
import { between, diagnostic, insertion, replacement } from '../../diagnostic.js';
import type { Edit, Fix } from '../../diagnostic.js';
import type { Factor, File, Row, Term } from '../../generated/ast.js';
import { lexingReportOf } from '../../lexing/lexer.js';
import { bareFactor, isBare, isNegative, operandSpan, primarySpan, runsOf, runSpan, spanOf, textAround } from '../../nodes.js';
import { isSignal } from '../../scoping/signals.js';
import type { Accept } from '../accept.js';
import { bracketed, lostPower, misreading } from './readings.js';
import { varies } from './time.js';

/** So many characters before a comment are searched for a number. */
const LONGEST_NUMBER = 40;

function isDelay({ call, reference, variable, exponents, suffixes }: Factor): boolean {
  if (variable === 'z')
    return exponents.length > 0 ? isNegative(exponents[0]) || isNegativeBracket(exponents[0]) : suffixes[0]?.[0] === '-';
  const declaration = reference?.ref;
  if (declaration?.$type === 'Let')
    return declaration.value !== undefined && bareFactor(declaration.value)?.call?.callee === 'exp';
  return call?.callee === 'exp' || declaration?.$type === 'Delay' || (reference?.$refText === 'e' && exponents.length > 0);
}

function isNegativeBracket({ inner }: Pick<Factor, 'inner'>): boolean {
  return inner?.terms.length === 1 && isNegative(inner.terms[0]);
}

/** Nobody puts a delay, a system, a fraction or the time into a denominator, nor a gain after the brackets there. */
function belongsAbove(before: Factor, factor: Factor): boolean {
  if (isDelay(factor) || factor.fraction || varies(factor) || factor.reference?.ref?.$type === 'System') return true;
  if (factor.reference) return before.inner !== undefined && spanOf(before).end < spanOf(factor).start;
  const terms = factor.inner?.terms;
  return terms?.length === 1 && terms[0].factors.some(({ operator }) => operator === '/');
}

/** `1/(5s + 1) exp(-2s)` and `2/(s + 1) (s + 3)/(s + 2)`. */
export function checkDivisors(term: Term, accept: Accept): void {
  if (term.factors.length < 3) return;
  const runs = runsOf(term);
  runs.forEach((run, k) => {
    // A number or a signal there has an error of its own.
    if (run[0].operator !== '/' || run.length < 2 || run.some(({ number, reference }) => number || isSignal(reference?.ref)))
      return;
    const text = textAround(term);
    let at = run.findIndex((factor, j) => j > 0 && belongsAbove(run[j - 1], factor));
    if (at < 0 && runs[k + 1]?.[0].operator === '/') {
      const spaced = run.findLastIndex((factor, j) => j > 0 && spanOf(run[j - 1]).end < spanOf(factor).start);
      at = spaced > 0 ? spaced : run.length - 1;
    }
    if (at < 0) return;
    const { end } = spanOf(run[at - 1]);
    const times = insertion(end, text[end] === ' ' ? ' *' : '*');
    const span = between(operandSpan(term.factors[0]), spanOf(term));
    accept(misreading(text, span, [times], bracketed(runSpan(run)), ', because factors without * stay together below the line'));
  });
}

/** `2e-5s/(10s + 1)`, which was 2e^(-5s) before it was copied. As one term of a polynomial, it is a small coefficient. */
export function checkDeadTime(term: Term, accept: Accept): void {
  const { factors, $container: sum } = term;
  const at = factors.findIndex(({ number }, k) => factors[k + 1]?.variable === 's' && /e-[1-9]\d?$/.test(number ?? ''));
  if (at < 0) return;
  const [number, variable, next] = factors.slice(at);
  const [typed, s] = [primarySpan(number), spanOf(variable)];
  const isDivisor = [number, sum.$container].some((node) => node.$type === 'Factor' && (node as Factor).operator === '/');
  const isAlone = sum.terms.length === 1 ? sum.$container.$type !== 'Call' : next?.operator === '/';
  if (typed.end < s.start || !isBare(number) || !isBare(variable) || variable.operator || isDivisor || !isAlone) return;
  accept(lostPower(textAround(term), typed, s, 'a small number times s'));
}

/** `s^1/2`. */
export function checkRoot({ factors }: Term, accept: Accept): void {
  factors.forEach((factor, k) => {
    const [exponent, next] = [factor.exponents.at(-1), factors[k + 1]];
    if (exponent?.number !== '1' || exponent.signs.length > 0 || next?.operator !== '/' || !/^[2-9]$/.test(next.number ?? ''))
      return;
    const [power, root] = [operandSpan(factor), between(primarySpan(exponent), spanOf(next))];
    accept(misreading(textAround(factor), between(power, root), bracketed(root), bracketed(power)));
  });
}

/** `[1,000]`, `[2 s + 1]` and `[1/(s + 1) exp(-2s)]`, which each have two entries. */
export function checkEntries(row: Row, accept: Accept): void {
  const { entries, separators } = row;
  if (new Set(separators).size > 1) return;
  separators.forEach((separator, k) => {
    const [last, first] = [entries[k].terms.at(-1)?.factors.at(-1), entries[k + 1].terms[0].factors[0]];
    const isDigits = separator === ',' && /^0\d/.test(first.number ?? '');
    if (!last || !(isDigits || (separator !== ',' && (first.variable || first.call)))) return;
    const [text, left, right] = [textAround(row), spanOf(entries[k]), spanOf(entries[k + 1])];
    const gap = { start: left.end, end: right.start };
    const split = separators.map((_, j) => ({ start: spanOf(entries[j]).end, end: spanOf(entries[j + 1]).start, text: ', ' }));
    const warnOf = (meant: string, edits: readonly Edit[]): void =>
      accept(misreading(text, spanOf(row), [{ ...gap, text: meant }], edits, ', with separate entries'));
    if (isDigits && last.number && gap.end === gap.start + 1) return warnOf('.', [{ ...gap, text: ', ' }]);
    if (isDigits || entries[k + 1].terms[0].signs.length > 0 || split.some(({ start, end }) => text.slice(start, end) !== ' '))
      return;
    const isPolynomial = first.variable && last.number && / [-+] /.test(text.slice(right.start, right.end));
    const isDeadTime = first.call?.callee === 'exp' && last.operator === '/' && bareFactor(entries[k + 1]);
    if (isPolynomial || isDeadTime) warnOf(' * ', split);
  });
}

/** `90%` and `1//3`, where a comment begins. */
export function checkComments(file: File, accept: Accept): void {
  const { hidden, lines } = lexingReportOf(AstUtils.getDocument(file).parseResult);
  for (const { text: comment, start, end } of hidden) {
    if (!/^(%|\/\/[\d(])/.test(comment)) continue;
    const [typed = '', number, space] =
      /((?<![\p{L}\d_.])\d+\.?\d*|\.\d+|\))( ?)$/u.exec(lines.text.slice(Math.max(start - LONGEST_NUMBER, 0), start)) ?? [];
    const isPercent = comment[0] === '%';
    if (!number || (isPercent && number === ')') || (space && (!isPercent || !/^%\s*([-+*/,;)\]}]|$)/.test(comment)))) continue;
    const span = { start: start - typed.length, end: Math.min(start + (isPercent ? 1 : 3), end) };
    const [mark, meant] = isPercent ? ['%', `(${number}/100)`] : ['//', '/'];
    const fixes: Fix[] = [
      isPercent ? replacement(`Read as ${meant}`, span, meant) : replacement('Divide with /', { start, end: start + 2 }, meant),
      replacement('Keep it as a comment', { start: start - space.length, end: start + mark.length }, ' // '),
    ];
    const advice = isPercent ? `For a percentage, write ${number}/100.` : 'To divide, write one /.';
    accept(diagnostic('suspicious', span, `${mark} starts a comment, so the rest of the line is not read. ${advice}`, { fixes }));
  }
}
