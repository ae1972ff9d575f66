// Operators, by precedence climbing. A chain of left-associative operators is a loop, so its length is not limited.
import { type BinaryOperator, type Expr, type TypeTest, type UnaryOperator, WORD_OPERATORS } from "./ast";
import { SyntaxFault } from "./diagnostic";
import { parseArguments, parseNumber, parsePrimary, startsOperand } from "./parse-primaries";
import { parseRuntimeType, parseType, startsType } from "./parse-types";
import type { Parser } from "./parser";

const ASSIGNMENT = 1;
const CONDITIONAL = 2;
const EQUALITY = 7;
const RELATION = 8;
const UNARY = 12;

const LEVELS: string[][] = [
  ["=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>=", ">>>=", ".=", "//="],
  ["?"],
  ["||", "//"],
  ["&&"],
  ["|", "^"],
  ["&"],
  ["==", "!=", "eq", "ne"],
  ["<", "<=", ">", ">=", "<=>", "lt", "le", "gt", "ge", "cmp", "isa", "isa_error", "is_type", "is_error", "is_compile_type", "can"],
  ["<<", ">>", ">>>"],
  ["+", "-", "."],
  ["*", "/", "%", "div_uint", "div_ulong", "mod_uint", "mod_ulong"],
];

const PRECEDENCE = new Map(LEVELS.flatMap((operators, index) => operators.map((operator) => [operator, index + 1] as const)));
const PREFIX_OPERATORS = new Set<string>(["+", "-", "~", "!", "\\", ...WORD_OPERATORS]);

function precedenceAhead(parser: Parser): number {
  const { kind, text } = parser.peek();
  return kind === "symbol" || kind === "name" ? (PRECEDENCE.get(text) ?? 0) : 0;
}

export function parseExpression(parser: Parser, lowest: number = ASSIGNMENT): Expr {
  const { nesting } = parser;
  parser.deepen(parser.peek());
  let left = parseUnary(parser);
  for (let precedence = precedenceAhead(parser); precedence >= lowest; ) {
    left = parseInfix(parser, left, precedence);
    const next = precedenceAhead(parser);
    if (next === precedence && (precedence === EQUALITY || precedence === RELATION)) {
      throw new SyntaxFault(parser.peek(), "comparisons cannot be chained", "join two comparisons with &&, or add parentheses");
    }
    precedence = next;
  }
  parser.nesting = nesting;
  return left;
}

function parseInfix(parser: Parser, left: Expr, precedence: number): Expr {
  const operator = parser.next();
  const { start } = left;
  const { text } = operator;
  if (precedence === ASSIGNMENT) {
    const value = parseExpression(parser, ASSIGNMENT);
    const binary = text === "=" ? undefined : (text.slice(0, -1) as BinaryOperator);
    return { kind: "assign", operator: binary, target: left, value, start, end: value.end };
  }
  if (precedence === CONDITIONAL) {
    const whenTrue = parseExpression(parser);
    parser.expect(":", "after the first choice of ?");
    const whenFalse = parseExpression(parser, CONDITIONAL);
    return { kind: "conditional", condition: left, whenTrue, whenFalse, start, end: whenFalse.end };
  }
  if (text === "can") {
    const method = parser.peek().kind === "string" ? parser.next() : parser.name("a method name");
    return { kind: "can", operand: left, method, start, end: method.end };
  }
  if (text.startsWith("is")) {
    const type = text === "is_compile_type" ? parseType(parser) : parseRuntimeType(parser);
    return { kind: "typeTest", test: text as TypeTest, operand: left, type, start, end: type.end };
  }
  const right = parseExpression(parser, precedence + 1);
  return { kind: "binary", operator: text as BinaryOperator, operatorSpan: operator, left, right, start, end: right.end };
}

function parseOperand(parser: Parser): Expr {
  return parseExpression(parser, UNARY);
}

/** What follows `@`. */
export function parseCounted(parser: Parser): Expr {
  if (!parser.accept("{")) return parseOperand(parser);
  const operand = parseExpression(parser);
  parser.expect("}");
  return operand;
}

function parseUnary(parser: Parser): Expr {
  const { kind, text, start, end } = parser.peek();
  if ((kind !== "symbol" && kind !== "name") || (kind === "name" && parser.at("=>", 1))) return parsePostfix(parser, parsePrimary(parser));
  if (text === "-" && parser.peek(1).start === end && parser.peek(1).kind === "number" && parser.peek(1).number?.type !== "byte") {
    parser.next();
    return parsePostfix(parser, parseNumber(parser, start));
  }
  if (PREFIX_OPERATORS.has(text)) {
    parser.next();
    const operand = parseOperand(parser);
    return { kind: "unary", operator: text as UnaryOperator, operand, start, end: operand.end };
  }
  if (text === "@" || text === "scalar") {
    parser.accept("scalar");
    parser.expect("@", "after scalar");
    if (parser.peek().kind === "name" && !parser.at("->", 1) && !startsOperand(parser)) {
      throw new SyntaxFault({ start, end: parser.peek().end }, "there are no @ variables", "an array is held in a $ variable, and @$array is its length");
    }
    return { kind: "unary", operator: "@", operand: parseCounted(parser), start, end: parser.lastEnd };
  }
  if (text === "++" || text === "--") {
    parser.next();
    const target = parseOperand(parser);
    return { kind: "increment", operator: text[0] as "+" | "-", prefix: true, target, start, end: target.end };
  }
  if (text === "caller") {
    parser.next();
    if (!startsOperand(parser)) return parsePostfix(parser, { kind: "caller", start, end });
    return { kind: "caller", level: parseOperand(parser), start, end: parser.lastEnd };
  }
  if (text === "(" && startsType(parser, 1)) {
    parser.next();
    const type = parseType(parser);
    parser.expect(")", "after the type of a cast");
    const operand = parseOperand(parser);
    return { kind: "cast", type, operand, start, end: operand.end };
  }
  return parsePostfix(parser, parsePrimary(parser));
}

function parsePostfix(parser: Parser, primary: Expr): Expr {
  let left = primary;
  // Only a subscript can be followed by another without an arrow.
  let subscripted = false;
  for (;;) {
    const { kind, text, end } = parser.peek();
    if (kind !== "symbol") return left;
    if (text === "++" || text === "--") {
      parser.next();
      return { kind: "increment", operator: text[0] as "+" | "-", prefix: false, target: left, start: left.start, end };
    }
    if (text === "->") parser.next();
    else if (!subscripted || (text !== "[" && text !== "{")) return left;
    parser.deepen(parser.peek());
    subscripted = parser.at("[") || parser.at("{");
    left = subscripted ? parseSubscript(parser, left) : parseAfterArrow(parser, left);
  }
}

function parseSubscript(parser: Parser, left: Expr): Expr {
  const { start } = left;
  if (parser.next().text === "[") {
    const index = parseExpression(parser);
    return { kind: "element", array: left, index, start, end: parser.expect("]").end };
  }
  if (parser.peek().kind === "name" && !parser.peek().text.startsWith("__") && parser.at("}", 1)) {
    return { kind: "field", object: left, name: parser.next(), start, end: parser.next().end };
  }
  const key = parseExpression(parser);
  return { kind: "hashValue", hash: left, key, start, end: parser.expect("}").end };
}

function parseAfterArrow(parser: Parser, left: Expr): Expr {
  const { start } = left;
  if (parser.at("(") && startsType(parser, 1)) {
    parser.next();
    const type = parseType(parser);
    return { kind: "cast", type, operand: left, start, end: parser.expect(")", "after the type of a cast").end };
  }
  const method = parser.at("(") ? { ...parser.peek(), text: "" } : parser.name('a method name, "[", "{" or "(" after ->');
  return { kind: "instanceCall", invocant: left, method, args: parseArguments(parser), start, end: parser.lastEnd };
}
