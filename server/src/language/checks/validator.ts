/** Runs the registered checks on all that parsed, and notes which nodes the errors leave without a meaning. */
import { DefaultDocumentValidator } from 'langium';
import type { AstNode, LangiumDocument, ValidationAcceptor, ValidationCheck } from 'langium';
import type { Diagnostic } from '../diagnostic.js';
import type { File } from '../generated/ast.js';
import { lexingReportOf } from '../lexing/lexer.js';
import { blockOf, spanOf, walk } from '../nodes.js';
import { definitionOf, Dependence } from '../scoping/signals.js';
import { explainDefinitions } from './definitions.js';
import { readSyntaxErrors } from './syntax-errors.js';
import { explainSystems } from './system-slips.js';

export interface Checked {
  readonly diagnostics: readonly Diagnostic[];
  /** The nodes that an error leaves without a meaning. */
  readonly faulty: ReadonlySet<AstNode>;
}

type Published = Awaited<ReturnType<DefaultDocumentValidator['validateDocument']>>;

/** The statements that had nothing to report. A diagnostic has offsets, and may suggest any name of the file, so none is kept. */
const passed = new WeakSet<AstNode>();
const results = new WeakMap<AstNode, Checked>();

/** For a document that has been validated. */
export function checkedOf(document: LangiumDocument): Checked {
  return results.get(document.parseResult.value) as Checked;
}

/** A let that has no value harms only those who use it, and a body does not harm its request. */
function markFaulty(faulty: Set<AstNode>, node: AstNode): void {
  for (let at: AstNode | undefined = node; at && at.$type !== 'File'; at = at.$container) {
    faulty.add(at);
    if ((at.$type === 'Let' && 'name' in at) || at.$type === 'Block') return;
  }
}

/** An equation is multiplied out through the lets that it names, so it cannot be read where one of them cannot. */
function equationsNaming(unreadable: ReadonlySet<AstNode>, { statements }: File): AstNode[] {
  const broken = new Dependence((declaration) => unreadable.has(declaration) && definitionOf(declaration) !== undefined);
  const members = unreadable.size > 0 ? statements.flatMap((statement) => blockOf(statement)?.members ?? []) : [];
  return members.filter((member) => (member.$type === 'Equation' || member.$type === 'Output') && broken.of(member));
}

export class PrealValidator extends DefaultDocumentValidator {
  private readonly checks = new Map<string, ValidationCheck[]>();

  override async validateDocument(document: LangiumDocument): Promise<Published> {
    const { lines } = lexingReportOf(document.parseResult);
    const { value: node } = document.parseResult;
    return this.check(document as LangiumDocument<File>).diagnostics.map(({ severity, message, span, code, fixes }) => {
      const range = lines.rangeOf(span);
      return this.toDiagnostic(severity === 'error' ? severity : 'warning', message, { node, range, code, data: { fixes } });
    });
  }

  /** Langium's own walk awaits each node, and a caller outside the editor cannot wait. */
  check(document: LangiumDocument<File>): Checked {
    const { parseResult } = document;
    const { diagnostics, unreadable, starts } = readSyntaxErrors(parseResult);
    for (const node of equationsNaming(unreadable, document.parseResult.value)) unreadable.add(node);
    const faulty = new Set<AstNode>();
    for (const node of unreadable) markFaulty(faulty, node);
    const accept: ValidationAcceptor = (severity, _, { node, data }) => {
      diagnostics.push(data as Diagnostic);
      if (severity === 'error') markFaulty(faulty, node);
    };
    const visit = (node: AstNode): boolean => {
      // A block and its members are read one by one, whatever is wrong around them.
      const isOwn = node.$type === 'Block' || node.$container?.$type === 'Block';
      if (!isOwn && node.$container && unreadable.has(node.$container)) return false;
      if (node.$type === 'Block' || !unreadable.has(node))
        for (const check of this.checksFor(node.$type)) void check(node, accept, undefined as never);
      return true;
    };
    visit(parseResult.value);
    for (const statement of parseResult.value.statements) {
      if (passed.has(statement)) continue;
      const count = diagnostics.length;
      walk(statement, visit);
      if (diagnostics.length === count) passed.add(statement);
    }
    for (const node of faulty) if (node.$type === 'Equation' || node.$type === 'Field') starts.push(spanOf(node).start);
    const [file, { lines }] = [parseResult.value, lexingReportOf(parseResult)];
    const explained =
      starts.length > 0
        ? explainSystems(file, lines, { faulty, unreadable }, explainDefinitions(file, lines, starts, diagnostics))
        : diagnostics;
    const checked = { diagnostics: explained, faulty };
    results.set(parseResult.value, checked);
    return checked;
  }

  private checksFor(type: string): ValidationCheck[] {
    let checks = this.checks.get(type);
    if (!checks) this.checks.set(type, (checks = this.validationRegistry.getChecks(type).toArray()));
    return checks;
  }
}
