// Decides which objects carry a reference count. It starts from the classes with DESTROY that reachable code creates,
// and from whatever a weakened field can point at, and adds every class that can hold one of those.
import { isSubtype, satisfies } from "../check/conformance";
import type { ClassDef, FieldDef, MethodDef } from "../check/model";
import type { Program } from "../check/program";
import { type BasicType, isAnyObject, isArray, isObject, OBJECT, STRING, type Type, typeOf } from "../check/types";
import type { Callee, CallGraph } from "./call-graph";
import { callsBack, type Reachability } from "./reachability";

export class Counting {
  /** Classes whose instances are counted. */
  readonly classes = new Set<ClassDef>();
  readonly strings: boolean;
  /** Every array is counted, not only those that can hold something counted. */
  readonly arrays: boolean;
  /** The basic types whose variables can hold a counted object. */
  private readonly holders = new Set<BasicType>();
  private readonly weakened = new Set<FieldDef>();
  private readonly isOpen: boolean;

  constructor(program: Program, reachability: Reachability) {
    this.isOpen = reachability.isOpen;
    for (const method of reachability.methods) for (const field of method.body?.uses.weakens ?? []) this.weakened.add(field);
    const { weakens, names } = reachability.cUsage;
    for (const { fields } of weakens ? reachability.instantiated : []) {
      for (const field of fields) if (names.has(field.name) && isObject(field.type)) this.weakened.add(field);
    }
    // A class that is added later may weaken any field, and extend any class with a destructor.
    const weakTypes = this.isOpen ? [OBJECT] : [...this.weakened].map(({ type }) => type);
    const isWeakTarget = (type: Type): boolean => weakTypes.some((weak) => isSubtype(type, weak));
    const interfaces = [...program.classes.values()].filter(({ category }) => category === "interface");
    const addHolders = (basic: BasicType, lineage: BasicType[]): void => {
      for (const holder of [OBJECT.basic, ...lineage, ...interfaces.filter((wanted) => satisfies(basic, wanted))]) this.holders.add(holder);
    };

    this.strings = isWeakTarget(STRING);
    this.arrays = weakTypes.some((weak) => isAnyObject(weak) || isArray(weak));
    if (this.strings) addHolders(STRING.basic, [STRING.basic]);
    if (this.arrays) this.holders.add(OBJECT.basic);
    if (this.isOpen) for (const wanted of interfaces) this.holders.add(wanted);

    for (let before = -1; before < this.classes.size; ) {
      before = this.classes.size;
      for (const made of reachability.instantiated) {
        // The two Bools live as long as the process.
        if (this.classes.has(made) || made.name === "Bool") continue;
        if (!made.findMethod("DESTROY") && !isWeakTarget(typeOf(made)) && !made.fields.some(({ type }) => this.holds(type))) continue;
        this.classes.add(made);
        addHolders(made, made.lineage());
      }
    }
  }

  get any(): boolean {
    return this.holders.size > 0;
  }

  /** Whether a variable of this type can hold a counted object. */
  holds(type: Type): boolean {
    return this.any && isObject(type) && (this.holders.has(type.basic) || (this.arrays && isArray(type)));
  }

  isWeakenable(field: FieldDef): boolean {
    return this.holds(field.type) && (this.isOpen || this.weakened.has(field));
  }
}

/**
 * What can take away a count that a field, an element or a class variable holds.
 * Only a call of one of these needs its arguments kept alive by the caller.
 */
export function findDropping(reachability: Reachability, graph: CallGraph, counting: Counting): Set<Callee> {
  const methods = counting.any ? [...reachability.methods] : [];
  const drops = (method: MethodDef): boolean => {
    const uses = method.body?.uses;
    if (uses) return [...uses.overwrites, ...uses.resizes].some((type) => counting.holds(type));
    return callsBack(method) || counting.holds(typeOf(method.owner)) || method.parameters.some(({ type }) => counting.holds(type));
  };
  const dropping = graph.withCallers(methods.filter(drops));
  if (!methods.some((method) => method.name === "DESTROY" && dropping.has(method))) return dropping;
  // Then so can anything that makes an object, since its destructor may run before the call ends.
  const makes = (method: MethodDef): boolean =>
    counting.holds(method.returnType) || [...(method.body?.uses.instantiates ?? [])].some((made) => counting.classes.has(made));
  return graph.withCallers([...dropping, ...methods.filter(makes)]);
}
