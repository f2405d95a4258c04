/** An expression in the part of content MathML that SBML allows. */
import { FLOAT_DIGITS, formatRounded } from '../../algebra/format.js';
import type { Rational } from '../../algebra/rational.js';
import { fold } from '../../expression/tree.js';
import type { Expression } from '../../expression/tree.js';
import { floatLiteral } from './numbers.js';

/** Without a base or a degree, these are of base 10 and of degree 2. */
const FUNCTIONS: Readonly<Record<string, string>> = { log: 'ln', log10: 'log', sqrt: 'root' };

/** All the digits that a float holds. */
export function double(value: Rational): string {
  return formatRounded(value, FLOAT_DIGITS);
}

function apply(operator: string, ...parts: readonly string[]): string {
  return `<apply><${operator}/>${parts.join('')}</apply>`;
}

function number(value: Rational): string {
  const [decimal, exponent] = double(value).split('e');
  // A fraction stays one, so that it is read back exactly.
  const [above, below] = floatLiteral(value).split('/');
  if (below) return apply('divide', `<cn>${above}</cn>`, `<cn>${below}</cn>`);
  return exponent ? `<cn type="e-notation">${decimal}<sep/>${exponent}</cn>` : `<cn>${decimal}</cn>`;
}

/** Its names are ids of the model. */
export function mathml(a: Expression): string {
  const content = fold<string>(a, (node) => {
    switch (node.kind) {
      case 'number':
        return number(node.value);
      case 'name':
        return `<ci>${node.name}</ci>`;
      case 'constant':
        return node.name === 'e' ? '<exponentiale/>' : '<pi/>';
      case 'negative':
        return apply('minus', node.inner);
      case 'sum':
        return apply('plus', ...node.parts);
      case 'product':
        return apply('times', ...node.parts);
      case 'quotient':
        return apply('divide', node.above, node.below);
      case 'power':
        return apply('power', node.base, node.exponent);
      case 'call':
        return apply(FUNCTIONS[node.callee] ?? node.callee, ...node.parts);
      default:
        throw new Error('An entry of a matrix holds no matrix.');
    }
  });
  return `<math xmlns="http://www.w3.org/1998/Math/MathML">${content}</math>`;
}
