// Basic types, and their fields, class variables, methods and arguments, as C names them and holds them.
import {
  type BasicType, type ClassVarInfo, currentRuntime, fail, type FieldInfo, type MethodInfo, type ParameterInfo, type SpvmObject, type Type,
} from "#runtime";
import { methodsOf } from "../lib/support/reflection";
import type { Address } from "./bridge";
import { type Shape, shapeOf } from "./frames";

export interface Variable<Info = FieldInfo | ClassVarInfo | ParameterInfo> {
  owner: BasicType;
  index: number;
  info: Info;
  shape: Shape;
}

export interface Field extends Variable<FieldInfo> {
  property: `$${string}`;
}

export type ClassVar = Variable<ClassVarInfo>;

export interface Argument extends Variable<ParameterInfo> {
  method: Method;
  /** Its first position in a frame. */
  offset: number;
}

export class Method {
  readonly owner: BasicType;
  readonly index: number;
  readonly info: MethodInfo;
  readonly label: string;
  readonly result: Shape;
  /** The invocant is among them. */
  readonly args: Argument[] = [];
  readonly width: number = 0;
  readonly requiredWidth: number = 0;

  constructor(owner: BasicType, info: MethodInfo, index: number) {
    this.owner = owner;
    this.index = index;
    this.info = info;
    this.label = `${owner.name}#${info.name}`;
    this.result = shapeOf(currentRuntime(), info.returnType);
    for (const parameter of info.static ? info.parameters : [{ name: "$self", type: owner.name }, ...info.parameters]) {
      const shape = shapeOf(currentRuntime(), parameter.type);
      this.args.push({ owner, index: this.args.length, info: parameter, shape, method: this, offset: this.width });
      this.width += shape.width;
      if (parameter.defaultValue === undefined && parameter.type !== "object...") this.requiredWidth = this.width;
    }
  }
}

/** What is made from a type's description the first time that it is asked for. Linking again replaces the description. */
function table<T>(make: (type: BasicType) => [string, T][]): (type: BasicType) => Map<string, T> {
  const tables = new WeakMap<object, Map<string, T>>();
  return (type) => {
    let made = tables.get(type.info ?? type);
    if (made === undefined) tables.set(type.info ?? type, (made = new Map(make(type))));
    return made;
  };
}

function variableOf<Info extends FieldInfo | ClassVarInfo>(owner: BasicType, info: Info, index: number): Variable<Info> {
  return { owner, index, info, shape: shapeOf(currentRuntime(), info.type) };
}

export const fieldTable: (type: BasicType) => Map<string, Field> = table((type) => {
  const inherited = type.parent ? [...fieldTable(type.parent).values()] : [];
  return type.fields.map((info, index) => [info.name, inherited[index] ?? { ...variableOf(type, info, index), property: `$${info.name}` }]);
});

export const classVarTable = table((type) => (type.info?.classVars ?? []).map((info, index) => [info.name, variableOf(type, info, index)]));

export const methodTable = table((type) => methodsOf(type).map((info, index) => [info.name, new Method(type, info, index)]));

export function instanceMethodOf({ type }: SpvmObject, name: string): Method | undefined {
  for (let owner = type.dimension === 0 ? type.basic : null; owner !== null; owner = owner.parent) {
    const method = methodTable(owner).get(name);
    if (method) return method.info.static ? undefined : method;
  }
  return undefined;
}

export function given<T>(value: T | null, description: string): T {
  return value ?? fail(`${description} must not be NULL`);
}

export function findType(name: string | null): BasicType | undefined {
  return currentRuntime().findBasicType(given(name, "the name of the type"));
}

export function typeNamed(name: string | null): BasicType {
  return findType(name) ?? fail(`no type named "${name}" is loaded; some class must use it`);
}

export function withDimension(basic: BasicType | null, dimension: number): Type {
  if (dimension < 0 || dimension > 255) fail(`a dimension must be from 0 to 255, but it is ${dimension}`);
  let type: Type = given(basic, "the basic type");
  while (type.dimension < dimension) type = type.arrayOf();
  return type;
}

export type Member = BasicType | Variable | Method;

// C cannot look inside a member, so its address is only a number in a list.
const members: (Member | null)[] = [null];
const addresses = new Map<Member, Address>();

export function addressOfMember(member: Member | null | undefined): Address {
  if (!member) return 0;
  if (!addresses.has(member)) addresses.set(member, (members.push(member) - 1) * 8);
  return addresses.get(member) as Address;
}

export function memberAt(address: Address): Member | null {
  const member = members[address / 8];
  return member === undefined ? fail(`0x${address.toString(16)} is not the address of a type, a field, a variable or a method`) : member;
}
