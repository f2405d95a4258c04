/** Standard output and standard error, and the exit status. */
import { fstatSync, writeSync } from 'node:fs';

export const STATUS = { failed: 1, usage: 2 } as const;

/** Node's stream for a pipe takes a twentieth of a short run to load, so it is used only where a plain write does not do. */
export class StandardStream {
  private isPlain?: boolean;
  private opened?: NodeJS.WriteStream;

  constructor(private readonly descriptor: 1 | 2) {}

  get terminal(): NodeJS.WriteStream | undefined {
    return !this.takesPlainWrites() && this.open().isTTY ? this.open() : undefined;
  }

  /** Whether all that was written has left the process. Node's stream may still hold some, or have a fault to report. */
  get isFlushed(): boolean {
    return !this.opened || (this.opened.isTTY && this.opened.writableLength === 0);
  }

  write(text: string | Buffer): void {
    let rest = typeof text === 'string' ? Buffer.from(text) : text;
    try {
      while (this.takesPlainWrites() && rest.length > 0) rest = rest.subarray(writeSync(this.descriptor, rest));
    } catch {
      // Node's stream waits for a pipe that is full, and reports any other fault.
      this.isPlain = false;
    }
    if (rest.length > 0) this.open().write(rest);
  }

  private takesPlainWrites(): boolean {
    // Windows converts text for its console, and cannot always tell one from a file.
    return (this.isPlain ??= process.platform !== 'win32' && !fstatSync(this.descriptor).isCharacterDevice());
  }

  private open(): NodeJS.WriteStream {
    return (this.opened ??= (this.descriptor === 1 ? process.stdout : process.stderr).on('error', (error) => this.fail(error)));
  }

  private fail({ code, message }: NodeJS.ErrnoException): void {
    // A reader may have seen enough, as `head` has. The work goes on, because the exit status speaks for every file.
    if (code === 'EPIPE') return;
    if (this !== stderr) stderr.write(`preal: the output cannot be written: ${message}\n`);
    process.exit(STATUS.usage);
  }
}

export const [stdout, stderr] = [new StandardStream(1), new StandardStream(2)];
