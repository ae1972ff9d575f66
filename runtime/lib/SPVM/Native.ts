import { currentRuntime, fail, type Runtime, type Str } from "#runtime";
import { type CallStack, type Handle, handleOf, methodsOf, placeOf, typeNamed } from "../support/reflection";

export function get_current_env(): Handle<Runtime> {
  return handleOf("Native::Env", currentRuntime());
}

export function get_current_stack(): Handle<CallStack> {
  return handleOf("Native::Stack", placeOf(null, null));
}

export function check_bootstrap_method(className: Str | null): void {
  const type = typeNamed(currentRuntime(), className);
  const main = methodsOf(type).find(({ name }) => name === "main");
  if (main?.static && main.returnType === "void" && main.parameters.length === 0) return;
  fail(`${type.name} cannot be run: it needs "static method main : void ()"`);
}
