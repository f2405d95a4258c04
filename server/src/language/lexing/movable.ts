/** Concrete syntax nodes that are small, and whose statement can move in the text without being parsed again. */
import type { AstNode, CompositeCstNode, CstNode, LeafCstNode, RootCstNode } from 'langium';
import type { Span } from '../diagnostic.js';
import type { Lines } from '../lines.js';

/** Where a section of the text stands now. All its nodes share it. */
export interface Anchor {
  root: MovableRoot;
  offset: number;
}

abstract class Movable implements CstNode {
  container?: MovableBranch | MovableRoot = undefined;
  abstract readonly astNode: AstNode;
  abstract readonly anchor: Anchor;

  constructor(
    readonly grammarSource: CstNode['grammarSource'],
    /** From the anchor. */
    private readonly distance: number,
    readonly length: number,
  ) {}

  get hidden(): boolean {
    return false;
  }

  get root(): RootCstNode {
    return this.anchor.root;
  }

  get offset(): number {
    return this.anchor.offset + this.distance;
  }

  get end(): number {
    return this.offset + this.length;
  }

  get text(): string {
    return this.root.fullText.substring(this.offset, this.end);
  }

  get range(): CstNode['range'] {
    return this.anchor.root.lines.rangeOf({ start: this.offset, end: this.end });
  }
}

/** The type of the tokens that an element of the grammar takes. Each leaf would need a field for it. */
export const tokenTypes = new WeakMap<object, LeafCstNode['tokenType']>();

export class MovableLeaf extends Movable implements LeafCstNode {
  get astNode(): AstNode {
    return (this.container as MovableBranch).astNode;
  }

  get anchor(): Anchor {
    return (this.container as MovableBranch).anchor;
  }

  get tokenType(): LeafCstNode['tokenType'] {
    return tokenTypes.get(this.grammarSource as object) as LeafCstNode['tokenType'];
  }
}

export class MovableBranch extends Movable implements CompositeCstNode {
  /** Most have one part, which takes no list. */
  private readonly parts: MovableLeaf | MovableBranch | (MovableLeaf | MovableBranch)[];

  constructor(
    source: CstNode['grammarSource'],
    readonly anchor: Anchor,
    { start, end }: Span,
    readonly astNode: AstNode,
    parts: (MovableLeaf | MovableBranch)[],
  ) {
    super(source, start - anchor.offset, end - start);
    this.parts = parts.length === 1 ? parts[0] : parts;
    for (const part of parts) part.container = this;
  }

  get content(): CstNode[] {
    return Array.isArray(this.parts) ? this.parts : [this.parts];
  }
}

/** It spans the whole text, and holds the statements. */
export class MovableRoot implements RootCstNode {
  readonly hidden = false;
  readonly offset = 0;
  readonly root = this;
  readonly content: CstNode[] = [];
  readonly fullText: string;
  readonly text: string;
  readonly length: number;
  readonly end: number;

  constructor(
    readonly lines: Lines,
    readonly astNode: AstNode,
  ) {
    this.fullText = this.text = lines.text;
    this.length = this.end = lines.text.length;
  }

  get range(): CstNode['range'] {
    return this.lines.rangeOf({ start: 0, end: this.end });
  }
}
