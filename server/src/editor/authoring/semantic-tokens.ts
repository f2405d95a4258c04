/** Colours each name by what it refers to, which the TextMate grammar cannot know. */
import { AstUtils } from 'langium';
import type { AstNode } from 'langium';
import { AbstractSemanticTokenProvider, SemanticTokensBuilder } from 'langium/lsp';
import type { SemanticTokenAcceptor, SemanticTokenProvider } from 'langium/lsp';
import type { SemanticTokens } from 'vscode-languageserver';
import { isDeclaration, isForm, isOption } from '../../language/generated/ast.js';
import { isInnerOption } from '../../language/nodes.js';

/** States, inputs and outputs are the rest. */
const TYPES: Readonly<Record<string, string>> = {
  System: 'class',
  Form: 'type',
  Let: 'variable',
  Unknown: 'typeParameter',
  Delay: 'parameter',
};

function colourOf({ $type }: AstNode): { type: string; modifier: string[] } {
  return { type: TYPES[$type] ?? 'property', modifier: $type === 'Let' ? ['readonly'] : [] };
}

export class PrealSemanticTokens extends AbstractSemanticTokenProvider {
  private last: Promise<unknown> = Promise.resolve();

  override semanticHighlight(...request: Parameters<SemanticTokenProvider['semanticHighlight']>): Promise<SemanticTokens> {
    return this.inTurn(() => super.semanticHighlight(...request));
  }

  override semanticHighlightRange(
    ...request: Parameters<SemanticTokenProvider['semanticHighlightRange']>
  ): Promise<SemanticTokens> {
    return this.inTurn(() => super.semanticHighlightRange(...request));
  }

  /** Langium keeps the state of a request in the provider and pauses within it, so two at once would mix their tokens. */
  private inTurn(highlight: () => Promise<SemanticTokens>): Promise<SemanticTokens> {
    return (this.last = this.last.then(highlight, highlight));
  }

  /** A builder that is kept would still hold the tokens of a cancelled request. */
  protected override getDocumentTokensBuilder(): SemanticTokensBuilder {
    return new SemanticTokensBuilder();
  }

  protected override highlightElement(node: AstNode, accept: SemanticTokenAcceptor): void {
    for (const { reference } of AstUtils.streamReferences(node)) {
      const [cst, target] = [reference.$refNode, 'ref' in reference ? reference.ref : undefined];
      if (cst && target) accept({ cst, ...colourOf(target) });
      else if (cst && isInnerOption(node)) accept({ cst, type: 'function' });
    }
    if (isOption(node)) accept({ node, property: 'name', type: 'property' });
    else if ((isDeclaration(node) && node.$type !== 'Field' && node.$type !== 'End') || isForm(node)) {
      const { type, modifier } = colourOf(node);
      accept({ node, property: 'name', type, modifier: ['declaration', ...modifier] });
    }
  }
}
