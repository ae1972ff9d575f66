// The common methods of Hash, for a key that is bare text or a part of some. They go straight to the hash's index.
// A part variable remembers the entry that it found, so that a `set` after a `get` needs no second lookup.
import { READ_ONLY } from "#runtime";
import type { MethodDef } from "../check/model";
import type { ExprOf } from "../check/typed";
import { keyArgumentOf } from "./bare-text";
import * as es from "./es";
import { emitValue, isNeverUndef, withoutRetyping } from "./expressions";
import type { FunctionScope } from "./function-scope";
import { placesOf } from "./locals";
import { emitText, isText } from "./strings";
import { cutOut, emitPart, isPart, isPartVariable } from "./text-parts";

type Call = ExprOf<"call">;

export function hasBareKey(fn: FunctionScope, call: Call): boolean {
  const key = keyArgumentOf(fn.facts, call);
  if (!key || !isText(fn, key) || call.method.name === "delete") return false;
  return !fn.isCounted(call.args[0].type) && !fn.isCounted(helperOf(fn, call, "_add").returnType);
}

function helperOf(fn: FunctionScope, call: Call, name: string): MethodDef {
  return (fn.facts.reachability.directTarget(call) as MethodDef).owner.methods.get(name) as MethodDef;
}

export function emitWithBareKey(fn: FunctionScope, call: Call): es.Expression {
  const { args, method: { name } } = call;
  const emitKey = (): es.Expression[] => (isPart(fn, args[1]) ? emitPart(fn, args[1]) : [emitText(fn, args[1])]);
  const [[invocant], key, [value] = []] = fn.operands(args, (arg, index) => (index === 1 ? emitKey() : [emitValue(fn, arg)]), true);
  const hash = isNeverUndef(fn, args[0]) ? invocant : es.logical(invocant, "??", fn.callRuntime("undefInvocant", es.string(name)));
  const native = (helper: string, ...rest: es.Expression[]): es.Expression => es.call(fn.located(fn.unit.native(helperOf(fn, call, helper), "")), [hash, ...rest]);
  const memo = isPartVariable(fn, args[1]) ? placesOf(fn, (withoutRetyping(args[1]) as ExprOf<"local">).local)[3] : undefined;
  const literal = withoutRetyping(args[1]).kind === "string" ? fn.unit.hashKey(key[0]) : undefined;
  fn.effects++;
  fn.calls++;

  if (name === "set") {
    const found = literal ? native("_find", literal) : key.length > 1 ? native("_find_part_again", ...key, memo ?? es.NULL) : native("_find_text_again", key[0]);
    const kept = es.construct(fn.unit.runtime("Str"), [key.length > 1 ? cutOut(key) : key[0], es.number(READ_ONLY)]);
    const added = es.call(fn.located(fn.unit.method(helperOf(fn, call, "_add"))), [invocant, kept]);
    fn.add(es.assign(es.member(es.logical(found, "??", added), "$value"), value));
    return es.NULL;
  }
  const entry = fn.save(literal ? native("_find", literal) : native("_find_part", ...(key.length > 1 ? key : [key[0], es.number(0), es.member(key[0], "length")])));
  if (memo) fn.add(es.assign(memo, entry));
  const [found, missing] = name === "exists" ? [es.number(1), es.number(0)] : [es.member(entry, "$value"), value ?? es.NULL];
  return es.conditional(es.binary(entry, "===", es.NULL), missing, found);
}
