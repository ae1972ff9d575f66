// The parser's state: a window of tokens, the errors so far, and recovery after an error.
import type { ClassDecl, Name } from "./ast";
import { type Diagnostic, diagnosticAt, SyntaxFault } from "./diagnostic";
import { Lexer } from "./lexer";
import { helpForSlip } from "./slips";
import type { SourceFile, Span } from "./source";
import type { Token } from "./tokens";

/** How deeply blocks and operators may nest. Every later pass recurses as deeply, and so does V8's parser. */
export const MOST_NESTING = 256;

const MOST_ERRORS = 20;

function describe(token: Token): string {
  if (token.kind === "end") return "the end of the file";
  if (token.kind === "string") return "a string";
  return token.kind === "number" ? token.text : `"${token.text}"`;
}

export class Parser {
  readonly source: SourceFile;
  readonly lexer: Lexer;
  readonly diagnostics: Diagnostic[] = [];
  readonly uses: ClassDecl["uses"] = [];
  /** Where the last token taken ends. */
  lastEnd: number;
  nesting = 0;
  private readonly ahead: Token[] = [];
  /** How many braces are open. */
  private braces = 0;

  constructor(source: SourceFile, start = 0) {
    this.source = source;
    this.lexer = new Lexer(source, start);
    this.lastEnd = start;
  }

  peek(distance = 0): Token {
    while (this.ahead.length <= distance) this.ahead.push(this.lexer.next());
    return this.ahead[distance];
  }

  next(): Token {
    const token = this.ahead.shift() ?? this.lexer.next();
    this.lastEnd = token.end;
    if (token.kind === "symbol" && token.text === "{") this.braces++;
    else if (token.kind === "symbol" && token.text === "}") this.braces--;
    return token;
  }

  /** Goes on at `offset` without reading what lies before it. */
  skipTo(offset: number): void {
    this.ahead.length = 0;
    this.lexer.skipTo((this.lastEnd = offset));
  }

  /** Whether a coming token is this symbol or word. */
  at(text: string, distance = 0): boolean {
    const token = this.peek(distance);
    return token.text === text && token.kind !== "string";
  }

  accept(text: string): boolean {
    if (!this.at(text)) return false;
    this.next();
    return true;
  }

  expect(text: string, context = ""): Token {
    if (this.at(text)) return this.next();
    throw this.unexpected(`"${text}"${context && ` ${context}`}`);
  }

  /** A missing semicolon is reported where it belongs, not at whatever starts the next line. */
  expectSemicolon(): void {
    if (this.accept(";")) return;
    const found = this.peek();
    if (!this.source.text.slice(this.lastEnd, found.start).includes("\n") || helpForSlip(this)) throw this.unexpected('";"');
    this.report(new SyntaxFault({ start: this.lastEnd, end: this.lastEnd }, `expected ";" here, but found ${describe(found)} on a later line`));
  }

  name(what: string): Name {
    if (this.peek().kind === "name") return this.next();
    throw this.unexpected(what);
  }

  variable(): Name {
    if (this.peek().kind === "variable") return this.next();
    throw this.unexpected("a variable");
  }

  /** Items separated by commas up to `close`, which is taken too. The last may have a comma. */
  list<T>(close: string, parseItem: () => T): T[] {
    const items: T[] = [];
    while (!this.at(close)) {
      items.push(parseItem());
      if (!this.accept(",") && !this.accept("=>") && !this.at(close)) throw this.unexpected(`"," or "${close}"`);
    }
    this.next();
    return items;
  }

  unexpected(expected: string): SyntaxFault {
    const found = this.peek();
    return new SyntaxFault(found, `expected ${expected}, but found ${describe(found)}`, helpForSlip(this), found.kind === "end");
  }

  /** Goes one level deeper. The caller restores `nesting`. */
  deepen(span: Span): void {
    if (++this.nesting <= MOST_NESTING) return;
    throw new SyntaxFault(span, `this is nested more than ${MOST_NESTING} levels deep`, "move a part of it into a variable or a method", true);
  }

  report(fault: SyntaxFault): void {
    this.diagnostics.push(diagnosticAt(this.source, fault.span, fault.message, fault.notes));
  }

  /** Parses statements or members until `parseOne` returns false. After an error in one, reports that and moves on to the next. */
  repeat(parseOne: () => boolean): void {
    const { braces, nesting } = this;
    for (;;) {
      try {
        if (!parseOne()) return;
      } catch (fault) {
        if (!(fault instanceof SyntaxFault) || fault.fatal || this.diagnostics.length >= MOST_ERRORS) throw fault;
        this.report(fault);
        this.nesting = nesting;
        this.skipRest(braces);
      }
    }
  }

  private skipRest(braces: number): void {
    for (;;) {
      try {
        if (this.peek().kind === "end") throw new GiveUp();
        if (this.at("}") && this.braces <= braces) return;
        const { kind, text } = this.next();
        if (kind !== "symbol" || this.braces > braces) continue;
        if (text === ";" && !this.insideForHead()) return;
        if (text === "}" && this.peek().kind !== "symbol" && !this.at("else") && !this.at("elsif")) return;
      } catch (fault) {
        if (!(fault instanceof SyntaxFault)) throw fault;
        if (fault.fatal) throw new GiveUp();
      }
    }
  }

  /** The semicolons in the head of a `for` do not end a statement. */
  private insideForHead(): boolean {
    const { start, end } = this.source.lineAround(this.lastEnd);
    return /^\s*for\b.*\{\s*$/.test(this.source.text.slice(start, end));
  }
}

/** Ends parsing after errors that are already reported. */
export class GiveUp {
  readonly reported = true;
}
