/** Slips of syntax whose meaning is plain, such as a missing name or a colon for `=`, and the fix for each. */
import { DOMAIN_WORDS } from '../../expression/reserved-words.js';
import { replacement } from '../diagnostic.js';
import type { Fix, Span } from '../diagnostic.js';
import type { File } from '../generated/ast.js';
import { NAME } from '../lexing/scanner.js';
import { spanOf } from '../nodes.js';

interface Slip {
  readonly title: string;
  /** Matches the text to be replaced. `^` is the start of the statement or member. Compiling it would slow every start. */
  readonly pattern: string;
  readonly mended: (match: RegExpExecArray, file: File, start: number) => string | undefined;
}

/** A file with more errors is no first attempt, and a search for slips in each would slow every edit. */
export const MOST_SLIPS = 50;
/** A longer statement was not typed, and is not searched to its end. */
const MOST_CHARACTERS = 2000;
const DOMAIN = `^(?:${DOMAIN_WORDS.join('|')}) +`;
const HEAD = `${DOMAIN}system +${NAME}`;
const OPTIONS = String.raw`^realize +\S+ +(?:as +\S+ +)?with\b.*`;
/** The rest of a line, up to any comment or closing brace. */
const REST = String.raw`(?:(?! *(?:[%#}]|/[/*]|[\r\n]|$)).)+`;
const NEXT_VALUE = `,(?= *${NAME} *=)`;

/** G, or else G2, G3 and so on. */
export function numberedName(wanted: string, taken: ReadonlySet<string>): string {
  let name = wanted;
  for (let k = 2; taken.has(name); k++) name = `${wanted}${k}`;
  return name;
}

function unusedName({ statements }: File): string {
  return numberedName('G', new Set(statements.flatMap((statement) => (statement.$type === 'Realize' ? [] : statement.name))));
}

function systemAbove({ statements }: File, start: number): string | undefined {
  const system = statements.filter((each) => each.$type === 'System').findLast((each) => spanOf(each).start < start);
  return system?.name;
}

function slip(title: string, pattern: string, mended: Slip['mended']): Slip {
  return { title, pattern, mended };
}

/** Values that follow each other after commas. `first` is how the first of them starts. */
function commas(title: string, first: string, separator: string): Slip {
  return slip(title, `(?=,)(?<=^${first}.*)${NEXT_VALUE}${REST}`, ([rest]) =>
    rest.replace(new RegExp(NEXT_VALUE, 'gu'), separator),
  );
}

const SLIPS: readonly Slip[] = [
  slip('Give it a name', `(?<=${DOMAIN}(?:system|form)) *\\{`, (_, file) => ` ${unusedName(file)} {`),
  slip('Insert system', `(?<=${DOMAIN})(?!form\\b)(?=${NAME} *\\{)`, () => 'system '),
  slip('Change to system', `(?<=${DOMAIN})(?!system\\b|[fF])${NAME}(?= +${NAME} *\\{)`, () => 'system'),
  slip('Join the words of the name', `(?<=${HEAD})(?: +[\\p{L}\\d]+)+(?= *\\{)`, ([words]) => words.replace(/ +/g, '_')),
  slip(
    'Make it the transfer of the system',
    `(?<=${HEAD})(?:\\([sz]\\))? *= *(?!.*\\{)(${REST})`,
    ([, value]) => ` { transfer = ${value} }`,
  ),
  slip(
    'Put the lines in braces',
    String.raw`(?<=${HEAD}):?((?:\s*?(\r?\n)[ \t]+(?!realize\b)[^\s{}][^\r\n{}]*)+)(?!.)(\s*\})?`,
    ([, lines, lineEnd, closing = `${lineEnd}}`]) => ` {${lines}${closing}`,
  ),
  slip('Remove the brackets', `(?<=^realize) *\\((${NAME})\\)`, ([, name]) => ` ${name}`),
  slip('Name the system above', '(?<=^realize)(?: *(?=[\\r\\n]|$)|( +)(?=(?:as|with) ))', ([, space = ''], file, start) => {
    const name = systemAbove(file, start);
    return name && ` ${name}${space}`;
  }),
  slip('Write the option with =', `(?<=${OPTIONS} )(\\d+) +digits\\b`, ([, count]) => `digits = ${count}`),
  slip('Insert =', `(?<=${OPTIONS}\\b(?:order|digits|tolerance|delays|column)) +(?=[\\d.])`, () => ' = '),
  slip('Separate the options with a comma', `(?<=${OPTIONS}) +and\\b`, () => ','),
  slip('Change to =', `(?<=^(?:let +)?${NAME}) *:=? *`, () => ' = '),
  commas('Give each value its own let', 'let ', '; let'),
  commas('Separate them with semicolons', `${NAME} *=`, ';'),
];

/** `start` is that of the statement or member, and `fault` the place of its syntax error. */
export function slipFix(text: string, start: number, fault: Span, file: File): Fix | undefined {
  const clause = text.slice(start, start + MOST_CHARACTERS);
  for (const { title, pattern, mended } of SLIPS) {
    const match = new RegExp(pattern, 'u').exec(clause);
    if (!match) continue;
    const span = { start: start + match.index, end: start + match.index + match[0].length };
    const after = span.start <= fault.end && fault.start <= span.end ? mended(match, file, start) : undefined;
    if (after) return { ...replacement(title, span, after), preferred: true };
  }
  return undefined;
}
