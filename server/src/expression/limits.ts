/** The sizes that an expression may have. A `.preal` file refuses more, so the importer writes no more. */

/** Of a numerator or a denominator. */
export const MOST_DIGITS = 20_000;
/** The rows or the columns of a matrix, and so the states of a system. */
export const LONGEST_SIDE = 1000;
