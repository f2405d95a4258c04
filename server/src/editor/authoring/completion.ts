/** Langium offers the keywords and the names in scope. This adds the words that are not in the grammar. */
import { AstUtils, CstUtils, GrammarAST } from 'langium';
import type { AstNodeDescription, LangiumDocument, ReferenceInfo, Stream } from 'langium';
import { DefaultCompletionProvider } from 'langium/lsp';
import type { CompletionAcceptor, CompletionContext, CompletionValueItem, LangiumServices, NextFeature } from 'langium/lsp';
import { CompletionItemKind as Kind } from 'vscode-languageserver';
import type { CompletionList, CompletionParams, Position } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { FIT_OPTIONS, FORMS, INNER_FORMS, OPTIONS } from '../../engine/index.js';
import { DOMAIN_WORDS } from '../../expression/reserved-words.js';
import { isBlock, isCall, isRealize } from '../../language/generated/ast.js';
import type { Block, Realize } from '../../language/generated/ast.js';
import { NAME } from '../../language/lexing/scanner.js';
import { slotOf } from '../../language/models/given.js';
import { optionsOfForm } from '../../language/models/requests.js';
import { domainOf, membersOf } from '../../language/nodes.js';
import { TRANSFER_FIELDS } from '../../language/scoping/free-names.js';
import { hasSignals, nameOfDeclaration, statesIn } from '../../language/scoping/signals.js';
import { BUILTINS, signatureOf } from '../../language/values/builtins.js';
import type { OpenFiles } from '../workspace/open-files.js';
import { knownForms } from './known-forms.js';
import { typedBefore } from './typed.js';

const FIELDS = {
  transfer: 'The transfer function or matrix.',
  impulse: 'The impulse response, as a function of t (in discrete time, of k), or as measured samples.',
  step: 'The step response, as a function of t (in discrete time, of k), or as measured samples.',
  alpha: 'The fractional order of the derivatives, from above 0 to 1.',
  sample: 'The sample time, for plots and exports.',
  A: 'The state matrix. A1, A2, … multiply delayed states.',
  B: 'The input matrix. B1, B2, … multiply delayed inputs.',
  C: 'The output matrix.',
  D: 'The feedthrough. It is zero if left out.',
  E: 'Multiplies the change of the state. It is the identity if left out.',
};

/** In characters. A pattern for the end of a text would take long on all of it. */
const LONGEST_WORD = 100;
const LAST_NAME = new RegExp(`${NAME}$`, 'u');

function textBefore(document: TextDocument, offset: number): string {
  return document.getText().slice(Math.max(offset - LONGEST_WORD, 0), offset);
}

function isMeasured({ target }: Realize): boolean {
  const system = target?.ref;
  return system?.$type === 'System' && AstUtils.streamAst(system).some((node) => isCall(node) && node.callee === 'samples');
}

function options(realize: Realize, typed: string): CompletionValueItem[] {
  return (isMeasured(realize) ? FIT_OPTIONS : optionsOfForm(realize))
    .filter((name) => name === typed || !realize.options.some((option) => option.name === name))
    .map((name, index) => {
      const { value, example, summary } = OPTIONS[name];
      const insertText = value === 'flag' ? name : `${name} = `;
      return { label: name, kind: Kind.Property, detail: example, documentation: summary, insertText, sortText: `${index}` };
    });
}

function fields(block: Block): CompletionValueItem[] {
  const given = membersOf(block, 'Field').flatMap(({ name, value }) => (value ? [name] : []));
  const isSystem = block.$container.$type === 'System';
  const fits = (name: string): boolean => {
    if (name === 'sample') return isSystem && domainOf(block) === 'discrete';
    if (given.some((field) => TRANSFER_FIELDS.includes(field))) return false;
    if (name === 'alpha') return domainOf(block) === 'continuous' && block.$container.$type !== 'Form';
    return !hasSignals(block) && (!TRANSFER_FIELDS.includes(name) || (isSystem && !given.some(slotOf)));
  };
  return Object.entries(FIELDS)
    .filter(([name]) => !given.includes(name) && fits(name))
    .map(([label, documentation]) => ({ label, kind: Kind.Field, documentation, insertText: `${label} = `, sortText: '0' }));
}

function initialValues(block: Block): CompletionValueItem[] {
  const given = new Set(membersOf(block, 'Initial').map(({ state }) => state?.$refText));
  return statesIn(block)
    .map(nameOfDeclaration)
    .filter((name) => name && !given.has(name))
    .map((name) => ({
      label: `${name}(0)`,
      kind: Kind.Field,
      detail: 'initial value',
      insertText: `${name}(0) = `,
      sortText: '2',
    }));
}

export class PrealCompletion extends DefaultCompletionProvider {
  override readonly completionOptions = { triggerCharacters: [' '] };

  constructor(
    services: LangiumServices,
    private readonly files: OpenFiles,
  ) {
    super(services);
  }

  override async getCompletion(document: LangiumDocument, params: CompletionParams): Promise<CompletionList | undefined> {
    const typed = typedBefore(document, document.textDocument.offsetAt(params.position));
    // A space opens the list only where the next word is one of a few.
    const isUnwanted =
      params.context?.triggerCharacter === ' ' && !/\b(as|with|realize) $/.test(typed?.slice(-LONGEST_WORD) ?? '');
    return typed === undefined || isUnwanted ? { isIncomplete: false, items: [] } : super.getCompletion(document, params);
  }

  /** One context, for the word at the cursor, from its own statement alone: errors in others must not mislead it. */
  protected override *buildContexts(document: LangiumDocument, position: Position): IterableIterator<CompletionContext> {
    const { textDocument, parseResult } = document;
    const offset = textDocument.offsetAt(position);
    const last = textBefore(textDocument, offset);
    const word = LAST_NAME.exec(last)?.[0] ?? '';
    if (!word && /[\d.]$/.test(last)) return;
    const tokenOffset = offset - word.length;
    const typed = typedBefore(document, tokenOffset) ?? '';
    const features = this.findFeaturesAt(TextDocument.create('', '', 0, typed), typed.length);
    const root = parseResult.value;
    const node =
      (root.$cstNode &&
        CstUtils.findLeafNodeBeforeOffset(root.$cstNode, tokenOffset + typed.trimEnd().length - typed.length - 1)?.astNode) ??
      root;
    yield { document, textDocument, node, features, offset, position, tokenOffset, tokenEndOffset: offset };
  }

  protected override completionFor(
    context: CompletionContext,
    next: NextFeature,
    accept: CompletionAcceptor,
  ): ReturnType<DefaultCompletionProvider['completionFor']> {
    const { feature } = next;
    const rule = AstUtils.getContainerOfType(feature, GrammarAST.isParserRule)?.name;
    const property = AstUtils.getContainerOfType(feature, GrammarAST.isAssignment)?.feature;
    const isInner = /\binner\s*=\s*$/.test(textBefore(context.textDocument, context.tokenOffset));
    for (const item of this.wordsFor(context, isInner ? (property === 'reference' ? 'inner' : '') : `${rule}.${property}`))
      accept(context, item);
    return isInner ? undefined : super.completionFor(context, next, accept);
  }

  private wordsFor(
    { node, document, textDocument, tokenOffset, offset }: CompletionContext,
    place: string,
  ): CompletionValueItem[] {
    const [realize, block] = [AstUtils.getContainerOfType(node, isRealize), AstUtils.getContainerOfType(node, isBlock)];
    switch (place) {
      case 'Realize.form':
        return realize ? this.forms(document, realize) : [];
      case 'inner':
        return FORMS.filter(({ name }) => INNER_FORMS.includes(name)).map(({ name, summary }) => ({
          label: name,
          kind: Kind.Function,
          documentation: summary,
        }));
      case 'Option.name':
        return realize ? options(realize, textDocument.getText().slice(tokenOffset, offset)) : [];
      case 'Field.name':
        return block ? [...fields(block), ...initialValues(block)] : [];
      case 'Operand.variable': {
        const domain = node && domainOf(node);
        return [...(domain === 'discrete' ? '' : 's'), ...(domain === 'continuous' ? '' : 'z')].map((label) => ({
          label,
          kind: Kind.Variable,
          detail: 'the variable',
          sortText: '0',
        }));
      }
      case 'Call.callee':
        return BUILTINS.map((builtin) => ({
          label: builtin.name,
          kind: Kind.Function,
          detail: signatureOf(builtin),
          documentation: builtin.summary,
          sortText: '2',
        }));
      default:
        return [];
    }
  }

  /** The forms that work for this system come first, and those known to fail last. */
  private forms(document: LangiumDocument, realize: Realize): CompletionValueItem[] {
    const revision = this.files.revisionOf(document.uri);
    const known = revision && knownForms(revision, realize);
    return FORMS.map(({ name, summary }, index) => {
      const works = known?.get(name);
      const detail = works === undefined ? undefined : `${works ? 'works' : 'fails'} for ${realize.target.$refText}`;
      const sortText = `${works ? 0 : works === undefined ? 1 : 2}${String(index).padStart(2, '0')}`;
      return {
        label: name,
        kind: Kind.Function,
        detail,
        labelDetails: { description: detail },
        documentation: summary,
        sortText,
      };
    });
  }

  /** The domain comes before `system`, so the two are offered together. Tab must take a system, and not a form. */
  protected override completionForKeyword(
    context: CompletionContext,
    keyword: GrammarAST.Keyword,
    accept: CompletionAcceptor,
  ): ReturnType<DefaultCompletionProvider['completionForKeyword']> {
    const isAtStart = context.features.some(({ feature }) => GrammarAST.isKeyword(feature) && feature.value === 'realize');
    if (keyword.value === 'unknown' && AstUtils.getContainerOfType(context.node, isBlock)?.$container.$type !== 'Form') return;
    if (!isAtStart || keyword.value === 'let' || keyword.value === 'realize')
      return super.completionForKeyword(context, keyword, accept);
    if (keyword.value === 'system' || keyword.value === 'form')
      for (const domain of DOMAIN_WORDS)
        accept(context, {
          label: `${domain} ${keyword.value}`,
          kind: Kind.Keyword,
          sortText: keyword.value === 'system' ? '1' : '1~',
        });
  }

  /** An inner name hides an outer one. */
  protected override getReferenceCandidates(info: ReferenceInfo, context: CompletionContext): Stream<AstNodeDescription> {
    return super
      .getReferenceCandidates(info, context)
      .filter(({ type }) => info.property !== 'signal' || type === 'End' || type === 'Input')
      .distinct(({ name }) => name);
  }

  protected override createReferenceCompletionItem(description: AstNodeDescription, info: ReferenceInfo): CompletionValueItem {
    const { name, type } = description;
    const isFirst = (type === 'System') === (info.property === 'target');
    return {
      label: name,
      kind: this.nodeKindProvider.getCompletionItemKind(description),
      detail: type === 'Equation' || type === 'End' ? 'state' : type.toLowerCase(),
      sortText: isFirst ? '0' : '1',
    };
  }
}
