/** Difference equations outside any system, such as `x(k + 1) = 0.8x(k) + u(k)`, and the inputs and outputs that they imply. */
import { NAME } from '../lexing/scanner.js';
import type { Lexeme } from '../lexing/scanner.js';
import { builtinNamed } from '../values/builtins.js';

/** The left side without its spaces, and the lexemes of the right side. */
interface Sides {
  readonly head: string;
  readonly value: readonly Lexeme[];
}

/** The names that are read at a step, as in `u(k)` and `x[k - 1]`. */
function readingsIn({ value }: Sides, index: string, declared: ReadonlySet<string>): { name: string; isPresent: boolean }[] {
  return value.flatMap(({ kind, text: name }, k) => {
    const [opening, word, next] = value.slice(k + 1, k + 4).map(({ text }) => text);
    const isSignal = kind === 'name' && !declared.has(name) && !builtinNamed(name);
    return isSignal && word === index && '(['.includes(opening) ? { name, isPresent: ')]'.includes(next) } : [];
  });
}

export function differenceEquations<Line extends Sides>(
  lines: readonly Line[],
  declared: ReadonlySet<string>,
): { members: Line[]; inputs: string[]; outputs: Line[] } | undefined {
  const leftSide = new RegExp(String.raw`^(${NAME})(?:[([]([knit])([+-]\d+)?[)\]])?$`, 'u');
  const lefts = lines.flatMap((line) => {
    const [, name, index, shift] = leftSide.exec(line.head) ?? [];
    return name ? { line, name, index, shift } : [];
  });
  // y(t) = 2u(t - 1) is as likely to be in continuous time.
  const index = lefts.find(({ index, shift }) => shift || (index && index !== 't'))?.index;
  if (!index) return undefined;
  const members = lefts
    .map((left) => ({ ...left, readings: readingsIn(left.line, index, declared) }))
    .filter(({ readings }) => readings.length > 0);
  const outputs = members.filter(
    ({ name, shift, readings }) =>
      !shift && readings.some(({ isPresent }) => isPresent) && readings.every((reading) => reading.name !== name),
  );
  if (outputs.length === members.length) return undefined;
  const read = new Set(members.flatMap(({ readings }) => readings.map(({ name }) => name)));
  return {
    members: members.map(({ line }) => line),
    inputs: [...read].filter((name) => members.every((member) => member.name !== name)),
    outputs: outputs.map(({ line }) => line),
  };
}
