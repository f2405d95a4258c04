/** What the commands share: going through files, reporting diagnostics, and the exit status. */
import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { answerAtOnce, DEFAULT_BUDGET } from '../engine/index.js';
import type { Lookup } from '../engine/index.js';
import type { Analysis } from '../language/analysis.js';
import type { Diagnostic } from '../language/diagnostic.js';
import { tooLarge } from '../language/lexing/lexemes.js';
import { setHeapSize } from '../language/limits.js';
import type { Lines } from '../language/lines.js';
import { analyseText } from '../library/answers.js';
import { diagnosticJson } from '../library/json.js';
import type { Output } from '../library/types.js';
import { painterFor, formatDiagnostic, printable } from './excerpt.js';
import { FileError, readTextFile } from './files.js';
import type { TextFile } from './files.js';
import { ProgressLine } from './progress.js';
import { STATUS, stderr, stdout } from './streams.js';
import type { StandardStream } from './streams.js';

/** A file of fewer bytes fits in any heap, and asking Node for its size takes time. */
const SMALL_FILE = 10_000;
/** A run that changes a flag of V8 cannot write a usable code cache, which no longer matters with so many bytes. */
const LARGE_FILE = 500_000;

function prepareV8({ bytes }: TextFile): void {
  if (bytes.length > SMALL_FILE) setHeapSize(getHeapStatistics().heap_size_limit);
  if (bytes.length <= LARGE_FILE) return;
  // While many values are read, V8 learns that numbers live long, and would then keep the solvers' garbage too.
  setFlagsFromString('--no-allocation-site-pretenuring');
  // Thousands of statements make all the code hot, and V8's usual inlining would take longer to compile than it saves.
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=200');
}

export interface RunOptions {
  readonly budget: number;
  readonly json?: boolean;
}

export class Run {
  readonly results: Output['results'] = [];
  private readonly diagnostics: Output['diagnostics'] = [];
  private readonly errors: object[] = [];
  private readonly progress = new ProgressLine();

  /** `digits` rounds the results. */
  constructor(
    readonly options: RunOptions = { budget: DEFAULT_BUDGET },
    private readonly digits?: number,
  ) {}

  fail(status: number = STATUS.failed): void {
    // At once, because a reader that leaves early ends the process.
    process.exitCode = Math.max(Number(process.exitCode ?? 0), status);
  }

  analyse(text: string | undefined): Analysis {
    const analysis = analyseText(text ?? '', this.options.budget, this.digits);
    return text === undefined ? { ...analysis, diagnostics: [tooLarge()] } : analysis;
  }

  lookupFor(file: string): Lookup {
    return answerAtOnce(() => this.progress.start(file));
  }

  print(text: string | Buffer, stream = stdout): void {
    this.progress.clear();
    stream.write(text);
  }

  /** `stream` is where they go unless the output is JSON. */
  report(file: string, lines: Lines, diagnostics: readonly Diagnostic[], stream: StandardStream): void {
    if (diagnostics.some(({ severity }) => severity === 'error')) this.fail();
    if (!this.options.json) {
      const paint = painterFor(stream);
      if (diagnostics.length > 0)
        this.print(diagnostics.map((diagnostic) => `${formatDiagnostic(file, lines, diagnostic, paint)}\n`).join(''), stream);
      return;
    }
    for (const diagnostic of diagnostics) this.diagnostics.push(diagnosticJson(file, lines, diagnostic));
  }

  /** Reports a file that cannot be used, whatever the cause, so that it never stops the others. */
  async guard(file: string, work: () => void | Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      const message =
        error instanceof FileError ? error.message : `met a fault in preal itself; please report it: ${String(error)}`;
      this.errors.push({ file, message });
      this.print(`${printable(`preal: ${file} ${message}`)}\n`, stderr);
      this.fail(STATUS.usage);
    }
  }

  async forEachFile(paths: readonly string[], work: (file: TextFile) => void | Promise<void>): Promise<void> {
    for (const path of paths)
      await this.guard(path, async () => {
        const file = await readTextFile(path);
        prepareV8(file);
        await work(file);
      });
  }

  finish(): void {
    const { results, diagnostics, errors } = this;
    this.progress.clear();
    if (this.options.json) this.print(`${JSON.stringify({ results, diagnostics, ...(errors.length > 0 && { errors }) })}\n`);
  }
}
