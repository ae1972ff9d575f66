// Turns source text into tokens, on demand. Comments, POD and directives are handled here.
import { decodeUtf8 } from "#runtime";
import { SyntaxFault } from "./diagnostic";
import { scanNumber } from "./number-literals";
import { helpForWord } from "./slips";
import type { SourceFile } from "./source";
import { scanCharacter, scanHereDocument, scanQuoted, scanString } from "./string-literals";
import { type Token, token } from "./tokens";

const NAME = /\w+(?:::\w*)*/y;
const VARIABLE = /\$(?:\{(\w+(?:::\w*)*)(\}?)|(\w+(?:::\w*)*|\^MONITOR))/y;
const SYMBOL = />>>=|<=>|>>>|<<=|>>=|\/\/=|\.\.\.|->|=>|\+\+|--|&&|\|\||\/\/|<<|>>|\$@|[-+*/%&|^.<>=!]=|[-+*/%&|^.<>=!~?:;,@$\\()[\]{}]/y;
const SPECIAL_NAMES = new Set(["__PACKAGE__", "__FILE__", "__LINE__"]);

function isWordStart(code: number): boolean {
  return (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || code === 95;
}

export class Lexer {
  readonly libDirectories: string[] = [];
  private readonly source: SourceFile;
  private readonly text: string;
  private at: number;
  /** The rest of the tokens that one literal gave, last first. */
  private pending: Token[] = [];

  constructor(source: SourceFile, start = 0) {
    this.source = source;
    this.text = source.text;
    this.at = start;
  }

  skipTo(offset: number): void {
    this.at = offset;
  }

  next(): Token {
    if (this.pending.length > 0) return this.pending.pop() as Token;
    this.skipTrivia();
    const start = this.at;
    try {
      return this.scan(start);
    } catch (fault) {
      if (fault instanceof SyntaxFault) this.at = Math.max(fault.span.end, start + 1);
      throw fault;
    }
  }

  private scan(start: number): Token {
    const { text } = this;
    if (start >= text.length) return token("end", "", start, start);
    const code = text.charCodeAt(start);
    if (code === 113 && text[start + 1] === "'") return this.take(scanQuoted(text, start));
    if (isWordStart(code)) return this.scanName(start);
    if (code >= 48 && code <= 57) return this.take(scanNumber(text, start));
    if (code === 39) return this.take(scanCharacter(text, start));
    if (code === 34) {
      const tokens = scanString(text, start);
      return this.takeAll(tokens, tokens[tokens.length - 1].end);
    }
    if (code === 60 && /^<<'(?!(?:.|\\.[^']*)'(?!;\n))/.test(text.slice(start, start + 12))) return this.takeAll(...scanHereDocument(text, start));
    return (code === 36 && this.scanVariable(start)) || this.scanSymbol(start);
  }

  private take(scanned: Token): Token {
    this.at = scanned.end;
    return scanned;
  }

  private takeAll(tokens: Token[], end: number): Token {
    this.at = end;
    this.pending = tokens.toReversed();
    return this.next();
  }

  private scanName(start: number): Token {
    NAME.lastIndex = start;
    NAME.test(this.text);
    const name = this.text.slice(start, NAME.lastIndex);
    if (name === "__END__") {
      this.at = this.text.length;
      return token("end", "", start, start + name.length);
    }
    const scanned = token("name", name, start, start + name.length);
    // `$object->Class::(...)` calls the method of that class whose name is empty.
    const namesAnonMethod = name.endsWith("::") && this.text.startsWith("->", start - 2);
    if (!SPECIAL_NAMES.has(name)) checkName(scanned, namesAnonMethod ? name.slice(0, -2) : name);
    return this.take(scanned);
  }

  private scanVariable(start: number): Token | undefined {
    if (this.text.startsWith("${@}", start)) return this.take(token("symbol", "$@", start, start + 4));
    VARIABLE.lastIndex = start;
    const match = VARIABLE.exec(this.text);
    if (!match) return undefined;
    const name = match[1] ?? match[3];
    const scanned = token("variable", `$${name}`, start, VARIABLE.lastIndex);
    if (match[2] === "") throw new SyntaxFault(scanned, "expected } after the variable name");
    if (/^\d/.test(name)) throw new SyntaxFault(scanned, "a variable name cannot start with a digit");
    checkName(scanned, name);
    return this.take(scanned);
  }

  private scanSymbol(start: number): Token {
    SYMBOL.lastIndex = start;
    if (SYMBOL.test(this.text)) return this.take(token("symbol", this.text.slice(start, SYMBOL.lastIndex), start, SYMBOL.lastIndex));
    const [bytes] = /^[^][\x80-\xbf]*/.exec(this.text.slice(start, start + 4)) as RegExpExecArray;
    const character = decodeUtf8(bytes);
    const code = (character.codePointAt(0) as number).toString(16).toUpperCase().padStart(4, "0");
    throw new SyntaxFault({ start, end: start + bytes.length }, `the character "${character}" (U+${code}) can only stand in a string or a comment`);
  }

  private skipTrivia(): void {
    const { text } = this;
    for (;;) {
      const code = text.charCodeAt(this.at);
      if (code === 32 || code === 10 || code === 9 || code === 12) this.at++;
      else if (code === 35) this.skipComment();
      else if (code === 61 && this.atLineStart(this.at) && /[a-zA-Z]/.test(text[this.at + 1] ?? "")) this.skipPod();
      else return;
    }
  }

  private atLineStart(offset: number): boolean {
    return offset === 0 || this.text[offset - 1] === "\n";
  }

  private skipPod(): void {
    const cut = /^=cut$/gm;
    cut.lastIndex = this.at + 1;
    this.at = cut.test(this.text) ? cut.lastIndex : this.text.length;
  }

  private skipComment(): void {
    const start = this.at;
    const newline = this.text.indexOf("\n", start);
    this.at = newline < 0 ? this.text.length : newline;
    if (this.text[start + 1] === " ") return;
    const directive = /^#(line|file|lib) +(.*?) *$/s.exec(this.text.slice(start, this.at));
    if (directive) this.readDirective(directive[1], directive[2], start);
  }

  private readDirective(name: string, operand: string, start: number): void {
    const fault = (message: string): SyntaxFault =>
      new SyntaxFault({ start, end: this.at }, message, `if this is a comment, put a space after the #`);
    if (!this.atLineStart(start)) throw fault(`a #${name} directive must start its line`);
    if (name === "line") {
      const line = /^\d+$/.test(operand) ? Number(operand) : 0;
      if (line < 1 || line >= 2 ** 31) throw fault("a #line directive needs a line number from 1 to 2147483647");
      this.source.renumberings.push({ offset: this.at + 1, line });
      return;
    }
    const path = /^"([^"]+)"$/.exec(operand)?.[1];
    if (path === undefined) throw fault(`a #${name} directive needs a path in double quotes, and nothing after it`);
    if (name === "lib") this.libDirectories.push(path);
    else if (/^(?:#![^\n]*\n)?$/.test(this.text.slice(0, start))) this.source.name = decodeUtf8(path);
    else throw fault("a #file directive must be the first line, or follow the #! line");
  }
}

function checkName(scanned: Token, name: string): void {
  if (name.includes("__")) throw new SyntaxFault(scanned, `the name "${name}" contains __, which no name may`, helpForWord(name));
  if (name.endsWith("::") || name.includes("::::")) throw new SyntaxFault(scanned, `the name "${name}" needs a word after each ::`);
}
