// Converts between the objects that a reflective call takes and returns, and the values of a compiled method.
import {
  type Box, type BoxClass, ByteBox, DoubleBox, fail, FloatBox, floatResults, IntBox, intResults, LongBox, longResults, type MethodInfo,
  type NumberArray, numberArrayOf, type Numeric, type NumericName, type ParameterInfo, READ_ONLY, ShortBox, type SpvmObject, type Str,
  type Type, VOID,
} from "#runtime";
import { absoluteName, type Member, parametersOf } from "./reflection";

const BOXES = { byte: ByteBox, short: ShortBox, int: IntBox, long: LongBox, float: FloatBox, double: DoubleBox };
const RESULTS = { byte: intResults, short: intResults, int: intResults, long: longResults, float: floatResults, double: floatResults };

/** Adds the values of one argument. */
type Passer = (argument: SpvmObject | null, values: unknown[]) => void;

export interface Signature {
  name: string;
  passers: Passer[];
  required: number;
  /** The result as an object. One that the method returned keeps the count that came with it. */
  box(result: unknown): SpvmObject | null;
}

function numberArrayType({ runtime }: Member<MethodInfo>, type: Type): Type {
  return runtime.basicType(type.basic.numeric as NumericName).arrayOf();
}

function passerOf(method: Member<MethodInfo>, parameter: ParameterInfo): Passer {
  const type = method.runtime.type(parameter.type);
  const isReference = parameter.type.endsWith("*");
  const refuse = (expected: string, found: string): never =>
    fail(`the argument ${parameter.name} of ${absoluteName(method)} must be passed as ${expected}, but it is ${found}`);

  if (type.isObject) {
    const isMutable = parameter.type.startsWith("mutable ");
    return (argument, values) => {
      if (argument !== null && !type.accepts(argument.type)) refuse(type.name, argument.type.name);
      if (argument !== null && isMutable && (argument as Str).flags & READ_ONLY) refuse(parameter.type, "a read-only string");
      values.push(argument);
    };
  }
  if (type.basic.category === "numeric" && !isReference) {
    const boxType = BOXES[type.basic.numeric as NumericName].prototype.type;
    return (argument, values) => {
      if (argument?.type !== boxType) refuse(boxType.name, argument?.type.name ?? "undef");
      values.push((argument as Box).$value);
    };
  }
  const arrayType = numberArrayType(method, type);
  const { width } = type.basic;
  const expected = `${arrayType.name} of length ${width}`;
  return (argument, values) => {
    if (argument?.type !== arrayType) refuse(expected, argument?.type.name ?? "undef");
    const numbers = (argument as NumberArray).view();
    if (numbers.length !== width) refuse(expected, `of length ${numbers.length}`);
    // A typed array is indexed just as a reference is.
    if (isReference) values.push(numbers);
    else values.push(...numbers);
  };
}

function boxerOf(method: Member<MethodInfo>): Signature["box"] {
  const type = method.runtime.type(method.info.returnType);
  if (type === VOID) return () => null;
  if (type.isObject) return (result) => result as SpvmObject | null;
  const numeric = type.basic.numeric as NumericName;
  if (type.basic.category === "numeric") return (result) => new (BOXES[numeric] as BoxClass<Numeric>)(result as Numeric);
  return () => numberArrayOf(numberArrayType(method, type), RESULTS[numeric].slice(0, type.basic.width));
}

const signatures = new WeakMap<MethodInfo, Signature>();

export function signatureOf(method: Member<MethodInfo>): Signature {
  let signature = signatures.get(method.info);
  if (signature === undefined) {
    const parameters = parametersOf(method);
    signature = {
      name: absoluteName(method),
      passers: parameters.map((parameter) => passerOf(method, parameter)),
      required: parameters.filter(({ defaultValue }) => defaultValue === undefined).length,
      box: boxerOf(method),
    };
    signatures.set(method.info, signature);
  }
  return signature;
}

/** The values to call the method with. It supplies its own defaults for those left out. */
export function unboxArguments({ name, passers, required }: Signature, objects: (SpvmObject | null)[]): unknown[] {
  if (objects.length < required) fail(`${name} needs ${required} argument${required === 1 ? "" : "s"}, but got ${objects.length}`);
  const values: unknown[] = [];
  for (let i = 0; i < objects.length && i < passers.length; i++) passers[i](objects[i], values);
  return values;
}
