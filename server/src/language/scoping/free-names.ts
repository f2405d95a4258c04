/** Words that have a meaning of their own wherever the file gives them none. */
import { AstUtils } from 'langium';
import type { AstNode } from 'langium';
import { isField } from '../generated/ast.js';
import { domainOf } from '../nodes.js';
import type { Operand } from '../nodes.js';

export const RESPONSES = ['impulse', 'step'];
/** The fields that each give a system's whole transfer. */
export const TRANSFER_FIELDS = ['transfer', ...RESPONSES];

export function isTimeWord(word: string, node: AstNode): boolean {
  return domainOf(node) === 'discrete' ? ['k', 'n', 'i', 't'].includes(word) : word === 't';
}

function isInResponse(node: AstNode): boolean {
  return RESPONSES.includes(AstUtils.getContainerOfType(node, isField)?.name ?? '');
}

export function freeMeaning(operand: Operand): 'pi' | 'e' | 'time' | undefined {
  const { reference } = operand;
  if (!reference || reference.ref) return undefined;
  const word = reference.$refText;
  if (word === 'pi' || word === 'π') return 'pi';
  return word === 'e' ? word : isTimeWord(word, operand) && isInResponse(operand) ? 'time' : undefined;
}
