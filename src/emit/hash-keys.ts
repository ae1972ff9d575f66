// The common methods of Hash, for a key that is bare text or a part of some. They go straight to the hash's index.
// A part variable remembers the entry that it found, so that a `set` after a `get` needs no second lookup.
import type { Expr, ExprOf } from "../check/typed";
import { keyArgumentOf } from "./bare-text";
import { definedInvocant, helperOf } from "./calls";
import * as es from "./es";
import { emitValue, toInt, withoutRetyping } from "./expressions";
import type { FunctionScope } from "./function-scope";
import { placesOf } from "./locals";
import { emitText, isText, newString } from "./strings";
import { cutOut, emitPart, isPart, isPartVariable } from "./text-parts";

type Call = ExprOf<"call">;

export function hasBareKey(fn: FunctionScope, call: Call): boolean {
  const key = keyArgumentOf(fn.facts, call);
  if (!key || !isText(fn, key) || call.method.name === "delete") return false;
  return !fn.isCounted(call.args[0].type) && !fn.isCounted(helperOf(fn, call, "_add").returnType);
}

/** Where a part variable keeps the entry that it found last. */
function memoOf(fn: FunctionScope, written: Expr): es.Target | undefined {
  const key = withoutRetyping(written);
  return key.kind === "local" && isPartVariable(fn, key) ? placesOf(fn, key.local)[3] : undefined;
}

/** The native method that finds the entry, and what it takes after the hash. `key` is a text, or the three values of a part. */
function lookupOf(fn: FunctionScope, { args, method }: Call, key: es.Expression[]): [string, es.Expression[]] {
  const [text] = key;
  const isWhole = key.length === 1;
  if (withoutRetyping(args[1]).kind === "string") return ["_find", [fn.unit.hashKey(text)]];
  if (method.name !== "set") return ["_find_part", isWhole ? [text, es.number(0), es.member(text, "length")] : key];
  return isWhole ? ["_find_text_again", key] : ["_find_part_again", [...key, memoOf(fn, args[1]) ?? es.NULL]];
}

export function emitWithBareKey(fn: FunctionScope, call: Call): es.Expression {
  const { args, method: { name } } = call;
  const emitKey = (): es.Expression[] => (isPart(fn, args[1]) ? emitPart(fn, args[1]) : [emitText(fn, args[1])]);
  const [[hash], key, [value] = []] = fn.operands(args, (arg, index) => (index === 1 ? emitKey() : [emitValue(fn, arg)]), true);
  const [finder, sought] = lookupOf(fn, call, key);
  const found = es.call(fn.located(fn.unit.native(helperOf(fn, call, finder), "")), [definedInvocant(fn, call, hash), ...sought]);
  fn.effects++;
  fn.calls++;

  if (name === "set") {
    const kept = newString(fn, key.length > 1 ? cutOut(key) : key[0], true);
    const added = es.call(fn.located(fn.unit.method(helperOf(fn, call, "_add"))), [hash, kept]);
    fn.add(es.assign(es.member(es.logical(found, "??", added), "$value"), value));
    return es.NULL;
  }
  const entry = fn.save(found);
  const memo = memoOf(fn, args[1]);
  if (memo) fn.add(es.assign(memo, entry));
  if (name === "exists") return toInt(es.binary(entry, "!==", es.NULL));
  return es.conditional(es.binary(entry, "===", es.NULL), value ?? es.NULL, es.member(entry, "$value"));
}
