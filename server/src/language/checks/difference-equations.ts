/** Difference equations outside any system, such as `x(k + 1) = 0.8x(k) + u(k)`, and the inputs and outputs that they imply. */
import { leftSideOf, signalsIn } from './unparsed.js';
import type { UnparsedLine } from './unparsed.js';

export function differenceEquations(
  lines: readonly UnparsedLine[],
  declared: ReadonlySet<string>,
): { members: UnparsedLine[]; inputs: string[]; outputs: UnparsedLine[] } | undefined {
  const lefts = lines.flatMap((line) => {
    const { name, index, shift } = leftSideOf(line.head, 'knit');
    return name ? { line, name, index, shift } : [];
  });
  // y(t) = 2u(t - 1) is as likely to be in continuous time.
  const index = lefts.find(({ index, shift }) => shift || (index && index !== 't'))?.index;
  if (!index) return undefined;
  const members = lefts
    .map((left) => ({ ...left, readings: signalsIn(left.line.value, index, declared) }))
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
