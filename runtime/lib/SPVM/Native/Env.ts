import type { Runtime } from "#runtime";
import { type CallStack, type Handle, handleOf } from "../../support/reflection";

export function new_stack({ pointer: runtime }: Handle<Runtime>): Handle<CallStack> {
  return handleOf("Native::Stack", { runtime, exception: { error: null } });
}

export function _runtime_of({ pointer: runtime }: Handle<Runtime>): Handle<Runtime> {
  return handleOf("Native::Runtime", runtime);
}
