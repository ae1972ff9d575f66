// Each evaluation of a string literal, and each boxing of a number, makes a new object. One object can stand for all of them
// in a program that can neither tell them apart nor change one.
import { isSubtype } from "../check/conformance";
import { absoluteName } from "../check/model";
import type { Type } from "../check/types";
import type { Counting } from "./counting";
import type { Reachability } from "./reachability";

const CHANGES_AN_INT = /^(?:Int#(?:set_\w+|make_read_only)|DBD::SQLite::St#_fetch)$/;

/** `type` is string or Int. */
export function canShare(type: Type, reachability: Reachability, counting: Counting): boolean {
  const { traits, isExported, methods } = reachability;
  // JavaScript, C and classes that come later could do anything with the objects that exist by then.
  if (isExported || traits.has("reflects") || traits.has("seesIdentity") || counting.holds(type)) return false;
  for (const method of methods) {
    if (method.isNative && !method.owner.origin.library) return false;
    if (type.basic.name === "Int" && CHANGES_AN_INT.test(absoluteName(method))) return false;
    if (method.body?.uses.tellsApart.some((operands) => operands.every((operand) => !operand.mutable && isSubtype(type, operand)))) return false;
  }
  return true;
}
