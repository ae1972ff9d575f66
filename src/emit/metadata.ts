// What the runtime is told about each class.
import type { ClassInfo, MethodInfo, TypeName } from "#runtime";
import type { Facts } from "../analysis/facts";
import { satisfies } from "../check/conformance";
import type { ClassDef, MethodDef } from "../check/model";
import { type Type, typeName, typeOf } from "../check/types";
import { tracksExistence } from "./places";
import { slotFields } from "./unit-scope";

function nameOf(type: Type): TypeName {
  return type.varargs ? "object..." : typeName({ ...type, of: undefined });
}

/** True or absent, which keeps the JSON short. */
function flag(value: unknown): true | undefined {
  return value ? true : undefined;
}

function describeMethod(method: MethodDef): MethodInfo {
  return {
    name: method.name,
    access: method.access,
    returnType: nameOf(method.returnType),
    parameters: method.parameters.map(({ name, type, defaultValue }) => ({
      name, type: nameOf(type), defaultValue: defaultValue === undefined || defaultValue === null ? defaultValue : String(defaultValue),
    })),
    static: flag(method.isStatic),
    native: flag(method.isNative),
    precompile: flag(method.isPrecompiled),
    required: flag(method.isRequired),
    enum: flag(method.enumValue !== undefined),
  };
}

export function describeClass(owner: ClassDef, facts: Facts, interfaces: ClassDef[], withMethods: boolean): ClassInfo {
  const { decl, origin } = owner;
  const slots = slotFields(owner);
  return {
    id: owner.id,
    name: owner.name,
    category: owner.category,
    file: decl.source.name,
    path: origin.path,
    directory: origin.directory,
    parent: owner.parent?.name,
    library: flag(origin.library),
    inC: facts.reachability.inC.has(owner) ? { directories: facts.reachability.cUsage.directories } : undefined,
    pointer: flag(owner.isPointer),
    anon: flag(!decl.name),
    outmost: owner.outmost === owner ? undefined : owner.outmost.name,
    version: decl.versions[0]?.text,
    versionFrom: decl.versionFroms[0]?.text,
    monitorType: owner.monitorType && nameOf(owner.monitorType),
    interfaces: owner.category === "mulnum" ? [] : interfaces.filter((wanted) => satisfies(owner, wanted)).map(({ id }) => id),
    counted: flag(facts.counting.classes.has(owner)),
    holdsCounted: flag(facts.counting.holds(typeOf(owner))),
    fields: owner.fields.map((field) => ({
      name: field.name,
      type: nameOf(field.type),
      longSlot: slots.includes(field) ? slots.indexOf(field) : undefined,
      tracksExistence: flag(tracksExistence({ facts }, field)),
      weakenable: flag(facts.counting.isWeakenable(field)),
    })),
    classVars: [...owner.classVars.values()].map(({ name, type, isCache }) => ({ name, type: nameOf(type), cache: flag(isCache) })),
    methods: withMethods ? [...owner.methods.values()].map(describeMethod) : undefined,
  };
}
