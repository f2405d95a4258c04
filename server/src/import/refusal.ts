import { abridge } from '../algebra/format.js';

export interface ImportError {
  /** Counted from 1. */
  readonly line: number;
  readonly message: string;
}

/** Why some text cannot be translated. Whoever knows the line fills it in. */
export class Untranslatable extends Error {
  constructor(
    message: string,
    public line?: number,
  ) {
    super(message);
  }
}

export function refuse(message: string, line?: number): never {
  throw new Untranslatable(message, line);
}

/** Does some work for a line, and blames that line for a refusal that names none. */
export function onLine<T>(line: number, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof RangeError) refuse('This is nested too deeply to be translated.', line);
    if (error instanceof Untranslatable) error.line ??= line;
    throw error;
  }
}

/** The result of the work for a line, or else why that cannot be translated. */
export function tried<T>(line: number, work: () => T): T | Untranslatable {
  try {
    return onLine(line, work);
  } catch (error) {
    if (error instanceof Untranslatable) return error;
    throw error;
  }
}

/** In characters. So much of the user's text lets them find the place, and a formula needs more than a word. */
const LONGEST = { word: 30, formula: 60 };

/** The user's text, short enough for a message. */
export function excerpt(text: string, kind: keyof typeof LONGEST = 'word'): string {
  return abridge(text, LONGEST[kind]);
}
