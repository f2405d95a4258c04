/** Tells which dialect of differential equations a text is in, if any. */
import { DOTTED_NAME } from '../code/tokens.js';
import type { Source } from '../sources.js';

const MRGSOLVE =
  /(?:^[ \t]*|["'][ \t]*)(?:\$|\[[ \t]*)(?:PARAM|CMT|ODE|MAIN|PKMODEL|INIT|CAPTURE)(?:[ \t]*\](?![ \t]*[=;,])|(?<=\$\w+)(?!\S))/im;
const NONMEM = /^[ \t]*\$(?:SUB\w*|DES|PK|PRED?|MODEL|THETA|PROB\w*)(?![^\s;(])/im;
const RXODE = /\b(?:rxode2?|RxODE|model|ini) ?\( ?\{|\b(?:rxode2?|RxODE) ?\(/;
const THREE_ARGUMENTS = /function ?\([^,()]+,[^,()]+,[^()]+\)/;
const SOLVED =
  /function ?\( ?(?:t|[Tt]imes?) ?,|\b(?:ode|lsoda|lsode|vode|radau|rk4|euler|dede) ?\(|\bas\.list ?\(|\blist ?\( ?(?:c ?\( ?)?d/;
const DERIVATIVE = new RegExp(
  String.raw`(?:^|[;{] ?)(?:d ?/ ?dt ?\( ?${DOTTED_NAME} ?\)|d[([]?${DOTTED_NAME}(?:\(t\)|[)\]])? ?/ ?dt|${DOTTED_NAME}['′]+(?:\(t\))?|(?:ddt|dxdt)_\w+|DADT ?\( ?\d+ ?\)) ?(?:=(?!=)|<-|~)`,
  'iu',
);
const REACTION = /^(?:\w+ ?: ?)?[\w$+. ]*(?:->|=>|→)[\w$+. ]*; ?(?!.*<-)[\w(-]/;
/** dX <- …, with X on the right. */
const PREFIXED = /^(?!dt\b)d_?(\p{L}[\p{L}\d_.]*?)(?:[._]?dt)? ?(?:=|<-).*(?<![\p{L}\d_.])\1(?![\p{L}\d_.(])/u;
const SCRIPT = /^(?:def|function|import|from|end)\b|\b(?:tf|ss|zpk|d?lti|matrix) ?\(|\[/;

/** `lines` are without strings and comments. A model for mrgsolve or rxode2 may stand in a string, so the text is needed too. */
export function dialectOf(text: string, lines: readonly string[]): Source | undefined {
  const has = (mark: RegExp): boolean => lines.some((line) => mark.test(line));
  if (MRGSOLVE.test(text) || (NONMEM.test(text) && text.includes('dxdt_'))) return 'mrgsolve';
  if (NONMEM.test(text)) return 'nonmem';
  if (RXODE.test(lines.join(' ').replace(/ +/g, ' '))) return 'rxode2';
  if (has(THREE_ARGUMENTS) && has(/\blist ?\(/) && has(SOLVED)) return 'desolve';
  if (has(DERIVATIVE) || has(REACTION)) return 'equations';
  return has(PREFIXED) && !has(SCRIPT) ? 'equations' : undefined;
}
