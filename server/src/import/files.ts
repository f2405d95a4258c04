/** Tells whole files of another format from code. It needs no parser, so it can run at every edit. */

/** Enough to tell, however long the file is. */
const HEAD = 20_000;
/** The lines that a title, headings and units usually take. */
const MOST_TITLES = 4;
/** Or a time of day, or a date. */
const NUMBER = /^"?(?:[-+]?(?:\d[\d.]*|\.\d+)(?:[eE][-+]?\d+)?|\d\d?:\d\d(?::[\d.]+)?|\d{4}-\d\d-\d\d)"?$/;
/** A resistor and a capacitor of a netlist. */
const ELEMENTS = [/^R\w*\d[ \t]+\w+[ \t]+\w+[ \t]+\S+[ \t]*$/im, /^C\w*\d[ \t]+\w+[ \t]+\w+[ \t]+\S+[ \t]*$/im];
/** Code, and what other tools print with a matrix or a transfer. */
const OTHER = [
  /^(?!sep=.?$)[ \t]*(?:[\p{L}_][\p{L}\d_.]*(?:\([^)\n]*\))?\s*(?:=|<-)|\$[A-Z])|\\[a-z]{3}/u,
  /\[,\d+\]|^[ \t]*(?:Columns? \d|\d+×\d+ |Transfer function |(?:Continuous|Discrete)-time )/,
  /^[ \t]*(?:(?:[\w.]+\()?\[[[ ]*[-.\d]|[\w.]+\(c\()/,
];

/** After the heading that starts a row. */
const UNIT = /(?<=^\p{L}[\p{L}_ ]{0,30})[([][\p{L}°/ ]+[)\]](?=:?[\t;,| ]+\d)/u;

/** Two numbers or more, and nothing of a formula. */
function isRow(line: string): boolean {
  const cells = line.split(/[\s;,|]+/);
  return cells.filter((cell) => NUMBER.test(cell)).length >= 2 && !/[=[\]{}^]|\b[sz]\b|\s[+*/]\s/.test(line.replace(UNIT, ''));
}

function isTable(text: string): boolean {
  const lines = text
    .slice(0, HEAD)
    .split(/\r\n?|\n/)
    .filter((line) => /[^\s;,]/.test(line));
  const rows = lines.filter(isRow).length;
  // Titles and headings are few, and rows with a missing value are fewer than the others.
  return rows >= 2 && 2 * rows + MOST_TITLES >= lines.length && !lines.some((line) => OTHER.some((mark) => mark.test(line)));
}

export function formatOfFile(text: string): 'sbml' | 'spice' | 'table' | undefined {
  if (/^\s*<[?!a-z]/i.test(text) && !/^\s*<(?:TransferFunction|StateSpace|LinearIOSystem)>/.test(text)) return 'sbml';
  if (/^[ \t]*\.subckt\s/im.test(text) || ELEMENTS.every((element) => element.test(text.slice(0, HEAD)))) return 'spice';
  return isTable(text) ? 'table' : undefined;
}
