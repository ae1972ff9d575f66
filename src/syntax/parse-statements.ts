import type { Block, Branch, Command, Expr, Statement, StatementOf } from "./ast";
import { SyntaxFault } from "./diagnostic";
import { parseCounted, parseExpression } from "./parse-expressions";
import { parseMy } from "./parse-primaries";
import { parseBasicType, parseType, startsType } from "./parse-types";
import type { Parser } from "./parser";

/** How many operands each command takes, at least and at most. */
const COMMANDS = new Map<string, [number, number]>(Object.entries({
  print: [1, 1], say: [1, 1], warn: [0, 1], diag: [0, 1], warn_level: [2, 2], diag_level: [2, 2], weaken: [1, 1], unweaken: [1, 1],
  delete: [1, 1], make_read_only: [1, 1], make_fixed_length: [1, 1], enable_options: [1, 1], disable_options: [1, 1],
  set_length: [2, 2], set_capacity: [2, 2], break_point: [0, 0],
} satisfies Record<Command, [number, number]>));

const MEMBER_WORDS = new Set(["has", "our", "enum", "INIT", "END", "alias", "allow", "interface", "version", "class"]);

/** Statements up to a `}` or the end of the file, neither of which is taken. */
export function parseStatements(parser: Parser): Statement[] {
  const statements: Statement[] = [];
  parser.repeat(() => {
    if (parser.at("}") || parser.peek().kind === "end") return false;
    const statement = parseStatement(parser);
    if (statement) statements.push(statement);
    return true;
  });
  return statements;
}

export function parseBlock(parser: Parser): Block {
  const open = parser.expect("{");
  parser.deepen(open);
  const statements = parseStatements(parser);
  parser.nesting--;
  if (!parser.at("}")) throw new SyntaxFault(open, "this { is never closed", undefined, true);
  return { kind: "block", statements, start: open.start, end: parser.next().end };
}

function parseStatement(parser: Parser): Statement | undefined {
  const first = parser.peek();
  if (parser.accept(";")) return undefined;
  if (parser.at("{") && !parser.at("=>", 2) && !parser.at(",", 2) && !(parser.at("}", 1) && parser.at("->", 2))) return parseBlock(parser);
  switch (first.kind === "name" ? first.text : "") {
    case "if":
    case "unless":
      return parseIf(parser);
    case "while":
      parser.next();
      return { kind: "loop", condition: parseCondition(parser), body: parseBlock(parser), start: first.start, end: first.end };
    case "for":
      return parseFor(parser);
    case "switch":
      return parseSwitch(parser);
    case "eval":
      parser.next();
      return { kind: "eval", body: parseBlock(parser), start: first.start, end: first.end };
    case "case":
    case "default":
      throw new SyntaxFault(first, `${first.text} can only stand directly in a switch`);
    case "else":
    case "elsif":
      throw new SyntaxFault(first, `this ${first.text} does not follow an if block`);
    default: {
      const statement = parseSimpleStatement(parser);
      parser.expectSemicolon();
      return statement;
    }
  }
}

function parseSimpleStatement(parser: Parser): Statement | undefined {
  const first = parser.peek();
  const { start } = first;
  const word = first.kind === "name" ? first.text : "";
  if (COMMANDS.has(word)) return parseCommand(parser);
  if (MEMBER_WORDS.has(word)) {
    throw new SyntaxFault(first, `"${word}" cannot stand among statements`, "a file is either one class { ... } with its members, or only statements");
  }
  switch (word) {
    case "next":
    case "last":
    case "break":
      return { kind: "jump", keyword: word, start, end: parser.next().end };
    case "return":
      parser.next();
      return { kind: "return", value: endsStatement(parser) ? undefined : parseExpression(parser), start, end: parser.lastEnd };
    case "die":
      return parseDie(parser);
    case "use":
      parser.next();
      parser.uses.push({ name: parser.name("a class name"), optional: false });
      if (parser.at("as")) throw new SyntaxFault(parser.peek(), "an alias can only be made directly in a class { ... }");
      return undefined;
    case "copy_fields": {
      parser.next();
      const to = parseExpression(parser);
      parser.expect(",");
      const from = parseExpression(parser);
      parser.expect(",");
      return { kind: "copyFields", to, from, type: parseType(parser), start, end: parser.lastEnd };
    }
    default:
      return { kind: "expression", expression: parseEffect(parser), start, end: parser.lastEnd };
  }
}

/** The reference refuses `$x-1` everywhere. It is a subtraction here, but as a whole statement it can only be a slip. */
function parseEffect(parser: Parser): Expr {
  const expression = parseExpression(parser);
  const { kind } = expression;
  if (kind === "binary" && expression.operator === "-" && expression.right.kind === "number" && expression.right.start === expression.operatorSpan.end) {
    throw new SyntaxFault(expression, "the result of this subtraction is not used", "to subtract in place, write -=");
  }
  return expression;
}

function endsStatement(parser: Parser): boolean {
  return parser.at(";") || parser.at("if") || parser.at("unless");
}

function parseCommand(parser: Parser): Statement {
  const { text, start } = parser.next();
  const command = text as Command;
  const [least, most] = COMMANDS.get(command) as [number, number];
  const toStderr = (command === "print" || command === "say") && parser.accept("STDERR");
  const parenthesized = command === "set_length" || command === "set_capacity";
  if (parenthesized) parser.expect("(");
  const operands: Expr[] = [];
  while (operands.length < most && (operands.length < least || !endsStatement(parser))) {
    if (operands.length > 0) parser.expect(",");
    operands.push(parseExpression(parser));
  }
  if (parenthesized) parser.expect(")");
  if (most === 1 && parser.at(",")) throw new SyntaxFault(parser.peek(), `${command} takes one operand`, "join strings with the . operator");
  return { kind: "command", command, operands, toStderr, start, end: parser.lastEnd };
}

function parseDie(parser: Parser): Statement {
  const { start } = parser.next();
  const errorClass = startsType(parser, 0) ? parseBasicType(parser) : undefined;
  const first = endsStatement(parser) ? undefined : parseExpression(parser);
  if (errorClass || !parser.accept(",")) return { kind: "die", errorClass, message: first, start, end: parser.lastEnd };
  return { kind: "die", errorId: first, message: parseExpression(parser), start, end: parser.lastEnd };
}

function parseCondition(parser: Parser): Expr {
  parser.expect("(");
  const condition = parseExpression(parser);
  parser.expect(")");
  return condition;
}

export function parseIf(parser: Parser): Statement {
  const { text, start, end } = parser.next();
  const parseElse = (): Block | undefined => (parser.accept("else") ? parseBlock(parser) : undefined);
  if (text === "if" && parser.at("(") && parser.at("require", 1)) {
    parser.next();
    parser.next();
    const className = parser.name("a class name");
    parser.expect(")");
    parser.uses.push({ name: className, optional: true });
    return { kind: "ifRequire", className, found: parseBlock(parser), otherwise: parseElse(), start, end };
  }
  const branches: Branch[] = [];
  do branches.push({ condition: parseCondition(parser), negated: text === "unless" && branches.length === 0, body: parseBlock(parser) });
  while (parser.accept("elsif"));
  return { kind: "if", branches, otherwise: parseElse(), start, end };
}

function parseFor(parser: Parser): Statement {
  const { start, end } = parser.next();
  if (parser.at("my")) {
    const variable = parseMy(parser);
    parser.expect("(");
    parser.expect("@", "before the array, as in (@$items) or (@{[1, 2]})");
    const list = parseCounted(parser);
    parser.expect(")");
    return { kind: "foreach", variable, list, body: parseBlock(parser), start, end };
  }
  parser.expect("(", 'or "my"');
  const [init, condition, step] = [";", ";", ")"].map((close) => {
    const part = parser.at(close) ? undefined : parseExpression(parser);
    parser.expect(close);
    return part;
  });
  return { kind: "loop", init, condition, step, body: parseBlock(parser), start, end };
}

function parseSwitch(parser: Parser): Statement {
  const { start, end } = parser.next();
  const subject = parseCondition(parser);
  const cases: StatementOf<"switch">["cases"] = [];
  const parseCase = (value?: Expr): void => {
    parser.expect(":");
    cases.push({ value, body: parser.at("{") ? parseBlock(parser) : undefined });
  };
  parser.expect("{");
  while (parser.accept("case")) parseCase(parseExpression(parser));
  const hasDefault = parser.accept("default");
  if (hasDefault) parseCase();
  if (!parser.accept("}")) throw parser.unexpected(hasDefault ? '"}", since default comes last' : '"case", "default", a { block } or "}"');
  return { kind: "switch", subject, cases, start, end };
}
