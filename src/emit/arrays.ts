// Making arrays, and reading and writing their elements and the bytes of strings. Every index is checked.
import type { Expr, ExprOf } from "../check/typed";
import { elementType, isMulnum, isObjectArray, isString, type Type, widthOf } from "../check/types";
import * as es from "./es";
import { emitOwned, emitParts, emitValue, emitValues } from "./expressions";
import { bareLocal, type FunctionScope } from "./function-scope";
import { constantOf } from "./numbers";

type Element = ExprOf<"element">;

export function emitNewArray(fn: FunctionScope, { type, length }: ExprOf<"newArray">): es.Expression {
  return fn.callRuntime(isObjectArray(type) ? "newObjectArray" : "newNumberArray", fn.unit.type(type), emitValue(fn, length));
}

/** Past this many items that need statements, they are stored one by one, so that their temporaries need not all be alive at once. */
export const MOST_SAVED_ITEMS = 16;

export function emitArrayLiteral(fn: FunctionScope, { type, items, isOptions }: ExprOf<"arrayLiteral">): es.Expression {
  const array = items.length > MOST_SAVED_ITEMS && !items.every(isPlainItem) ? emitFilledArray(fn, type, items) : emitListedArray(fn, type, items);
  return isOptions ? fn.callRuntime("enableOptions", array) : array;
}

function isPlainItem(item: Expr): boolean {
  if (item.kind === "convert") return item.operand.kind === "constant" || item.operand.kind === "string";
  return item.kind === "operation" && item.name === "box" ? isPlainItem(item.operands[0]) : ["constant", "string", "zero"].includes(item.kind);
}

export function emitItems(fn: FunctionScope, items: Expr[]): es.Expression {
  // Unlike an operand, an item that is a bare local is read where it stands.
  return es.array(emitValues(fn, items.map((item): Expr => (bareLocal(item) ? { kind: "convert", type: item.type, operand: item, at: item.at } : item))));
}

function emitListedArray(fn: FunctionScope, type: Type, items: Expr[]): es.Expression {
  return fn.callRuntime(isObjectArray(type) ? "objectArrayOf" : "numberArrayOf", fn.unit.type(type), emitItems(fn, items));
}

function emitFilledArray(fn: FunctionScope, type: Type, items: Expr[]): es.Expression {
  const ofObjects = isObjectArray(type);
  const created = fn.callRuntime(ofObjects ? "newObjectArray" : "newNumberArray", fn.unit.type(type), es.number(items.length));
  const array = fn.isCounted(type) ? fn.hold(fn.retain(created, type), type) : fn.save(created);
  for (const [position, item] of items.entries()) {
    const { statements } = fn.captureNested(() => {
      const parts = ofObjects ? [emitOwned(fn, item)] : emitParts(fn, item);
      for (const [field, part] of parts.entries()) fn.add(es.assign(es.index(es.member(array, ofObjects ? "data" : "store"), position * parts.length + field), part));
    });
    fn.add(statements.length === 1 ? statements[0] : es.block(statements));
  }
  return array;
}

/** The index from the start, after an explicit comparison with the length. */
function checkedIndex(fn: FunctionScope, array: es.Expression, index: es.Expression): es.Expression {
  const isInRange = es.binary(es.binary(index, ">>>", es.number(0)), "<", fn.member(array, "length"));
  return es.conditional(isInRange, index, fn.callRuntime("checkedIndex", array, index));
}

/**
 * Whether to compare with the length instead of trying `data` first. Trying is cheaper, but not when it often misses:
 * for an index from the end, or in a class that resizes such arrays, whose `data` then lags behind.
 */
function comparesIndex(fn: FunctionScope, { array, index }: Element): boolean {
  return (constantOf(index) ?? 0) < 0 || fn.facts.resizes(fn.method.owner, array.type);
}

/** The places of an element's numbers in the array's storage. `array` and `index` are atoms. */
export function numberPlaces(fn: FunctionScope, element: Element, array: es.Expression, index: es.Expression): es.Target[] {
  const position = checkedIndex(fn, array, index);
  if (!isMulnum(element.type)) return [es.index(fn.member(array, "store"), position)];
  const first = fn.save(es.binary(position, "*", es.number(widthOf(element.type))));
  return Array.from({ length: widthOf(element.type) }, (_, field) =>
    es.index(es.member(array, "store"), field === 0 ? first : es.binary(first, "+", es.number(field))));
}

export function readElement(fn: FunctionScope, element: Element): es.Expression[] {
  const [array, index] = emitValues(fn, [element.array, element.index], true);
  fn.elementAccesses++;
  const tryFirst = (storage: string, slowPath: "charAt" | "objectAt" | "numberAt"): es.Expression[] => {
    const slow = fn.callRuntime(slowPath, array, index);
    return [(constantOf(element.index) ?? 0) < 0 ? slow : es.logical(es.index(fn.member(array, storage), index), "??", slow)];
  };
  if (isString(element.array.type)) {
    if (element.array.kind === "local") fn.indexedStrings.push(element.array.local);
    return tryFirst("bytes", "charAt");
  }
  if (isObjectArray(element.array.type)) return tryFirst("data", "objectAt");
  return isMulnum(element.type) || comparesIndex(fn, element) ? numberPlaces(fn, element, array, index) : tryFirst("data", "numberAt");
}

/** Whether an array of this declared type may really be one of a narrower type. */
function mayBeNarrower(type: Type): boolean {
  return ["object", "class", "interface"].includes(elementType(type).basic.category);
}

/** Checks that `value` can be stored in an array of objects, and returns the place for it. All operands are atoms. */
export function objectPlace(fn: FunctionScope, element: Element, array: es.Expression, index: es.Expression, value: es.Expression): es.Target {
  const { type } = element.array;
  const position = fn.save(checkedIndex(fn, array, index));
  if (mayBeNarrower(type) && value !== es.NULL) {
    fn.add(es.ifThen(es.binary(es.member(array, "type"), "!==", fn.unit.type(type)), es.statement(fn.callRuntime("checkElement", array, value))));
  }
  return es.index(es.member(array, "data"), position);
}

/** Stores numbers in an array, or a byte in a string. All operands are atoms. */
export function writeNumbers(fn: FunctionScope, element: Element, array: es.Expression, index: es.Expression, values: es.Expression[]): void {
  fn.elementAccesses++;
  const isText = isString(element.array.type);
  if (!isText && (isMulnum(element.type) || comparesIndex(fn, element))) {
    for (const [field, place] of numberPlaces(fn, element, array, index).entries()) fn.add(es.assign(place, values[field]));
    return;
  }
  const place = es.index(fn.member(array, isText ? "bytes" : "data"), index);
  const isInRange = es.binary(place, "!==", es.UNDEFINED);
  const isReady = isText ? es.logical(es.binary(fn.member(array, "text"), "===", es.NULL), "&&", isInRange) : isInRange;
  fn.add(es.ifThen(isReady, es.assign(place, values[0]), es.statement(fn.callRuntime(isText ? "setChar" : "setNumber", array, index, values[0]))));
}
