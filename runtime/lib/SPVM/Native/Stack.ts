import type { Runtime } from "#runtime";
import { type CallStack, type Handle, handleOf } from "../../support/reflection";

export function _env_of({ pointer }: Handle<CallStack>): Handle<Runtime> {
  return handleOf("Native::Env", pointer.runtime);
}
