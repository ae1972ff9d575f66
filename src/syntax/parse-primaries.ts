// Operands: literals, variables, constructors and class method calls.
import { type Capture, type Expr, type ExprOf, type Keyword, type Statement, WORD_OPERATORS } from "./ast";
import { SyntaxFault } from "./diagnostic";
import { signedValue } from "./number-literals";
import { ATTRIBUTES, parseAttributes, parseMethod } from "./parse-class";
import { parseExpression } from "./parse-expressions";
import { parseIf } from "./parse-statements";
import { parseRuntimeType, parseType } from "./parse-types";
import type { Parser } from "./parser";
import { helpForWord } from "./slips";
import type { NumberLiteral } from "./tokens";

const KEYWORDS = new Set<string>(["undef", "true", "false", "eval_error_id", "args_width", "__PACKAGE__", "__FILE__", "__LINE__"]);
const OPERAND_WORDS = new Set<string>([...KEYWORDS, ...WORD_OPERATORS, "my", "new", "method", "basic_type_id", "scalar", "caller"]);
const OPERAND_SYMBOLS = new Set(["(", "[", "{", "&", "$", "$@", "@", "\\", "!", "~", "+", "-", "++", "--"]);

/** Whether an operand comes next, for operators whose operand may be left out. */
export function startsOperand(parser: Parser): boolean {
  const { kind, text } = parser.peek();
  if (kind === "name") return OPERAND_WORDS.has(text) || /^[A-Z]/.test(text);
  return kind === "symbol" ? OPERAND_SYMBOLS.has(text) : kind !== "end";
}

export function parseArguments(parser: Parser): Expr[] {
  return parser.accept("(") ? parser.list(")", () => parseExpression(parser)) : [];
}

/** `minusAt` is the offset of a minus sign that belongs to the literal. */
export function parseNumber(parser: Parser, minusAt?: number): Expr {
  const token = parser.next();
  const literal = token.number as NumberLiteral;
  const span = { start: minusAt ?? token.start, end: token.end };
  return { kind: "number", type: literal.type, value: signedValue(literal, minusAt !== undefined, span), ...span };
}

export function parsePrimary(parser: Parser): Expr {
  const { kind, text, start, end } = parser.peek();
  switch (kind) {
    case "number":
      return parseNumber(parser);
    case "string":
      parser.next();
      return { kind: "string", text, start, end };
    case "variable":
      parser.next();
      return { kind: "variable", name: text, start, end };
    case "name":
      return parseWord(parser);
    default:
      return parseSymbol(parser);
  }
}

function parseSymbol(parser: Parser): Expr {
  const { text, start, end } = parser.peek();
  const items = (close: string): Expr[] => parser.list(close, () => parseExpression(parser));
  if (text === "[" && (parser.at("has", 1) ? !parser.at("=>", 2) : parser.peek(1).kind === "variable" && parser.at(":", 2))) {
    return parseAnonMethod(parser);
  }
  if (parser.accept("[")) return { kind: "array", items: items("]"), start, end: parser.lastEnd };
  if (parser.accept("{")) return { kind: "options", items: items("}"), start, end: parser.lastEnd };
  if (parser.accept("(")) return parseParenthesized(parser, start);
  if (parser.accept("$@")) return { kind: "keyword", keyword: "$@", start, end };
  if (parser.accept("&")) {
    const method = parser.name("a method name after &");
    return { kind: "classCall", method, args: parseArguments(parser), start, end: parser.lastEnd };
  }
  if (parser.accept("$")) {
    const name = parser.variable();
    return { kind: "unary", operator: "$", operand: { kind: "variable", name: name.text, start: name.start, end: name.end }, start, end: name.end };
  }
  throw parser.unexpected("an expression");
}

function parseParenthesized(parser: Parser, start: number): Expr {
  if (parser.at(")")) throw parser.unexpected("an expression");
  const steps = parser.list(")", (): Statement => {
    if ((parser.at("if") || parser.at("unless")) && parser.at("(", 1)) return parseIf(parser);
    const expression = parseExpression(parser);
    return { kind: "expression", expression, start: expression.start, end: expression.end };
  });
  const last = steps.pop() as Statement;
  if (last.kind !== "expression") throw new SyntaxFault(last, "a sequence must end with a value, not with an if statement");
  if (steps.length === 0) return Object.assign(last.expression, { start, end: parser.lastEnd });
  return { kind: "sequence", steps, value: last.expression, start, end: parser.lastEnd };
}

export function parseMy(parser: Parser): ExprOf<"my"> {
  const { start } = parser.expect("my");
  const name = parser.variable();
  return { kind: "my", name, type: parser.accept(":") ? parseType(parser) : undefined, start, end: parser.lastEnd };
}

function parseWord(parser: Parser): Expr {
  const word = parser.peek();
  const { text, start, end } = word;
  if (parser.at("=>", 1) && !text.startsWith("__")) {
    if (text.includes("::")) throw new SyntaxFault(word, "a name with :: is not quoted by =>", `write "${text}"`);
    parser.next();
    return { kind: "string", text, start, end };
  }
  if (text === "my") return parseMy(parser);
  if (text === "method" || ATTRIBUTES.has(text)) return parseAnonMethod(parser);
  if (KEYWORDS.has(text)) return { kind: "keyword", keyword: parser.next().text as Keyword, start, end };
  if (parser.accept("basic_type_id")) return { kind: "basicTypeId", type: parseType(parser), start, end: parser.lastEnd };
  if (parser.accept("new")) {
    const type = parseRuntimeType(parser);
    if (!parser.accept("[")) return { kind: "new", type, start, end: type.end };
    const length = parseExpression(parser);
    return { kind: "newArray", elementType: type, length, start, end: parser.expect("]").end };
  }
  if (parser.at("->", 1)) {
    const className = parser.next();
    parser.next();
    const method = parser.name("a method name");
    return { kind: "classCall", className, method, args: parseArguments(parser), start, end: parser.lastEnd };
  }
  if (helpForWord(text) || !parser.at("(", 1)) throw parser.unexpected("an expression");
  const help = `call a class method of this class as &${text}(...), and one of another class as Class->${text}(...)`;
  throw new SyntaxFault(word, `"${text}" is not an operator`, help);
}

function parseCapture(parser: Parser): Capture {
  const isVariable = !parser.accept("has");
  const written = isVariable ? parser.variable() : parser.name("a field name");
  parser.expect(":", "and a type");
  const attributes = parseAttributes(parser);
  const type = parseType(parser);
  const value = parser.accept("=") ? parseExpression(parser) : undefined;
  return { name: { ...written, text: written.text.slice(isVariable ? 1 : 0) }, isVariable, attributes, type, value };
}

function parseAnonMethod(parser: Parser): Expr {
  const { start } = parser.peek();
  const captures = parser.accept("[") ? parser.list("]", () => parseCapture(parser)) : [];
  const method = parseMethod(parser, parseAttributes(parser));
  if (method.name.text !== "") throw new SyntaxFault(method.name, "a method with a name can only be declared directly in a class");
  if (!method.body) throw new SyntaxFault(method.name, "an anon method needs a body");
  return { kind: "anonMethod", captures, method, start, end: parser.lastEnd };
}
