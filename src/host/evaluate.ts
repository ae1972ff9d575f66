// Hands a unit's code to V8.
import { runInThisContext, Script } from "node:vm";
import { registerScript, type Unit, type UnitFunction } from "#runtime";
import { loadCompiler } from "./installation";

function hasFlag(flag: string): boolean {
  return `${process.execArgv.join(" ")} ${process.env.NODE_OPTIONS ?? ""}`.includes(flag);
}

export function evaluateUnit(unit: Unit): UnitFunction {
  const filename = registerScript(unit.positions);
  const mapsStacks = process.sourceMapsEnabled ?? hasFlag("--enable-source-maps");
  const sourceMap = mapsStacks || hasFlag("--inspect")
    ? `\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(loadCompiler().sourceMapOf(unit)).toString("base64")}`
    : "";
  // Node reads the source map of what `eval` runs, but not of a Script. And under Jest only `eval` stays in the runtime's realm.
  // oxlint-disable-next-line no-eval
  if (mapsStacks || runInThisContext("Object") !== Object) return globalThis.eval(`${unit.code}\n//# sourceURL=${filename}${sourceMap}`);
  return new Script(unit.code + sourceMap, { filename }).runInThisContext();
}
