// Short ways to make typed nodes.
import type { Local } from "./model";
import type { Block, Expr, OperationName, Place, Statement } from "./typed";
import { INT, INVALID, STRING, type Type } from "./types";

export function invalid(at: number): Expr {
  return { kind: "zero", type: INVALID, at };
}

export function constant(type: Type, value: number | bigint, at: number): Expr {
  return { kind: "constant", type, value, at };
}

export function intConstant(value: number, at: number): Expr {
  return constant(INT, value, at);
}

export function stringConstant(text: string, at: number): Expr {
  return { kind: "string", type: STRING, text, at };
}

export function localPlace(local: Local, at: number): Place {
  return { kind: "local", type: local.type, local, at };
}

export function operation(name: OperationName, type: Type, operands: Expr[], at: number): Expr {
  return { kind: "operation", type, name, operands, at };
}

export function statement(expression: Expr): Statement {
  return { kind: "expression", expression, at: expression.at };
}

export function block(statements: Statement[], at: number): Block {
  return { kind: "block", statements, at };
}

export function sequence(steps: Statement[], value: Expr): Expr {
  return steps.length === 0 ? value : { kind: "sequence", type: value.type, steps, value, at: value.at };
}
