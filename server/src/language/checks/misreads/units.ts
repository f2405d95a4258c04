/** A unit after a number, as in `let CL = 4.2 L/h`. No fix drops it, since the other numbers may be in other units. */
import type { AstNode } from 'langium';
import { between, diagnostic } from '../../diagnostic.js';
import type { Span } from '../../diagnostic.js';
import { isField } from '../../generated/ast.js';
import type { Factor, Term } from '../../generated/ast.js';
import { sourceOf, spanOf, textAround } from '../../nodes.js';
import type { Accept } from '../accept.js';

/** Those of time, and the others with the usual prefixes. */
const UNIT = /^(?:ms|sec|min|hr?|d|(?:second|minute|hour|day|week|year)s?|[kdcmµμunp]?(?:[gLlmKWJVAFN]|mol|Hz|Pa|[Oo]hm))$/u;

function takesOneNumber(node: AstNode): boolean {
  return isField(node) ? node.name === 'sample' : ['Let', 'Delay', 'Flow', 'Initial'].includes(node.$type);
}

function isUnitName({ reference }: Factor): boolean {
  return reference !== undefined && !reference.ref && UNIT.test(reference.$refText);
}

/** The unit, if the term is a whole value and has nothing else after its number. */
export function unitIn({ factors, $container: sum }: Term): Span | undefined {
  const [number, first] = factors;
  if (!number.number || number.operator || !first || sum.terms.length > 1 || !takesOneNumber(sum.$container)) return undefined;
  const rest = factors.slice(first.number === '1' && factors[2]?.operator === '/' ? 2 : 1);
  if (!rest.every((factor) => isUnitName(factor) || factor.variable === 's') || first.operator === '*') return undefined;
  // In 1/V and 2m, a single letter is more likely a constant that has no value yet.
  const isJoined = first.operator !== undefined || spanOf(number).end === spanOf(first).start;
  if (isJoined && /^[^h]$/.test(first.reference?.$refText ?? '')) return undefined;
  const span = between(spanOf(first), spanOf(factors[factors.length - 1]));
  // 2s, 1/s and 1 / s are transfers. Only "2 s", "2 /s" and "2 1/s" are spaced as seconds are.
  const isSeconds =
    sum.$container.$type === 'Let' && /^\s(s|1?\/s|s\^-1|s⁻¹)$/.test(textAround(sum).slice(span.start - 1, span.end));
  return rest.some(isUnitName) || isSeconds ? span : undefined;
}

export function checkUnit(term: Term, accept: Accept): void {
  const span = unitIn(term);
  if (!span) return;
  const [unit, name] = [sourceOf(term, span), term.factors.find(isUnitName)?.reference?.$refText];
  const advice = `Numbers have no units here: convert all to the same ones, and keep the unit as a comment, "// ${unit}".`;
  const found = name
    ? diagnostic('unknown-name', span, `${name} is not defined. ${advice} If it is no unit, define it with "let ${name} = …".`)
    : term.factors[1].number
      ? diagnostic('syntax', span, advice)
      : diagnostic(
          'suspicious',
          span,
          `This s is read as the variable of a transfer, and not as seconds. ${advice} For the variable, leave out the space.`,
        );
  accept(found);
}
