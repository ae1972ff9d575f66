import {
  type BasicType, currentRuntime, disown, Exception, fail, type MethodFunction, type MethodInfo, type NumberArray, type ObjectArray, release,
  retain, type Runtime, type SpvmObject, state, type Str, STRING, toException,
} from "#runtime";
import { type Signature, signatureOf, unboxArguments } from "../../support/boxed-calls";
import { type CallStack, defined, type Handle, handleOf, methodsOf, placeOf, runOn, typeNamed } from "../../support/reflection";

export { get_exception, set_exception } from "../../support/reflection";

interface Call extends CallStack {
  type: BasicType;
  info: MethodInfo;
  signature: Signature;
}

type Env = Handle<Runtime> | null;
type Stack = Handle<CallStack> | null;
type ErrorSlot = NumberArray<Int32Array> | null;

function findCall(place: CallStack, type: BasicType, name: string, isStatic: boolean): Handle<Call> | undefined {
  const methods = methodsOf(type);
  const index = methods.findIndex((method) => method.name === name && (method.static ?? false) === isStatic);
  if (index < 0) return undefined;
  const { runtime, exception } = place;
  const info = methods[index];
  return handleOf("Native::MethodCall", { runtime, exception, type, info, signature: signatureOf({ runtime, type, index, info }) });
}

function callOfClass(place: CallStack, className: Str | null, methodName: Str | null, isStatic: boolean): Handle<Call> {
  const type = typeNamed(place.runtime, className);
  const name = defined(methodName, "the name of a method").toText();
  return findCall(place, type, name, isStatic) ?? fail(`${type.name} defines no ${isStatic ? "class" : "instance"} method "${name}"`);
}

export function new_class_method_with_env_stack(env: Env, stack: Stack, className: Str | null, name: Str | null): Handle<Call> {
  return callOfClass(placeOf(env, stack), className, name, true);
}

export function new_instance_method_static_with_env_stack(env: Env, stack: Stack, className: Str | null, name: Str | null): Handle<Call> {
  return callOfClass(placeOf(env, stack), className, name, false);
}

export function new_instance_method_with_env_stack(env: Env, stack: Stack, instance: SpvmObject | null, name: Str | null): Handle<Call> {
  const { type } = defined(instance, "the invocant");
  const wanted = defined(name, "the name of a method").toText();
  for (let owner = type.dimension === 0 ? type.basic : null; owner !== null; owner = owner.parent) {
    const call = findCall(placeOf(env, stack), owner, wanted, false);
    if (call !== undefined) return call;
  }
  return fail(`${type.name} has no instance method "${wanted}"`);
}

/** Looked up for each call, since loading a class can replace the code of the others. */
function compiledForm({ type, info, signature }: Call): MethodFunction {
  if (type === STRING) return (string) => retain(string as Str);
  if (info.name === "INIT" || info.name === "END") return type.methods.get(info.name) ?? (() => undefined);
  return type.methods.get(info.name) ?? fail(`cannot call ${signature.name}: it has no body`);
}

/** Checks the arguments, and holds them, since the method could take them out of their array. */
function prepare(call: Call, args: ObjectArray | null, errorSlot: ErrorSlot): { objects: (SpvmObject | null)[]; values: unknown[] } {
  if (errorSlot !== null && errorSlot.length !== 1) fail(`the array for the error ID must have length 1, but it has ${errorSlot.length}`);
  const objects = args?.elements() ?? [];
  const values = unboxArguments(call.signature, objects);
  if (errorSlot !== null) errorSlot.store[0] = 0;
  for (const object of objects) retain(object);
  return { objects, values };
}

/** The exception is always thrown on, so `state.evalDepth` stays as it is, and the trace reaches into the method. */
function wrapException(call: Call, thrown: unknown, errorSlot: ErrorSlot): Exception {
  const { message, errorId, stack, cause } = toException(thrown);
  call.exception.error = message;
  if (errorSlot !== null && errorSlot.length > 0) errorSlot.store[0] = errorId;
  return new Exception(message, currentRuntime().basicType("Native::MethodCall::Error::ExceptionThrown").id, stack, cause);
}

export function invoke({ pointer: call }: Handle<Call>, args: ObjectArray | null, errorSlot: ErrorSlot): SpvmObject | null {
  const method = compiledForm(call);
  const { objects, values } = prepare(call, args, errorSlot);
  let result: SpvmObject | null;
  try {
    result = runOn(call, () => call.signature.box(method(...values)));
  } catch (thrown) {
    throw wrapException(call, thrown, errorSlot);
  } finally {
    for (const object of objects) release(object);
  }
  return disown(result);
}

export function* invoke$generator(handle: Handle<Call>, args: ObjectArray | null, errorSlot: ErrorSlot): Generator<void, SpvmObject | null> {
  const call = handle.pointer;
  const generator = call.type.generators.get(call.info.name);
  // Suspending would leave another runtime, or another `$@`, in place for the goroutine that runs next.
  if (generator === undefined || call.runtime !== currentRuntime() || call.exception !== state) return invoke(handle, args, errorSlot);
  const { objects, values } = prepare(call, args, errorSlot);
  let result: SpvmObject | null;
  try {
    result = call.signature.box(yield* generator(...values) as Generator<void, unknown>);
  } catch (thrown) {
    throw wrapException(call, thrown, errorSlot);
  } finally {
    for (const object of objects) release(object);
  }
  return disown(result);
}
