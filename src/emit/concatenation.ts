// The shape of a chain of `+` on text, which decides how many pieces V8 has to keep and to copy.
import * as es from "./es";
import type { FunctionScope } from "./function-scope";

/** A longer literal is not worth a thousand copies. */
const LONGEST_JOINED_LITERAL = 24;
/** Calls nest, where `+` does not. */
const MOST_JOINED_PIECES = 64;

export function literalText(node: es.Expression | undefined): string | undefined {
  return node?.type === "Literal" && typeof node.value === "string" ? node.value : undefined;
}

export function joined(left: es.Expression, right: es.Expression): es.Expression {
  if (literalText(left) === "" || literalText(right) === "") return literalText(left) === "" ? right : left;
  // From the left, since V8 would copy a short right side into a string of its own, only to copy it again later.
  const isChain = right.type === "BinaryExpression" && (left.type === "CallExpression" || left.type === "Identifier");
  return isChain ? es.binary(joined(left, right.left as es.Expression), "+", right.right) : es.binary(left, "+", right);
}

export function formattedInt(node: es.Expression): es.Expression | undefined {
  return node.type === "CallExpression" && node.callee.type === "Identifier" && node.callee.name === "formatInt" ? (node.arguments[0] as es.Expression) : undefined;
}

function shortLiteral(node: es.Expression | undefined): string {
  const text = literalText(node) ?? "";
  return text.length <= LONGEST_JOINED_LITERAL ? text : "";
}

/** Gives each int that has a literal beside it to an `intJoiner`. `chain` must be complete. */
export function withIntJoiners(fn: FunctionScope, chain: es.Expression): es.Expression {
  // Last first, so that the next one is on top.
  const pieces: es.Expression[] = [];
  let rest = chain;
  for (; rest.type === "BinaryExpression"; rest = rest.left as es.Expression) pieces.push(rest.right);
  pieces.push(rest);
  if (pieces.length > MOST_JOINED_PIECES) return chain;
  let result: es.Expression | undefined;
  for (let piece = pieces.pop(); piece; piece = pieces.pop()) {
    const before = pieces.length > 0 && formattedInt(pieces[pieces.length - 1]) ? shortLiteral(piece) : "";
    if (before) piece = pieces.pop() as es.Expression;
    const value = formattedInt(piece);
    const after = value ? shortLiteral(pieces.at(-1)) : "";
    if (after) pieces.pop();
    if (value && (before || after)) result = es.call(fn.located(fn.unit.intJoiner(before, after)), [result ?? es.string(""), value]);
    else result = result ? es.binary(result, "+", piece) : piece;
  }
  return result as es.Expression;
}
