/** The words that no name may be. The list never grows, because a released file may use any other word as a name. */

export const DOMAIN_WORDS: readonly string[] = ['continuous', 'discrete'];
/** Those that begin a statement. */
export const STATEMENT_WORDS: readonly string[] = ['let', ...DOMAIN_WORDS, 'realize'];

export const RESERVED_WORDS: readonly string[] = [...STATEMENT_WORDS, 'system', 'as', 'with'];
