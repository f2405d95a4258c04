/** A line above every system and `realize`. It is there in every state, so that the text below never jumps. */
import type { LangiumDocument } from 'langium';
import type { CodeLensProvider } from 'langium/lsp';
import type { CodeLens, CodeLensParams, Command } from 'vscode-languageserver';
import { counted } from '../algebra/format.js';
import { hasMatrices as isResult, systemJob } from '../engine/index.js';
import type { Lookup } from '../engine/index.js';
import type { Analysis, Subject } from '../language/analysis.js';
import { isFault } from '../language/checks/verdicts.js';
import { addedRequest, wantsMatrices } from '../language/fixes/index.js';
import type { Realize, System } from '../language/generated/ast.js';
import { portsOf } from '../language/models/bodies.js';
import { growthOfModel, hasGrowth, isStateMatrix, startsNegative } from '../language/models/growth.js';
import { keyOfSystem } from '../language/models/model.js';
import type { Model } from '../language/models/model.js';
import { traitsOfSubject } from '../language/models/reporting.js';
import { valueRangesOf } from '../language/models/varying.js';
import { spanOf } from '../language/nodes.js';
import { COPY_AS_COMMAND, OPEN_PREVIEW_COMMAND } from '../protocol.js';
import { growthWords } from '../render/growth.js';
import { traitWords } from '../render/source.js';
import { rangesInBrief } from '../render/value-ranges.js';
import { orderOf } from '../systems/state-space.js';
import { APPLY_COMMAND, GENERATE_COMMAND, TELL_COMMAND } from './commands.js';
import type { OpenFiles } from './workspace/open-files.js';
import type { Revision } from './workspace/revision.js';

const STATUS_WORDS = { impossible: 'no positive realization', 'form-fails': 'this form fails', undecided: 'undecided' };

interface Status {
  readonly words: readonly string[];
  readonly hasMatrices?: boolean;
}

function givenTraits({ target }: Model, budget: number, lookup: Lookup): string[] {
  if (target.kind !== 'matrices') return [];
  const { system } = target;
  return traitWords({
    order: orderOf(system),
    stable: lookup(systemJob('stability', keyOfSystem(system), system, budget))?.stable,
  });
}

function statusOf(subject: Subject, budget: number, lookup: Lookup): Status {
  const { statement, model, body, claim, positivity, solve } = subject;
  if (statement.$type === 'System' && positivity && (isStateMatrix(model) || !wantsMatrices(subject, lookup))) {
    const [findings, growth] = [lookup(positivity), growthOfModel(model, budget, lookup)];
    const isNegative = startsNegative(model) || findings?.some(isFault);
    return {
      words: [
        !findings ? 'checking…' : isNegative ? 'not positive' : findings.length === 0 ? 'positive' : 'undecided',
        ...(growth ? growthWords(growth, model.domain) : hasGrowth(model) ? [] : givenTraits(model, budget, lookup)),
      ],
      hasMatrices: findings?.length === 0,
    };
  }
  const traits = traitsOfSubject(subject, budget, lookup);
  if (traits && solve.target.kind === 'measurements') {
    const isStale = claim && lookup(claim)?.some(({ code }) => code === 'stale-fit');
    return { words: [isStale ? 'a new fit is better' : 'fitted', ...traitWords(traits)], hasMatrices: true };
  }
  if (traits) return { words: [body ? 'verified' : 'realizable', ...traitWords(traits)], hasMatrices: true };
  if (claim) {
    const findings = lookup(claim);
    return { words: [!findings ? 'checking…' : findings.some(isFault) ? 'these matrices are wrong' : 'undecided'] };
  }
  if (body) return { words: ['has an error'] };
  const verdict = lookup(solve);
  return { words: [verdict && !isResult(verdict) ? STATUS_WORDS[verdict.status] : 'searching…'] };
}

/** A system whose verdict stands at its `realize`, or a statement that has none. */
function statusWithoutSubject({ models, budget }: Analysis, statement: System | Realize, lookup: Lookup): Status {
  const model = statement.$type === 'System' ? models.get(statement) : undefined;
  const target = model?.target;
  if (!model || !target || target.kind === 'polynomial') return { words: ['has an error'] };
  const growth = growthOfModel(model, budget, lookup);
  if (growth?.rate !== undefined) return { words: growthWords(growth, model.domain) };
  const { inputs, outputs } = portsOf(target);
  return { words: [counted(inputs, 'input'), counted(outputs, 'output')] };
}

export class PrealCodeLensProvider implements CodeLensProvider {
  constructor(private readonly files: OpenFiles) {}

  provideCodeLens(_: LangiumDocument, { textDocument }: CodeLensParams): CodeLens[] {
    const revision = this.files.revisionOf(textDocument.uri);
    if (!revision) return [];
    const lookup = revision.lookup('spare');
    const subjects = new Map(revision.analysis.subjects.map((subject) => [subject.statement, subject]));
    return revision.analysis.statements
      .filter((statement) => statement.$type === 'System' || statement.$type === 'Realize')
      .flatMap((statement) => this.lensesOf(revision, statement, subjects.get(statement), lookup));
  }

  private lensesOf(revision: Revision, statement: System | Realize, subject: Subject | undefined, lookup: Lookup): CodeLens[] {
    const { uri, version, analysis } = revision;
    const { client } = this.files;
    const { start } = spanOf(statement);
    const range = revision.rangeOf({ start, end: start });
    const { words, hasMatrices } = subject
      ? statusOf(subject, analysis.budget, lookup)
      : statusWithoutSubject(analysis, statement, lookup);
    const canGenerate = client.appliesEdits && subject && wantsMatrices(subject, lookup) && isResult(lookup(subject.solve));
    const [request] = client.appliesEdits && subject && !canGenerate ? addedRequest(analysis, subject, lookup) : [];
    const values = subject && valueRangesOf(analysis, subject, lookup);
    const title = [...words, ...(values ? [rangesInBrief(values)] : [])].join(' · ');
    const own = (label: string, command: string): Command | false =>
      client.hasCommand(command) && { title: label, command, arguments: [uri, range.start] };
    const commands = [
      // The extension shows a lens without a command as plain text.
      client.hasCommand(OPEN_PREVIEW_COMMAND) ? { title, command: '' } : { title, command: TELL_COMMAND, arguments: [title] },
      canGenerate && {
        title: subject.body ? 'Regenerate' : 'Generate',
        command: GENERATE_COMMAND,
        arguments: [uri, version, range.start],
      },
      request && {
        title: 'Realize',
        command: APPLY_COMMAND,
        arguments: [uri, version, client.edit(uri, revision.textEdits(request.edits))],
      },
      subject && own('Preview', OPEN_PREVIEW_COMMAND),
      hasMatrices && own('Copy as…', COPY_AS_COMMAND),
    ];
    return commands.flatMap((command) => (command ? [{ range, command }] : []));
  }
}
