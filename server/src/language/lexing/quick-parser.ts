/**
 * Parses text without syntax errors by recursive descent over the grammar, into the tree that Langium's parser gives.
 * It is quicker, its tree is smaller and can move with its text, and it needs nothing of Chevrotain. It knows no recovery.
 */
import type { AstNode, GenericAstNode, GrammarAST, LangiumCoreServices } from 'langium';
import { imageOf } from './lexer.js';
import { MovableBranch, MovableLeaf, tokenTypes } from './movable.js';
import type { Anchor } from './movable.js';
import { plain } from './scanner.js';
import type { GrammarToken } from './tokens.js';

/** Takes the tokens of one element of the grammar, and says whether they were all there. */
type Match = () => boolean;
type Part = MovableLeaf | MovableBranch;
type Element =
  | GrammarAST.Assignment
  | GrammarAST.Keyword
  | GrammarAST.CrossReference
  | GrammarAST.RuleCall
  | GrammarAST.Group
  | GrammarAST.Alternatives;

/** As in langium-config.json. A choice that has taken so many tokens is final, which keeps the time linear. */
const LOOKAHEAD = 2;
/** Most lists are empty, and no tree is ever changed. */
const NONE: readonly never[] = [];
/** Nearly every term has one of these lists. */
const SIGNS = new Map<unknown, readonly string[]>(['+', '-'].map((sign) => [sign, [sign]]));
/** V8 gives a list that grows room for 16 more, so a shorter one is copied instead. */
const SHORT_LIST = 8;

class GivenUp {}

const isMatched = (match: Match): boolean => match();

function cached<T>(known: Map<string, T>, name: string, make: () => T): T {
  if (!known.has(name)) known.set(name, make());
  return known.get(name) as T;
}

export class QuickParser {
  /** By the name of the rule. Each is compiled when it is first called. */
  private readonly bodies = new Map<string, Match>();
  private readonly creators = new Map<string, () => GenericAstNode>();
  private tokens: readonly GrammarToken[] = [];
  private anchor?: Anchor;
  private next = 0;
  /** Tokens that have matched so far, also those that were given back. */
  private taken = 0;
  /** What the unfinished rules have matched, each with the assignment that it stands in. */
  private readonly parts: Part[] = [];
  private readonly assignments: (GrammarAST.Assignment | undefined)[] = [];

  constructor(private readonly services: LangiumCoreServices) {}

  /** Undefined where the tokens have a syntax error. */
  parse<T extends AstNode>(name: T['$type'], tokens: readonly GrammarToken[], anchor: Anchor): T | undefined {
    [this.tokens, this.anchor, this.next] = [tokens, anchor, 0];
    const rule = this.services.Grammar.rules.find((each) => each.name === name) as GrammarAST.ParserRule;
    try {
      return this.call(rule)() && this.next === tokens.length ? (this.parts[0].astNode as T) : undefined;
    } catch (error) {
      if (error instanceof GivenUp) return undefined;
      throw error;
    } finally {
      this.dropFrom(0);
      [this.tokens, this.anchor] = [NONE, undefined];
    }
  }

  private dropFrom(count: number): void {
    while (this.parts.length > count) {
      this.parts.pop();
      this.assignments.pop();
    }
  }

  /** Takes nothing where it fails. It learns which tokens the element cannot begin with, and does not try those again. */
  private tentative(match: Match): Match {
    const refused = new Set<string | undefined>();
    return () => {
      const { next: from, taken } = this;
      const type = this.tokens.at(from)?.type;
      if (refused.has(type)) return false;
      const count = this.parts.length;
      if (match()) return true;
      if (this.next - from >= LOOKAHEAD) throw new GivenUp();
      if (this.taken === taken) refused.add(type);
      this.next = from;
      this.dropFrom(count);
      return false;
    };
  }

  private compile(element: GrammarAST.AbstractElement, assignment?: GrammarAST.Assignment): Match {
    const once = this.compileOnce(element, assignment);
    if (!element.cardinality) return once;
    const tried = this.tentative(once);
    const more = (): boolean => {
      while (tried());
      return true;
    };
    if (element.cardinality === '?') return () => tried() || true;
    return element.cardinality === '+' ? () => once() && more() : more;
  }

  private compileOnce(element: GrammarAST.AbstractElement, assignment?: GrammarAST.Assignment): Match {
    const known = element as Element;
    switch (known.$type) {
      case 'Assignment':
        return this.compile(known.terminal, known);
      case 'Keyword':
        return this.token(known.value, known, assignment);
      case 'CrossReference':
        return this.token((known.terminal as GrammarAST.RuleCall).rule.ref?.name ?? '', known, assignment);
      case 'RuleCall': {
        const rule = known.rule.ref as GrammarAST.ParserRule | GrammarAST.TerminalRule;
        return rule.$type === 'ParserRule' ? this.call(rule, known, assignment) : this.token(rule.name, known, assignment);
      }
      case 'Group':
      case 'Alternatives': {
        const inside = known.elements.map((each) => this.compile(each, assignment));
        if (known.$type === 'Group') return () => inside.every(isMatched);
        const choices = inside.map((match) => this.tentative(match));
        return () => choices.some(isMatched);
      }
      default:
        throw new Error(`The quick parser does not know the grammar's ${element.$type}.`);
    }
  }

  private token(type: string, source: GrammarAST.AbstractElement, assignment?: GrammarAST.Assignment): Match {
    tokenTypes.set(source, this.services.parser.Lexer.definition[type]);
    return () => {
      const token = this.next < this.tokens.length ? this.tokens[this.next] : undefined;
      if (token?.type !== type) return false;
      this.parts.push(new MovableLeaf(source, token.start - (this.anchor as Anchor).offset, token.end - token.start));
      this.assignments.push(assignment);
      this.next++;
      this.taken++;
      return true;
    };
  }

  private call(rule: GrammarAST.ParserRule, source?: GrammarAST.AbstractElement, assignment?: GrammarAST.Assignment): Match {
    let body: Match | undefined;
    let create: (() => GenericAstNode) | undefined;
    return () => {
      const [first, from] = [this.next, this.parts.length];
      if (!(body ??= cached(this.bodies, rule.name, () => this.compile(rule.definition)))()) return false;
      if (rule.fragment) return true;
      const parts = this.parts.slice(from);
      const span = { start: this.tokens.at(first)?.start ?? 0, end: this.tokens.at(this.next - 1)?.end ?? 0 };
      // The numerator of a printed fraction stands before the text that it follows.
      if (source && span.end <= span.start) throw new GivenUp();
      // A rule that only chooses among others, as Statement does, has no node of its own.
      const chosen =
        parts[0] instanceof MovableBranch && !this.assignments[from] ? (parts[0].astNode as GenericAstNode) : undefined;
      const node = chosen ?? (create ??= cached(this.creators, rule.name, () => this.creatorOf(rule.name)))();
      const branch = new MovableBranch(source, this.anchor as Anchor, span, node, parts);
      parts.forEach((part, k) => this.assign(node, this.assignments[from + k], part));
      (node as { $cstNode?: MovableBranch }).$cstNode = branch;
      this.dropFrom(from);
      this.parts.push(branch);
      this.assignments.push(assignment);
      return true;
    };
  }

  private creatorOf(type: string): () => GenericAstNode {
    const { properties } = this.services.shared.AstReflection.getTypeMetaData(type);
    const defaults = Object.values(properties).filter(({ defaultValue }) => defaultValue !== undefined);
    // With a class for each type, V8 learns how many fields to make room for.
    class Node {}
    return () => {
      const node = new Node() as unknown as GenericAstNode;
      (node as { $type: string }).$type = type;
      for (const { name, defaultValue } of defaults) node[name] = Array.isArray(defaultValue) ? NONE : defaultValue;
      return node;
    };
  }

  private assign(node: GenericAstNode, assignment: GrammarAST.Assignment | undefined, part: Part): void {
    if (!assignment) return;
    const { feature, operator } = assignment;
    const value = operator === '?=' || (part instanceof MovableBranch ? part.astNode : this.valueOf(node, feature, part));
    const list = operator === '+=' ? (node[feature] as unknown[]) : undefined;
    if (part instanceof MovableBranch) {
      const child = value as { -readonly [Key in keyof AstNode]: AstNode[Key] };
      [child.$container, child.$containerProperty, child.$containerIndex] = [node, feature, list?.length];
    }
    if (!list) node[feature] = value;
    else if (list.length >= SHORT_LIST) list.push(value);
    else node[feature] = (list.length === 0 && part instanceof MovableLeaf && SIGNS.get(value)) || list.concat([value]);
  }

  private valueOf(node: AstNode, feature: string, leaf: MovableLeaf): unknown {
    const image = imageOf(leaf.root.fullText, leaf.offset, leaf.end);
    const kind = leaf.grammarSource?.$type;
    if (kind === 'Keyword') return image;
    return kind === 'RuleCall' ? plain(image) : this.services.references.Linker.buildReference(node, feature, leaf, plain(image));
  }
}
