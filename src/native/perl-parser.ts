// Parses the part of Perl that config files are written in. Anything else is an error that names its line.

/** A config cannot be read, or a class cannot be built. The message says what to do. */
export class BuildError extends Error {}

export type Node = { at: number } & (
  | { kind: "constant"; value: string | undefined }
  | { kind: "variable"; name: string; declares: boolean }
  | { kind: "entry"; hash: Node; key: Node }
  | { kind: "list" | "array" | "hash" | "join" | "block"; items: Node[] }
  | { kind: "elements"; array: Node }
  | { kind: "pattern"; pattern: RegExp }
  | { kind: "call"; name: string; args: Node[] }
  | { kind: "method"; invocant: Node; name: string; args: Node[] }
  | { kind: "binary"; operator: string; left: Node; right: Node }
  | { kind: "if"; test: Node; yes: Node; no?: Node }
  | { kind: "for"; name: string; items: Node; body: Node }
);

export interface PerlSource {
  file: string;
  text: string;
}

export function errorAt({ file, text }: PerlSource, at: number, message: string): BuildError {
  const line = text.slice(0, at).split("\n").length;
  return new BuildError(`${file}:${line}: ${message}\n${String(line).padStart(5)} | ${text.split("\n")[line - 1].trimEnd()}`);
}

const BLANKS = /(?:\s|#.*|(?<=^|\n)=[a-z][^]*?(?:\n=cut.*|$)|__END__[^]*)*/y;
const NAME = /[A-Za-z_]\w*(?:::\w+)*/y;
const VARIABLE = /\$\^O|[$@][A-Za-z_]\w*(?:::\w+)*/y;
const CLOSERS: Record<string, string> = { "(": ")", "[": "]", "{": "}", "<": ">" };
const ESCAPES: Record<string, string> = { n: "\n", t: "\t" };

/** From the loosest to the tightest, after assignment and `?:`. */
const OPERATORS = [/\|\||\/\//y, /&&/y, /==|!=|eq\b|ne\b/y, /\.(?![.=])/y, /[=!]~/y];

/** Without parentheses, these take one operand, and these a list. */
const UNARY_FUNCTIONS = /^(?:defined|exists|lc|(?:[\w:]+::)?(?:dirname|basename|abs_path|is_utf8))$/;
const LIST_FUNCTIONS = /^(?:die|warn|confess|croak|push|unshift|join|split)$/;

class Parser {
  private readonly source: PerlSource;
  private at = 0;

  constructor(source: PerlSource) {
    this.source = source;
  }

  file(): Node {
    const items = this.statements();
    if (this.at < this.source.text.length) this.refuse();
    return { kind: "block", at: 0, items };
  }

  private statements(): Node[] {
    const items: Node[] = [];
    while (!this.sees(/\}|$/y)) if (!this.take(/;|(?:use|no)\s[^;]*;/y)) items.push(this.statement());
    return items;
  }

  private block(): Node {
    this.expect(/\{/y);
    const node: Node = { kind: "block", at: this.at, items: this.statements() };
    this.expect(/\}/y);
    return node;
  }

  private statement(): Node {
    const { at } = this;
    if (this.sees(/\{/y)) return this.block();
    const keyword = this.take(/(?:if|unless|for|foreach)\b/y);
    if (keyword === "if" || keyword === "unless") return this.conditional(keyword);
    if (keyword) return { kind: "for", at, name: this.take(/my\b/y) ? this.expect(VARIABLE) : "$_", items: this.primary(), body: this.block() };
    let node = this.loose();
    const modifier = this.take(/(?:if|unless|for|foreach)\b/y);
    if (modifier === "if" || modifier === "unless") node = { kind: "if", at, test: this.test(modifier, this.loose()), yes: node };
    else if (modifier) node = { kind: "for", at, name: "$_", items: { kind: "list", at, items: this.list() }, body: node };
    if (!this.sees(/[;}]|$/y)) this.refuse();
    return node;
  }

  private test(keyword: string, operand: Node): Node {
    return keyword === "unless" ? { kind: "call", at: operand.at, name: "!", args: [operand] } : operand;
  }

  private conditional(keyword: string): Node {
    const { at } = this;
    const test = this.test(keyword, this.primary());
    const yes = this.block();
    return { kind: "if", at, test, yes, no: this.take(/elsif\b/y) ? this.conditional("if") : this.take(/else\b/y) ? this.block() : undefined };
  }

  /** `or`, `and` and `not`. */
  private loose(word: "or" | "and" = "or"): Node {
    const operand = (): Node => (word === "or" ? this.loose("and") : this.test(this.take(/not\b/y) ? "unless" : "if", this.assignment()));
    let left = operand();
    while (this.take(word === "or" ? /or\b/y : /and\b/y)) {
      left = { kind: "binary", at: left.at, operator: word === "or" ? "||" : "&&", left, right: operand() };
    }
    return left;
  }

  private list(item = (): Node => this.assignment()): Node[] {
    const items: Node[] = [];
    while (!this.sees(/[;)\]}]|$|(?:if|unless|or|and)\b(?!\s*=>)/y)) {
      items.push(item());
      if (!this.take(/,|=>/y)) break;
    }
    return items;
  }

  private listUntil(closer: RegExp): Node[] {
    const items = this.list(() => this.loose());
    this.expect(closer);
    return items;
  }

  private assignment(): Node {
    const left = this.binary(0);
    const { at } = left;
    if (this.take(/=(?![=~>])/y)) return { kind: "binary", at, operator: "=", left, right: this.assignment() };
    if (!this.take(/\?/y)) return left;
    const yes = this.assignment();
    this.expect(/:/y);
    return { kind: "if", at, test: left, yes, no: this.assignment() };
  }

  private binary(level: number): Node {
    if (level === OPERATORS.length) return this.postfix();
    let left = this.binary(level + 1);
    for (let operator; (operator = this.take(OPERATORS[level])); ) {
      left = { kind: "binary", at: left.at, operator, left, right: this.binary(level + 1) };
    }
    return left;
  }

  private postfix(): Node {
    let node = this.primary();
    while (this.take(/->/y)) {
      const { at } = this;
      if (this.sees(/\{/y)) node = this.entry(node);
      else node = { kind: "method", at, invocant: node, name: this.expect(NAME), args: this.take(/\(/y) ? this.listUntil(/\)/y) : [] };
    }
    return node;
  }

  private entry(hash: Node): Node {
    this.expect(/\{/y);
    const { at } = this;
    const word = this.take(/\w+(?=\s*\})/y);
    const key: Node = word ? { kind: "constant", at, value: word } : this.assignment();
    this.expect(/\}/y);
    return { kind: "entry", at, hash, key };
  }

  private primary(): Node {
    this.skipBlanks();
    const { at } = this;
    const prefix = this.take(/!|-[def]\b/y);
    if (prefix) return { kind: "call", at, name: prefix, args: [this.postfix()] };
    if (this.take(/\(/y)) return { kind: "list", at, items: this.listUntil(/\)/y) };
    if (this.take(/\[/y)) return { kind: "array", at, items: this.listUntil(/\]/y) };
    if (this.take(/\{/y)) return { kind: "hash", at, items: this.listUntil(/\}/y) };
    if (this.take(/\\(?=@)/y)) return { kind: "array", at, items: [this.primary()] };
    if (this.take(/@(?=[{$])/y)) return { kind: "elements", at, array: this.sees(/\{/y) ? this.block() : this.primary() };
    const literal = this.take(/\d+(?:\.\d+)?|\w+(?=\s*=>)/y);
    if (literal) return { kind: "constant", at, value: literal };
    if (this.sees(/["'/]|(?:q[qwr]?|m)\s*[^\w\s]/y)) return this.quoted();
    const declares = this.take(/(?:my|our)\b/y) !== undefined;
    const name = this.take(VARIABLE);
    if (name === undefined) return declares ? this.refuse() : this.word();
    const isEntry = name.startsWith("$") && this.source.text[this.at] === "{";
    return isEntry ? this.entry({ kind: "variable", at, name: `%${name.slice(1)}`, declares }) : { kind: "variable", at, name, declares };
  }

  private word(): Node {
    const { at } = this;
    const name = this.expect(NAME);
    if (name === "undef" || name === "__FILE__") return { kind: "constant", at, value: name === "undef" ? undefined : this.source.file };
    if (this.sees(/->/y)) return { kind: "constant", at, value: name };
    if (this.take(/\(/y)) return { kind: "call", at, name, args: this.listUntil(/\)/y) };
    if (UNARY_FUNCTIONS.test(name)) return { kind: "call", at, name, args: [this.binary(3)] };
    if (LIST_FUNCTIONS.test(name)) return { kind: "call", at, name, args: this.list() };
    this.at = at;
    return this.refuse();
  }

  private quoted(): Node {
    const { at } = this;
    const operator = this.take(/q[qwr]?|m/y) ?? { "'": "q", '"': "qq", "/": "m" }[this.source.text[at]];
    const opener = this.expect(/\S/y);
    const closer = CLOSERS[opener] ?? opener;
    const body = this.delimited(opener, closer);
    if (operator === "qq") return this.interpolate(body, at);
    if (operator === "qw") return { kind: "list", at, items: (body.match(/\S+/g) ?? []).map((value) => ({ kind: "constant", at, value })) };
    if (operator === "q") {
      return { kind: "constant", at, value: body.replace(/\\(.)/g, (all, char) => (`\\${opener}${closer}`.includes(char) ? char : all)) };
    }
    if (/\$\w|\\[AzZQ]/.test(body)) throw errorAt(this.source, at, `the pattern /${body}/ must do without variables, \\A, \\z and \\Q`);
    try {
      return { kind: "pattern", at, pattern: new RegExp(body, this.take(/[ims]+\b/y)) };
    } catch {
      throw errorAt(this.source, at, `cannot read the pattern /${body}/`);
    }
  }

  private delimited(opener: string, closer: string): string {
    const { text } = this.source;
    const start = this.at;
    for (let depth = 1; this.at < text.length; this.at++) {
      const char = text[this.at];
      if (char === "\\") this.at++;
      else if (char === closer && --depth === 0) return text.slice(start, this.at++);
      else if (char === opener) depth++;
    }
    throw errorAt(this.source, start, `this string has no closing ${closer}`);
  }

  private interpolate(body: string, at: number): Node {
    const variable = (name: string): Node => ({ kind: "variable", at, name, declares: false });
    const parts = body.matchAll(/\\([^])|\$(\w+)\{['"]?(\w+)['"]?\}|\$\{(\w+)\}|(\$\^O|[$@]\w+(?:::\w+)*)(->[[{]|\[)?|(@\{|\$\$)|[^]/g);
    const items = Array.from(parts, ([all, escaped, hash, key, braced, name, subscript, dereference]): Node => {
      if (subscript || dereference) throw errorAt(this.source, at, `cannot read ${all} inside a string; join the parts with "."`);
      if (hash) return { kind: "entry", at, hash: variable(`%${hash}`), key: { kind: "constant", at, value: key } };
      if (braced || name) return variable(name ?? `$${braced}`);
      return { kind: "constant", at, value: escaped ? (ESCAPES[escaped] ?? escaped) : all };
    });
    return { kind: "join", at, items };
  }

  private skipBlanks(): void {
    BLANKS.lastIndex = this.at;
    BLANKS.test(this.source.text);
    this.at = BLANKS.lastIndex;
  }

  private peek(pattern: RegExp): string | undefined {
    this.skipBlanks();
    pattern.lastIndex = this.at;
    return pattern.exec(this.source.text)?.[0];
  }

  private sees(pattern: RegExp): boolean {
    return this.peek(pattern) !== undefined;
  }

  private take(pattern: RegExp): string | undefined {
    const text = this.peek(pattern);
    this.at += text?.length ?? 0;
    return text;
  }

  private expect(pattern: RegExp): string {
    return this.take(pattern) ?? this.refuse();
  }

  private refuse(): never {
    const found = this.peek(/\w+|\S/y);
    const message = found === undefined
      ? "the file ends in the middle of a statement"
      : `"${found}" is outside the part of Perl that a config may use`;
    throw errorAt(this.source, Math.min(this.at, this.source.text.trimEnd().length), message);
  }
}

export function parsePerl(source: PerlSource): Node {
  return new Parser(source).file();
}
