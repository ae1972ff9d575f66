// The typed tree. Every conversion is a node of its own, and the syntax's shorthands are spelt out:
//
//   $counts->[$i] += 0.5;      becomes      $counts->[$i] = (int)((double)$counts->[$i] + 0.5);
//
// Operands are evaluated left to right, with two exceptions that the reference makes. An assignment evaluates its value
// before its target. An operand that is a bare `local` is read last, after the operands to its right.
import type { ClassDef, ClassVarDef, FieldDef, Local, MethodDef } from "./model";
import type { Type } from "./types";

export interface Typed {
  type: Type;
  /** The source offset that a run-time fault here is reported at. */
  at: number;
}

export type Place = Typed & (
  | { kind: "local"; local: Local }
  | { kind: "classVar"; variable: ClassVarDef }
  | { kind: "field"; object: Expr; field: FieldDef }
  /** One field of a multi-numeric value. */
  | { kind: "component"; whole: Expr; index: number }
  /** An element of an array, or a byte of a string. */
  | { kind: "element"; array: Expr; index: Expr }
  | { kind: "deref"; ref: Expr }
  | { kind: "exceptionVar" }
);

export type ArithmeticOperator =
  | "+" | "-" | "*" | "/" | "%" | "div_uint" | "div_ulong" | "mod_uint" | "mod_ulong" | "&" | "|" | "^" | "<<" | ">>" | ">>>";
export type Comparison = "==" | "!=" | "<" | "<=" | ">" | ">=" | "<=>";

/** Operations that take values and need nothing else. */
export type OperationName =
  | "negate" | "complement" | "not" | "boolValue" | "true" | "false" | "evalErrorId" | "argsWidth"
  | "numberToString" | "stringToNumber" | "stringToBytes" | "bytesToString" | "objectToString" | "toMutable" | "box" | "unbox"
  | "concat" | "stringLength" | "arrayLength" | "capacity" | "copy" | "newString" | "typeName" | "dump" | "address" | "warningText"
  | "isReadOnly" | "isFixedLength" | "isOptions" | "makeReadOnly" | "makeFixedLength" | "enableOptions" | "disableOptions"
  | "setLength" | "setCapacity" | "print" | "printStderr" | "warn" | "diag" | "caller" | "breakPoint" | "hasPart" | "takePart";

export type Expr = Place | (Typed & (
  | { kind: "constant"; value: number | bigint }
  | { kind: "string"; text: string }
  /** Undef, or a multi-numeric value of zeros. */
  | { kind: "zero" }
  /** `my`. Without a value the variable starts at zero. */
  | { kind: "declare"; local: Local; value?: Expr }
  | { kind: "assign"; target: Place; value: Expr }
  | { kind: "reference"; local: Local }
  /** Between numeric types. For any other type the value stays as it is, but is no longer a bare local. */
  | { kind: "convert"; operand: Expr }
  /** Both operands have the result's type, but for the int count of a shift. */
  | { kind: "arithmetic"; operator: ArithmeticOperator; left: Expr; right: Expr }
  /** Numbers of one type, objects or references by identity, or strings by their bytes. */
  | { kind: "compare"; operator: Comparison; left: Expr; right: Expr; byText?: boolean }
  /** The operands of && and || are ints. */
  | { kind: "logical"; operator: "&&" | "||" | "//"; left: Expr; right: Expr }
  | { kind: "conditional"; condition: Expr; whenTrue: Expr; whenFalse: Expr }
  | { kind: "typeTest"; test: "cast" | "isa" | "isType" | "isaError"; operand: Expr; against: Type }
  | { kind: "can"; operand: Expr; methodName: string }
  | { kind: "fieldState"; action: "weaken" | "unweaken" | "isweak" | "exists" | "delete"; object: Expr; field: FieldDef }
  /** `args` starts with the invocant. `through` is the declared class of a virtual call's invocant. */
  | { kind: "call"; method: MethodDef; through?: ClassDef; args: Expr[] }
  | { kind: "new" }
  | { kind: "newArray"; length: Expr }
  | { kind: "arrayLiteral"; items: Expr[]; isOptions?: boolean }
  | { kind: "sequence"; steps: Statement[]; value: Expr }
  | { kind: "operation"; name: OperationName; operands: Expr[] }
));

export type ExprOf<K extends Expr["kind"]> = Extract<Expr, { kind: K }>;

export interface Block {
  kind: "block";
  at: number;
  statements: Statement[];
}

/** Conditions are ints, true unless 0. */
export type Statement = Block | ({ at: number } & (
  | { kind: "expression"; expression: Expr }
  | { kind: "if"; branches: { condition: Expr; body: Block }[]; otherwise?: Block }
  | { kind: "loop"; condition?: Expr; step?: Expr; body: Block }
  /** A case without a value is the default. One without a body shares the next body. */
  | { kind: "switch"; subject: Expr; cases: { value?: number; body?: Block }[] }
  | { kind: "eval"; body: Block }
  | { kind: "jump"; keyword: "next" | "last" | "break" }
  | { kind: "return"; value?: Expr }
  | { kind: "die"; message: Expr; errorId: Expr }
));

export type StatementOf<K extends Statement["kind"]> = Extract<Statement, { kind: K }>;
