import type { AstNode } from 'langium';
import type { Diagnostic } from '../diagnostic.js';

/** An error leaves the checked node, or else `at`, without a meaning, and with it the let, option or block around it. */
export type Accept = (found: Diagnostic, at?: AstNode) => void;
