/** From `as FORM with OPTIONS` to a request. */
import * as M from '../../algebra/matrix.js';
import * as Q from '../../algebra/rational.js';
import { formNamed, FORMS, MOST_RESULT_DIGITS, OPTIONS, optionsOf } from '../../engine/index.js';
import type { OptionName, Options, Request } from '../../engine/index.js';
import { collecting, refuse } from '../diagnostic.js';
import type { Span } from '../diagnostic.js';
import { isForm } from '../generated/ast.js';
import type { Expression, Option, Realize } from '../generated/ast.js';
import { LIMITS } from '../limits.js';
import { bareFactor, nameSpan, propertySpan, spanOf } from '../nodes.js';
import { correction, nearest } from '../spelling.js';
import type { Formulas } from '../values/formulas.js';
import { asNumber, asNumbers, asVector, describe } from '../values/value.js';
import type { Value } from '../values/value.js';
import { otherName } from './form-names.js';

export const DEFAULT_FORM = 'general';
const DECLARED_OPTIONS: readonly OptionName[] = ['stable', 'order', 'tolerance', 'digits', 'vary'];

interface Word extends Span {
  readonly text: string;
}

function refuseWord(word: Word, message: string, known: readonly string[], what: string): never {
  const meant = nearest(word.text, known);
  refuse('bad-option', word, `${message} ${meant ? `Did you mean ${meant}?` : `The ${what} are ${known.join(', ')}.`}`, {
    fixes: correction(word, meant),
  });
}

function readForm(word: Word, declared: readonly string[] = []): string {
  const names = FORMS.map((form) => form.name);
  if (formNamed(word.text)) return word.text;
  const [message, other] = [`There is no form named ${word.text}.`, otherName(word.text)];
  if (other) refuse('bad-option', word, `${message} ${other.sentence}`, { fixes: correction(word, other.form) });
  refuseWord(word, message, [...declared, ...names], 'forms');
}

/** The word after `inner =`. */
function innerOf(option: Option | undefined): string | undefined {
  return option?.name === 'inner' && option.value ? bareFactor(option.value)?.reference?.$refText : undefined;
}

/** Those that the statement's form takes, with its inner form. */
export function optionsOfForm({ form, options }: Realize): readonly OptionName[] {
  const inner = innerOf(options.find(({ name }) => name === 'inner'));
  return form?.ref ? DECLARED_OPTIONS : optionsOf({ form: form?.$refText ?? DEFAULT_FORM, options: { inner } });
}

function readInner(option: Option): string {
  const word = { ...spanOf(option.value ?? option), text: innerOf(option) ?? '' };
  if (!word.text) refuse('bad-option', word, `inner takes the name of a form, as in "${OPTIONS.inner.example}".`);
  const form = formNamed(readForm(word));
  if (form?.target === 'polynomial' || form?.options.includes('inner')) {
    refuse('bad-option', word, `${word.text} cannot be the inner form, which realizes a strictly proper transfer.`);
  }
  return word.text;
}

function readLet(formulas: Formulas, formula: Expression): string {
  const reference = bareFactor(formula)?.reference;
  if (reference && formulas.numberOf(reference.ref)) return reference.$refText;
  refuse('bad-option', spanOf(formula), `vary takes the name of a let that is one number, as in "${OPTIONS.vary.example}".`);
}

function convert(name: OptionName, value: Value, span: Span): Options[OptionName] {
  const { value: kind, least = 0, example } = OPTIONS[name];
  const wrong = (needed: string, actual = `this is ${describe(value)}`): never =>
    refuse('bad-option', span, `${name} takes ${needed}, as in "${example}", but ${actual}.`);
  const [number, numbers] = [asNumber(value), asNumbers(value)];
  if (kind === 'vector') return (numbers?.length && (asVector(value) as M.Vector | undefined)) || wrong('a row of numbers');
  if (kind === 'tolerance') {
    return number && Q.sign(number) > 0 && Q.compare(number, Q.ONE) < 0 ? number : wrong('a number between 0 and 1');
  }
  if (kind === 'monomial') {
    const needed = 'a square matrix with one positive entry in each row and column and zeros elsewhere';
    return numbers?.length && M.isMonomial(numbers) ? numbers : wrong(needed, 'this is not one');
  }
  if (!number || !Q.isInteger(number) || number.n < least) return wrong(`a whole number of at least ${least}`);
  if (name === 'delays' && number.n > LIMITS.degree) refuse('limit', span, `The limit is ${LIMITS.degree} delays.`);
  if (name === 'digits' && number.n > MOST_RESULT_DIGITS) refuse('limit', span, `The limit is ${MOST_RESULT_DIGITS} digits.`);
  return Math.min(Number(number.n), Number.MAX_SAFE_INTEGER);
}

/** Undefined where the value has an error of its own. */
function readOption(formulas: Formulas, option: Option, form: string, legal: readonly OptionName[]): Options[OptionName] {
  const [word, formula] = [{ ...nameSpan(option), text: option.name }, option.value];
  const name = legal.find((candidate) => candidate === word.text);
  if (!name && word.text === 'relative')
    refuse('bad-option', word, 'relative is for a system that is given by samples, and this one is not.');
  if (!name) {
    const takers = FORMS.map((other) => other.name).filter((other) =>
      optionsOf({ form: other, options: {} }).some((own) => own === word.text),
    );
    const belongs = takers.length > 0 ? ` It belongs to ${takers.join(', ')}.` : '';
    refuseWord(word, `The ${form} form has no option ${word.text}.${belongs}`, legal, 'options here');
  }
  const { value: kind, example } = OPTIONS[name];
  if (kind === 'form') return readInner(option);
  if (kind === 'flag')
    return !formula || refuse('bad-option', spanOf(option), `${name} takes no value: write "${example}", or leave it out.`);
  if (!formula) refuse('bad-option', word, `${name} needs a value, as in "${example}".`);
  const value = formulas.evaluate(formula);
  if (value && kind === 'let') return readLet(formulas, formula);
  return value && convert(name, value, spanOf(formula));
}

/** Undefined where an error has been reported. */
export function readRequest(formulas: Formulas, realize: Realize, isMeasured: boolean): Request | undefined {
  if (formulas.faulty.has(realize)) return undefined;
  const { options: written } = realize;
  const word = realize.form && { ...propertySpan(realize, 'form'), text: realize.form.$refText };
  const declared = (): string[] => realize.$container.statements.filter(isForm).map(({ name }) => name ?? '');
  const form =
    !word || realize.form?.ref || formNamed(word.text)
      ? (word?.text ?? DEFAULT_FORM)
      : collecting(formulas.diagnostics, () => readForm(word, declared()));
  if (!form) return undefined;
  const own = optionsOfForm(realize);
  const legal: readonly OptionName[] = isMeasured ? [...own, 'relative'] : own;
  const seen = new Set<string>();
  const entries = written.map((option) => {
    const { name } = option;
    const read = (): Options[OptionName] =>
      seen.has(name)
        ? refuse('duplicate', nameSpan(option), `The option ${name} is given twice.`)
        : readOption(formulas, option, form, legal);
    const value = collecting(formulas.diagnostics, read);
    seen.add(name);
    return [name, value] as const;
  });
  return entries.every(([, value]) => value !== undefined) ? { form, options: Object.fromEntries(entries) } : undefined;
}
