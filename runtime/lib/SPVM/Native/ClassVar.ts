import type { ClassVarInfo } from "#runtime";
import type { VariableHandle } from "../../support/reflection";

export * from "../../support/reflected-variables";

export function is_cache({ pointer }: VariableHandle<ClassVarInfo>): number {
  return pointer.info.cache ? 1 : 0;
}
