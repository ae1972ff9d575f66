// Walking the typed tree.
import type { Expr, Statement } from "./typed";

export type Node = Expr | Statement;

function present(...nodes: (Node | undefined)[]): Node[] {
  return nodes.filter((node) => node !== undefined);
}

/** What a node is made of, in the order that it first runs. Only an expression has a `type`. */
export function childrenOf(node: Node): readonly Node[] {
  switch (node.kind) {
    case "local": case "classVar": case "exceptionVar": case "constant": case "string": case "zero": case "reference": case "new": case "jump":
      return [];
    case "field": case "fieldState":
      return [node.object];
    case "component":
      return [node.whole];
    case "element":
      return [node.array, node.index];
    case "deref":
      return [node.ref];
    case "declare": case "return":
      return present(node.value);
    case "assign":
      return [node.value, node.target];
    case "convert": case "typeTest": case "can":
      return [node.operand];
    case "arithmetic": case "compare": case "logical":
      return [node.left, node.right];
    case "conditional":
      return [node.condition, node.whenTrue, node.whenFalse];
    case "call":
      return node.args;
    case "newArray":
      return [node.length];
    case "arrayLiteral":
      return node.items;
    case "sequence":
      return [...node.steps, node.value];
    case "operation":
      return node.operands;
    case "block":
      return node.statements;
    case "expression":
      return [node.expression];
    case "if":
      return [...node.branches.flatMap(({ condition, body }) => [condition, body]), ...present(node.otherwise)];
    case "loop":
      return present(node.condition, node.body, node.step);
    case "switch":
      return [node.subject, ...node.cases.flatMap(({ body }) => present(body))];
    case "eval":
      return [node.body];
    case "die":
      return [node.errorId, node.message];
  }
}
