/** The arguments of a call, as the functions take them. */
import type { ArrayStyle, CodeValue } from '../model/value.js';
import { refuse } from '../refusal.js';
import type { Dialect } from './tokens.js';

export interface Call {
  readonly name: string;
  readonly dialect: Dialect;
  readonly values: readonly CodeValue[];
  readonly options: ReadonlyMap<string, CodeValue>;
  /** Keeps in a comment what the language has no place for. */
  readonly comment: (text: string) => void;
  /** Tells the user what to check. */
  readonly remark: (text: string) => void;
  /** The package that its prefix stands for. */
  readonly from?: string;
  readonly isOctave?: boolean;
  /** Its results go to several names. */
  readonly isUnpacked?: boolean;
}

export type Functions = Readonly<Record<string, (call: Call) => CodeValue>>;

/** The style of the dialect's own arrays of two dimensions, and of one. */
export function stylesOf({ dialect }: Call): { array: ArrayStyle; vector: ArrayStyle } {
  return dialect === 'python' || dialect === 'r' ? { array: 'array', vector: 'vector' } : { array: 'matrix', vector: 'matrix' };
}

/**
 * The arguments in the order of `parameters`, given by name or else by position. A parameter may have several names, as in
 * `dt|Ts`; one that ends in `?` may be left out. Any other argument is refused, because it could change the meaning.
 */
export function argumentsOf({ name, values, options }: Call, ...parameters: readonly string[]): CodeValue[] {
  const namesOf = (parameter: string): string[] => parameter.replace('?', '').split('|');
  const unknown = [...options.keys()].find((option) => !parameters.some((parameter) => namesOf(parameter).includes(option)));
  if (unknown !== undefined) refuse(`The option ${unknown} of ${name} cannot be translated.`);
  const unnamed = [...values];
  const found = parameters.map((parameter) => {
    const given = namesOf(parameter).flatMap((each) => options.get(each) ?? []);
    const value = given[0] ?? unnamed.shift();
    return value || parameter.endsWith('?') ? value : refuse(`${name} needs more arguments than these.`);
  });
  if (unnamed.length > 0) refuse(`${name} cannot be translated with ${values.length} arguments.`);
  return found as CodeValue[];
}

/** Of a function that takes any number of arguments, and none by name. */
export function allArgumentsOf(call: Call): CodeValue[] {
  return argumentsOf(call, ...call.values.map(() => 'x'));
}

export function isTrue(value: CodeValue | undefined): boolean {
  if (value === undefined) return false;
  if (value.kind !== 'constant' || value.name === 'none') refuse('True or false is needed here.');
  return value.name === 'true';
}

/** The words of a label, or of a list of them. */
export function labelsOf(value: CodeValue): string[] {
  if (value.kind === 'text') return [value.text];
  return (value.kind === 'list' ? value.items : value.kind === 'cells' ? value.rows.flat() : []).flatMap(labelsOf);
}
