// Expressions. Each function here is one way of asking for a value: as it is, as a condition, with a count, or not at all.
import type { Local } from "../check/model";
import type { Expr, ExprOf } from "../check/typed";
import { isLong, isMulnum, isNumeric, widthOf } from "../check/types";
import { emitArrayLiteral, emitNewArray } from "./arrays";
import { emitCall, returnsCount } from "./calls";
import { emitCan, emitComparison, emitTypeTest } from "./comparisons";
import { emitDraft } from "./drafts";
import * as es from "./es";
import { bareLocal, type FunctionScope } from "./function-scope";
import { declareLocal, isInSlots, placesOf } from "./locals";
import { emitWideLong } from "./longs";
import { emitArithmetic, emitConversion } from "./numbers";
import { emitOperation } from "./operations";
import { emitAssignment, emitFieldState, readPlace } from "./places";
import { emitStatement } from "./statements";
import { emitForTextVariable, newString } from "./strings";
import { emitTable } from "./tables";
import { zeroOf } from "./unit-scope";

/** One expression for each field of a multi-numeric value, and otherwise just one. A counted object is borrowed. */
export function emitParts(fn: FunctionScope, expr: Expr): es.Expression[] {
  const { at } = fn;
  fn.at = expr.at;
  const parts = partsOf(fn, expr);
  fn.at = at;
  return parts;
}

export function emitValue(fn: FunctionScope, expr: Expr): es.Expression {
  return emitParts(fn, expr)[0];
}

export function emitValues(fn: FunctionScope, operands: Expr[], asAtoms = false): es.Expression[] {
  return fn.operands(operands, (operand) => emitParts(fn, operand), asAtoms).flat();
}

function partsOf(fn: FunctionScope, expr: Expr): es.Expression[] {
  switch (expr.kind) {
    case "constant":
      return [es.number(expr.value)];
    case "string":
      return [newString(fn, es.string(expr.text), true)];
    case "zero":
      return Array.from({ length: widthOf(expr.type) }, () => zeroOf(expr.type));
    case "declare":
    case "assign": {
      const stored = expr.kind === "assign" ? emitAssignment(fn, expr, true) : emitDeclaration(fn, expr, true);
      const local = bareLocal(expr);
      return local ? placesOf(fn, local) : stored;
    }
    case "reference":
      return [fn.cells.get(expr.local) as es.Expression];
    case "convert":
      return isNumeric(expr.type) ? [emitConversion(fn, expr)] : emitParts(fn, expr.operand);
    case "arithmetic":
      return [emitArithmetic(fn, expr)];
    case "compare":
      return [expr.operator === "<=>" ? emitComparison(fn, expr) : toInt(emitComparison(fn, expr))];
    case "logical":
      return [emitLogical(fn, expr, emitValue)];
    case "conditional":
      return emitConditional(fn, expr);
    case "typeTest":
      return [expr.test === "cast" ? emitTypeTest(fn, expr) : toInt(emitTypeTest(fn, expr))];
    case "can":
      return [toInt(emitCan(fn, expr))];
    case "fieldState":
      return [emitFieldState(fn, expr)];
    case "call":
      return returnsCount(fn, expr) ? [fn.hold(emitCall(fn, expr)[0], expr.type)] : emitCall(fn, expr);
    case "new":
    case "newArray":
    case "arrayLiteral":
      return [needsHolding(fn, expr) ? fn.hold(emitOwned(fn, expr), expr.type) : emitCreation(fn, expr)];
    case "sequence":
      for (const step of expr.steps) emitStatement(fn, step);
      return emitParts(fn, expr.value);
    case "operation":
      return [emitOperation(fn, expr)];
    default:
      return readPlace(fn, expr);
  }
}

export function toInt(test: es.Expression): es.Expression {
  return es.conditional(test, es.number(1), es.number(0));
}

type Creation = ExprOf<"new" | "newArray" | "arrayLiteral">;

/** An array of numbers has no destructor and holds nothing, so it needs no count while it is only a temporary. */
function needsHolding(fn: FunctionScope, { type }: Creation): boolean {
  return fn.isCounted(type) && (type.dimension !== 1 || fn.isCounted({ ...type, dimension: 0 }));
}

function emitCreation(fn: FunctionScope, expr: Creation): es.Expression {
  if (expr.kind === "newArray") return emitNewArray(fn, expr);
  if (expr.kind === "arrayLiteral") return emitArrayLiteral(fn, expr);
  return es.construct(fn.located(fn.unit.constructorOf(expr.type.basic as never)), []);
}

/** Looks through conversions that only change the declared type. */
export function withoutRetyping(expr: Expr): Expr {
  return expr.kind === "convert" && !isNumeric(expr.type) ? withoutRetyping(expr.operand) : expr;
}

/** An object with a count that the caller must store or release. */
export function emitOwned(fn: FunctionScope, written: Expr): es.Expression {
  const expr = withoutRetyping(written);
  if (!fn.isCounted(expr.type)) return emitValue(fn, expr);
  const { at } = fn;
  fn.at = expr.at;
  let owned: es.Expression;
  if (expr.kind === "call" && returnsCount(fn, expr)) [owned] = emitCall(fn, expr);
  else if (expr.kind === "new" || expr.kind === "newArray" || expr.kind === "arrayLiteral") owned = fn.retain(emitCreation(fn, expr), expr.type);
  else owned = fn.retain(emitValue(fn, expr), expr.type);
  fn.at = at;
  return owned;
}

/** Whether the value comes straight from a field, an element or a class variable, which other code may overwrite. */
export function isBorrowedFromHeap(fn: FunctionScope, expr: Expr): boolean {
  switch (expr.kind) {
    case "field":
    case "element":
    case "classVar":
    case "assign":
      return fn.isCounted(expr.type);
    case "call":
      return fn.isCounted(expr.type) && !returnsCount(fn, expr);
    case "convert":
    case "typeTest":
      return fn.isCounted(expr.type) && isBorrowedFromHeap(fn, expr.operand);
    case "logical":
      return isBorrowedFromHeap(fn, expr.left) || isBorrowedFromHeap(fn, expr.right);
    case "conditional":
      return isBorrowedFromHeap(fn, expr.whenTrue) || isBorrowedFromHeap(fn, expr.whenFalse);
    case "sequence":
      return isBorrowedFromHeap(fn, expr.value);
    default:
      return false;
  }
}

/** Whether an object is known to be defined. */
export function isNeverUndef(fn: FunctionScope, written: Expr): boolean {
  const expr = withoutRetyping(written);
  if (expr.kind === "sequence") return isNeverUndef(fn, expr.value);
  return expr.kind === "local" ? fn.neverUndef.has(expr.local) : ["new", "newArray", "arrayLiteral", "string"].includes(expr.kind);
}

/** Something that JavaScript takes as true or false. */
export function emitCondition(fn: FunctionScope, expr: Expr): es.Expression {
  if (expr.kind === "logical" && expr.operator !== "//") return emitLogical(fn, expr, emitCondition);
  const value = emitValue(fn, expr);
  const test = testIn(value);
  if (test) return test;
  // Comparing lets V8 use what it has seen of the operand; a bare test must allow for any value.
  return es.isLiteral(value) ? value : es.binary(value, "!==", es.number(0));
}

/** The test, if `value` is one that has been made an int. */
function testIn(value: es.Expression): es.Expression | undefined {
  return value.type === "ConditionalExpression" && isNumberLiteral(value.consequent, 1) && isNumberLiteral(value.alternate, 0) ? value.test : undefined;
}

function isNumberLiteral(node: es.Expression, value: number): boolean {
  return node.type === "Literal" && node.value === value;
}

/** Evaluates an expression whose value is not used. */
export function emitEffect(fn: FunctionScope, expr: Expr): void {
  const { at } = fn;
  fn.at = expr.at;
  if (expr.kind === "assign") {
    emitAssignment(fn, expr, false);
  } else if (expr.kind === "declare") {
    emitDeclaration(fn, expr, false);
  } else if (expr.kind === "sequence") {
    for (const step of expr.steps) emitStatement(fn, step);
    emitEffect(fn, expr.value);
  } else {
    for (const part of emitParts(fn, expr)) if (!es.isAtom(part)) fn.add(es.statement(part));
  }
  fn.at = at;
}

/** A value in the form that an uncounted variable keeps. One for a BigInt64Array needs no wrapping to 64 bits. */
export function emitForLocal(fn: FunctionScope, local: Local, expr: Expr): es.Expression[] {
  if (local === fn.draftVariable) return [emitDraft(fn, expr)];
  const text = fn.textVariables.get(local);
  if (text) return emitForTextVariable(fn, text, expr);
  return isInSlots(local) && isLong(expr.type) ? [emitWideLong(fn, expr)] : emitParts(fn, expr);
}

function emitDeclaration(fn: FunctionScope, { local, value: given, type, at }: ExprOf<"declare">, needsValue: boolean): es.Expression[] {
  const value: Expr = given ?? { kind: "zero", type, at };
  const table = needsValue ? undefined : emitTable(fn, local, value);
  const values = table ? [table] : fn.isCounted(type) ? [emitOwned(fn, value)] : emitForLocal(fn, local, value);
  if (!local.reassigned && !fn.isNested && isNeverUndef(fn, value)) fn.neverUndef.add(local);
  declareLocal(fn, local, values);
  return placesOf(fn, local);
}

function emitLogical(fn: FunctionScope, expr: ExprOf<"logical">, emit: (fn: FunctionScope, operand: Expr) => es.Expression): es.Expression {
  const operator = expr.operator === "//" ? "??" : expr.operator;
  const left = emit(fn, expr.left);
  const right = fn.captureNested(() => emit(fn, expr.right));
  if (right.statements.length === 0) {
    const [leftTest, rightTest] = [testIn(left), testIn(right.result)];
    return leftTest && rightTest && operator !== "??" ? toInt(es.logical(leftTest, operator, rightTest)) : es.logical(left, operator, right.result);
  }
  const result = es.id(fn.freshName("t"));
  fn.add(es.declare("let", result, left));
  const goesOn = { "&&": result, "||": es.not(result), "??": es.binary(result, "===", es.NULL) }[operator];
  fn.add(es.ifThen(goesOn, es.block([...right.statements, es.assign(result, right.result)])));
  return result;
}

function emitConditional(fn: FunctionScope, expr: ExprOf<"conditional">): es.Expression[] {
  const test = emitCondition(fn, expr.condition);
  const arms = [expr.whenTrue, expr.whenFalse].map((arm) => fn.captureNested(() => emitParts(fn, arm)));
  if (!isMulnum(expr.type) && arms.every(({ statements }) => statements.length === 0)) return [es.conditional(test, arms[0].result[0], arms[1].result[0])];
  const results = arms[0].result.map(() => es.id(fn.freshName("t")));
  for (const result of results) fn.add(es.declare("let", result));
  const [whenTrue, whenFalse] = arms.map(({ statements, result }) => es.block([...statements, ...result.map((part, index) => es.assign(results[index], part))]));
  fn.add(es.ifThen(test, whenTrue, whenFalse));
  return results;
}
