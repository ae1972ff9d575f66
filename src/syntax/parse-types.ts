import { PRIMITIVE_NAMES } from "#runtime";
import type { NamedTypeNode, TypeNode } from "./ast";
import { SyntaxFault } from "./diagnostic";
import type { Parser } from "./parser";

const TYPE_WORDS = new Set<string>([...PRIMITIVE_NAMES.filter((name) => name !== "undef" && name !== "void"), "mutable"]);

/** Whether the token at `distance` starts a type, where an expression could start instead. */
export function startsType(parser: Parser, distance: number): boolean {
  const { kind, text } = parser.peek(distance);
  if (kind !== "name" || parser.at("->", distance + 1) || parser.at("=>", distance + 1)) return false;
  return TYPE_WORDS.has(text) || /^[A-Z]/.test(text);
}

export function parseBasicType(parser: Parser): NamedTypeNode {
  const name = parser.name("a type");
  return { kind: "named", name, dimension: 0, start: name.start, end: name.end };
}

/** A basic type or an array type: the types that objects have at run time. */
export function parseRuntimeType(parser: Parser): NamedTypeNode {
  const type = parseBasicType(parser);
  if (parser.accept("...")) {
    type.varargs = true;
    type.dimension++;
  }
  while (parser.at("[") && parser.at("]", 1)) {
    parser.next();
    parser.next();
    type.dimension++;
  }
  type.end = parser.lastEnd;
  return type;
}

function parseMemberType(parser: Parser): NamedTypeNode {
  const { start } = parser.peek();
  const mutable = parser.accept("mutable");
  if (mutable && parser.at("mutable")) throw new SyntaxFault(parser.peek(), "mutable is given twice");
  const type = parseRuntimeType(parser);
  if (type.dimension === 0 && parser.accept("*")) type.ref = true;
  else if (type.dimension === 0 && parser.accept("of")) type.of = parseType(parser);
  return { ...type, mutable, start, end: parser.lastEnd };
}

export function parseType(parser: Parser): TypeNode {
  parser.deepen(parser.peek());
  const members = [parseMemberType(parser)];
  while (parser.accept("|")) members.push(parseMemberType(parser));
  parser.nesting--;
  return members.length === 1 ? members[0] : { kind: "union", members, start: members[0].start, end: parser.lastEnd };
}
