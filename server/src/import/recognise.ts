/** Finds text from another tool in a .preal file. It is cheap enough to run at every edit. */
import { RESERVED_WORDS, STATEMENT_WORDS } from '../expression/reserved-words.js';
import { formatOfFile } from './files.js';

export interface Pasted {
  /** The first and the last line, counted from 1. */
  readonly firstLine: number;
  readonly lastLine: number;
  /** The offsets of those whole lines, without the last line end. */
  readonly start: number;
  readonly end: number;
}

const COMMENT = /\/\*[^]*?(?:\*\/|$)|(?:\/\/|[%#])[^\r\n]*/g;
const STATEMENT = new RegExp(String.raw`^(?:${STATEMENT_WORDS.join('|')})(?:$|\s+(?![\s=]|<-))`);
/** A line of Preal that ends so, or the next that starts so, does not end its statement. */
const OPEN_END = new RegExp(
  String.raw`(?:[\p{Sm}\p{Pd}*/^,·─]|\.\.\.|(?:^|[\s;}])(?:${RESERVED_WORDS.join('|')}|(?:continuous|discrete)\s+form))$`,
  'u',
);
const GOES_ON = /^(?![<>]|[-=]>)(?:[\p{Sm}\p{Pd}*/^,;{·]|(?:as|with)\b)|---|─/u;
/** No statement of Preal starts with any of these. */
const FOREIGN = [
  /---|─|\\(?:[dtc]?frac|begin|dot)|\^\{|<-/,
  /\b(?:tf|zpk|ss|dss|d?lti|array|[Mm]atrix|(?:TransferFunction|StateSpace|ZerosPolesGain)\w*) ?\(/,
  /^(?:(?:Continuous|Discrete)-time |<StateSpace>|Columns \d|\[,1\]|(?:import|from) \w)/,
  /^[\p{L}_][\p{L}\d_]*(?:\s*=\s*(?:$|\[)|\([szt]\)\s*=)/u,
  /^(?:\$[A-Z]{2}|\[ ?(?:PARAM|CMT|ODE) ?\]|(?:ddt|dxdt)_\w+ *=|DADT ?\()|\b(?:rxode2|RxODE|model) ?\(|(?:->|=>)[^;=>]*; *[\w(]/i,
];
/** Preal spells equations so too. Beside its own members, they are a system that lacks a brace, and no paste. */
const EQUATION = /^(?:d ?\/ ?dt ?\(|d[\p{L}\d_()[\]]+ ?\/ ?dt *=|[\p{L}\d_]+' *=)/u;
const MEMBER = /^(?:(?:input|output|delay|unknown) +[\p{L}_]|\}$)/u;

/** In characters, of each line. Some of the patterns are quadratic in its length. */
const SEARCHED = { start: 2000, end: 40 };

function depthChange(line: string): number {
  return line.replace(/[^([{]/g, '').length - line.replace(/[^)\]}]/g, '').length;
}

/** The runs of lines that belong to no statement of Preal, and that bear the marks of another tool. */
export function recognise(text: string): Pasted[] {
  const code = text.replace(COMMENT, (comment) => comment.replace(/[^\r\n]/g, ' '));
  const found: Pasted[] = [];
  let run: { firstLine: number; lastLine: number; start: number; end: number; marks: Set<string> } | undefined;
  const close = (): void => {
    if (!run) return;
    const { marks, ...span } = run;
    const isMarked = marks.has('foreign') || (marks.has('equation') && !marks.has('member'));
    if (isMarked || formatOfFile(text.slice(span.start, span.end))) found.push(span);
    run = undefined;
  };
  let opening: { firstLine: number; start: number } | undefined;
  let [number, depth, isInStatement, isOpen] = [0, 0, false, false];
  for (const { 1: whole, index } of code.matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    number++;
    const line = whole.trim();
    // What MATLAB has commented out must be translated with its opening mark.
    if (!run && text.slice(index, index + whole.length).trim() === '%{') opening ??= { firstLine: number, start: index };
    if (!line) continue;
    const isPreal: boolean =
      STATEMENT.test(line.replace(/^[;\s]+/, '')) || (isInStatement && (depth > 0 || isOpen || GOES_ON.test(line)));
    isInStatement = isPreal;
    if (isPreal) {
      close();
      opening = undefined;
      depth = Math.max(depth + depthChange(line), 0);
      isOpen = OPEN_END.test(line.slice(-SEARCHED.end));
    } else {
      run ??= { firstLine: number, lastLine: number, start: index, end: index, marks: new Set(), ...opening };
      [run.lastLine, run.end] = [number, index + whole.length];
      const head = line.slice(0, SEARCHED.start);
      if (FOREIGN.some((mark) => mark.test(head))) run.marks.add('foreign');
      if (EQUATION.test(head)) run.marks.add('equation');
      if (MEMBER.test(head)) run.marks.add('member');
    }
  }
  close();
  return found;
}
