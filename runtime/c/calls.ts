// Calls in both directions: from SPVM to a native method, and from C to any method.
import {
  checkArgument, disown, fail, flushStdout, type MethodFunction, type Numeric, type Ref, release, retain, type SpvmObject, stdout, type Storage,
  type Str, STRING,
} from "#runtime";
import { errno } from "../lib/os/errors";
import {
  type Address, BUFFER_AT, CALL_FRAMES, control, DEPTH, ERROR_NUMBER, FRAME_VALUES, MORTAL_TOP, newEpoch, REFERENCES_AT, STATUS, WIDTH_AT,
} from "./bridge";
import { exceptionFor, pushedPlaces } from "./failures";
import {
  addressAt, copyVariable, INT, OBJECT, positionOf, readMemory, readNumber, readPointer, REFERENCE, resultsOf, variableSize, VOID, writeMemory,
  writeNumber, writePointer,
} from "./frames";
import { adopt, borrow, borrowed, expose, leaveScope, mortal, objectAt, returnBorrowed } from "./handles";
import type { Argument, Method } from "./members";

type Variable = Ref<Numeric> | null;

/** An argument that is a reference, and where in the frame C finds its variable. */
interface Reference extends Argument {
  variableAt: number;
}

function referencesOf(method: Method): Reference[] {
  let next = REFERENCES_AT;
  const references = method.args.filter(({ shape }) => shape.kind === REFERENCE).map((argument) => {
    const variableAt = next;
    next += variableSize(argument.shape.type);
    return { ...argument, variableAt };
  });
  if (next > BUFFER_AT) fail(`the variables that ${method.label} takes by reference must fit in ${(BUFFER_AT - REFERENCES_AT) * 8} bytes`);
  return references;
}

/** The same variable may be passed twice, and then has one address. */
function copyReferences(references: Reference[], values: unknown[], frame: number, isInward: boolean): void {
  for (const { offset, shape } of references) {
    const variable = values[offset] as Variable;
    const position = frame + (references.find((other) => values[other.offset] === variable) as Reference).variableAt;
    if (variable !== null) copyVariable(position, shape.type, variable, isInward);
    if (isInward) writePointer(frame + offset, variable === null ? 0 : addressAt(position));
  }
}

function takeResult({ result: { kind, type, width, isMulnum }, label }: Method, frame: number): unknown {
  if (kind === VOID) return undefined;
  if (kind === OBJECT) {
    const object = adopt(objectAt(readPointer(frame)));
    if (object !== null && !type.accepts(object.type)) {
      fail(`the native method ${label} must return ${type.name}, but it returned ${object.type.name}`);
    }
    return retain(object);
  }
  return isMulnum ? Array.from({ length: width }, (_, field) => readNumber(frame + field, kind)) : readNumber(frame, kind);
}

/** The function that generated code calls: with one argument for each position of the frame, then how many its own caller gave. */
export function nativeMethod(method: Method, invoke: () => void): MethodFunction {
  const kinds = method.args.flatMap(({ shape }) => Array.from({ length: shape.width }, () => shape.kind));
  const references = referencesOf(method);
  const { result, width } = method;
  return (...values) => {
    if (stdout.pending !== "") flushStdout();
    const depth = control[DEPTH];
    if (depth === CALL_FRAMES) fail(`native methods are nested more than ${CALL_FRAMES} deep`);
    const frame = depth * FRAME_VALUES;
    const mortalTop = control[MORTAL_TOP];
    const borrowedTop = borrowed.length;
    const placeCount = pushedPlaces.length;
    let returned: unknown;
    control[DEPTH] = depth + 1;
    try {
      newEpoch();
      if (width === 0) writePointer(frame, 0);
      for (let offset = 0; offset < width; offset++) {
        const value = values[offset];
        if (kinds[offset] < OBJECT) writeNumber(frame + offset, kinds[offset], value as Numeric);
        else if (kinds[offset] === OBJECT) {
          writePointer(frame + offset, borrow(value as SpvmObject | null));
          if (value !== null) expose(value as SpvmObject);
        }
      }
      writeNumber(frame + WIDTH_AT, INT, Math.min(values[width] as number, width));
      if (references.length > 0) copyReferences(references, values, frame, true);
      control[ERROR_NUMBER] = errno.value;
      invoke();
      errno.value = control[ERROR_NUMBER];
      if (references.length > 0) copyReferences(references, values, frame, false);
      if (control[STATUS] !== 0) throw exceptionFor(control[STATUS], method.label);
      returned = takeResult(method, frame);
    } finally {
      control[DEPTH] = depth;
      if (pushedPlaces.length > placeCount) pushedPlaces.length = placeCount;
      if (borrowed.length > borrowedTop) returnBorrowed(borrowedTop);
      if (control[MORTAL_TOP] > mortalTop) leaveScope(mortalTop);
    }
    // Only now, since a destructor may have returned a multi-numeric value of its own.
    if (result.isMulnum) for (const [field, number] of (returned as Numeric[]).entries()) resultsOf(result.kind)[field] = number;
    return result.kind === OBJECT ? disown(returned as SpvmObject | null) : returned;
  };
}

function codeOf({ owner, info, label }: Method): MethodFunction {
  const code = owner.methods.get(info.name);
  if (code) return code;
  if (owner === STRING) return (string) => retain(string as Str);
  if (info.name === "INIT" || info.name === "END") return () => undefined;
  return fail(`cannot call ${label}: it has no body, or the program was compiled without it, since no C source of a native class names it`);
}

/** A required argument beyond `width` is 0 or undef, and surplus ones are ignored. */
function takeArguments(method: Method, frame: number, width: number, variables: [Address, Storage][]): unknown[] {
  for (let offset = Math.max(width, 0); offset < method.requiredWidth; offset++) writePointer(frame + offset, 0);
  const values: unknown[] = [];
  for (const { offset, shape, info } of method.args) {
    if (offset >= width && offset >= method.requiredWidth) break;
    const position = frame + offset;
    if (shape.kind < OBJECT) {
      for (let field = 0; field < shape.width; field++) values.push(readNumber(position + field, shape.kind));
    } else if (shape.kind === OBJECT) {
      const object = objectAt(readPointer(position));
      if (object === null && offset === 0 && !method.info.static) fail(`cannot call ${method.label} on NULL`);
      checkArgument(object, shape.type, info.name, method.label);
      values.push(adopt(object));
    } else {
      const address = readPointer(position);
      if (address !== 0 && !variables.some(([known]) => known === address)) variables.push([address, readMemory(address, shape.type)]);
      values.push(variables.find(([known]) => known === address)?.[1] ?? null);
    }
  }
  return values;
}

function giveResult({ result: { kind, width, isMulnum } }: Method, frame: number, value: unknown, isMortal: boolean): void {
  if (kind === OBJECT) writePointer(frame, (isMortal ? mortal : borrow)(disown(value as SpvmObject | null)));
  else if (isMulnum) for (let field = 0; field < width; field++) writeNumber(frame + field, kind, resultsOf(kind)[field]);
  else if (kind !== VOID) writeNumber(frame, kind, value as Numeric);
}

/** Calls a method with the arguments that C put in `stack`, and leaves the result there. */
export function callFromC(method: Method, stack: Address, width: number, isMortal: boolean): void {
  const frame = positionOf(stack);
  const code = codeOf(method);
  const variables: [Address, Storage][] = [];
  const values = takeArguments(method, frame, width, variables);
  // A compiled method borrows its arguments, and C may itself have only borrowed them.
  const objects = values.filter((value): value is SpvmObject => ((value as SpvmObject | null)?.refCount ?? -1) >= 0);
  for (const object of objects) retain(object);
  errno.value = control[ERROR_NUMBER];
  try {
    giveResult(method, frame, code(...values), isMortal);
  } finally {
    for (const [address, variable] of variables) writeMemory(address, variable);
    for (const object of objects) release(object);
    control[ERROR_NUMBER] = errno.value;
    newEpoch();
  }
}
