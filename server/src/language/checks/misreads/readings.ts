/** Quick fixes that each write out one reading of a text. */
import { abridge } from '../../../algebra/format.js';
import { applyEdits, between, diagnostic, insertion } from '../../diagnostic.js';
import type { Diagnostic, Edit, Fix, Span } from '../../diagnostic.js';
import type { Expression } from '../../generated/ast.js';
import { bareFactor, sourceOf } from '../../nodes.js';

/** In characters. A menu of quick fixes cuts longer titles off. */
const LONGEST_READING = 60;

/** `span` as it would become after `edits`, which lie within it. */
function rewritten(text: string, span: Span, edits: readonly Edit[]): string {
  const moved = edits.map((edit) => ({ ...edit, start: edit.start - span.start, end: edit.end - span.start }));
  return abridge(applyEdits(text.slice(span.start, span.end), moved).replace(/\s+/g, ' '), LONGEST_READING);
}

export function reading(text: string, span: Span, edits: readonly Edit[]): Fix {
  return { title: `Read as ${rewritten(text, span, edits)}`, edits };
}

/** An error that names each reading. */
export function ambiguity(text: string, span: Span, readings: readonly (readonly Edit[])[], advice = ''): Diagnostic {
  const message = `This could mean ${readings.map((edits) => rewritten(text, span, edits)).join(' or ')}.${advice}`;
  return diagnostic('ambiguous', span, message, { fixes: readings.map((edits) => reading(text, span, edits)) });
}

export function bracketed(span: Span): Edit[] {
  return [insertion(span.start, '('), insertion(span.end, ')')];
}

/** The text of a value, in brackets where it needs them as a factor. */
export function asFactor(value: Expression): string {
  return bareFactor(value) ? sourceOf(value) : `(${sourceOf(value)})`;
}

/** A warning with a fix for each reading. `meant` comes first, since it is the likelier wish. */
export function misreading(text: string, span: Span, meant: readonly Edit[], read: readonly Edit[], how = ''): Diagnostic {
  const message = `This is read as ${rewritten(text, span, read)}${how}. Did you mean ${rewritten(text, span, meant)}?`;
  return diagnostic('suspicious', span, message, { fixes: [meant, read].map((edits) => reading(text, span, edits)) });
}

/** For a number such as `2e-5` and the variable right after it, which may have been 2e^(-5s) before they were copied. */
export function lostPower(text: string, number: Span, variable: Span, how: string): Diagnostic {
  const e = text.indexOf('e', number.start);
  const meant = [{ start: e, end: e + 1, text: 'exp(' }, insertion(variable.end, ')')];
  return misreading(text, between(number, variable), meant, [insertion(variable.start, '*')], `, ${how}`);
}
