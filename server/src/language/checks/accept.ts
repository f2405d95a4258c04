import { AstUtils } from 'langium';
import type { AstNode, ValidationAcceptor } from 'langium';
import type { Diagnostic } from '../diagnostic.js';

/** An error leaves `node`, and the let, option or block around it, without a meaning. */
export function report(accept: ValidationAcceptor, node: AstNode, found: Diagnostic): void {
  accept(found.severity === 'error' ? 'error' : 'warning', found.message, { node, code: found.code, data: found });
}

/** The text of the file that a node is in. */
export function textAround(node: AstNode): string {
  return (node.$cstNode ?? AstUtils.findRootNode(node).$cstNode)?.root.fullText ?? '';
}
