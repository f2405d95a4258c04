/** Helpers for lists of any kind. */

/** From 0 to count − 1. */
export function indices(count: number): number[] {
  const all: number[] = [];
  for (let index = 0; index < count; index++) all.push(index);
  return all;
}

/** The first of each group of equal items. `===` and `Set` cannot compare exact values. */
export function distinct<T>(items: readonly T[], equal: (a: T, b: T) => boolean): T[] {
  return items.filter((item, k) => items.findIndex((other) => equal(item, other)) === k);
}

/** Each root or factor as often as it occurs. */
export function repeated<T extends { readonly multiplicity: number }>(items: readonly T[]): T[] {
  return items.flatMap((item) => new Array<T>(item.multiplicity).fill(item));
}

/** The result for the first choice that has one. The later ones are not tried. */
export function firstOf<T, Result>(choices: readonly T[], work: (choice: T) => Result | undefined): Result | undefined {
  return choices.reduce<Result | undefined>((found, choice) => found ?? work(choice), undefined);
}
