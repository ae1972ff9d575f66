// Types as a running program sees them. There is one object for each type, so `===` compares them.
import { type Category, type ClassInfo, type FieldInfo, type NumericName, NUMERIC_NAMES, PRIMITIVE_NAMES } from "./unit";

/** The `refCount` of an object whose references are not counted. */
export const UNCOUNTED = -1;

/** A string, an array or an instance. Undef is `null`. */
export interface SpvmObject {
  readonly type: Type;
  refCount: number;
}

/** An object of a class. The field `x` is the property `$x`. */
export interface Instance extends SpvmObject {
  readonly type: BasicType;
  /** Whatever native code keeps in the object. */
  pointer?: unknown;
  [property: `$${string}`]: unknown;
}

/** A number as generated code holds it: a bigint for long, otherwise a number. */
export type Numeric = number | bigint;

/** A reference. Index 0 is the variable; a multi-numeric variable has one index for each field. */
export interface Ref<T extends Numeric = number> {
  [index: number]: T;
}

/** A compiled method. It takes the invocant first, and one argument for each field of a multi-numeric value. */
export type MethodFunction = (...values: unknown[]) => unknown;

export class Type {
  readonly name: string;
  readonly basic: BasicType;
  readonly dimension: number;
  /** The element type of an array type. */
  readonly element: Type | null;
  /** Objects of exactly this type carry a reference count. */
  counted = false;
  /** A variable of this type can hold a counted object. */
  holdsCounted = false;
  /** Its array types are counted whatever they hold, because a weak field can point at one. */
  countsArrays = false;
  private array: Type | null = null;

  constructor(name: string, element: Type | null) {
    this.name = name;
    this.element = element;
    this.basic = element ? element.basic : (this as Type as BasicType);
    this.dimension = element ? element.dimension + 1 : 0;
  }

  /** Whether a variable of this type holds an object, as opposed to numbers. */
  get isObject(): boolean {
    return this.dimension > 0 || (this.basic.numeric === null && this.basic.id > VOID.id);
  }

  arrayOf(): Type {
    if (this.array === null) {
      this.array = new Type(`${this.name}[]`, this);
      this.setCounting(this.counted, this.holdsCounted, this.countsArrays);
    }
    return this.array;
  }

  /** Records what the compiler decided for this type, and derives the same for its array types. */
  setCounting(counted: boolean, holdsCounted: boolean, countsArrays: boolean): void {
    this.counted = counted;
    this.holdsCounted = holdsCounted;
    this.countsArrays = countsArrays;
    const arrayCounted = holdsCounted || countsArrays;
    this.array?.setCounting(arrayCounted, arrayCounted, countsArrays);
  }

  /** Whether an object of type `other` may be stored in a variable of this type. */
  accepts(other: Type): boolean {
    if (other === this) return true;
    if (this.basic === OBJECT) return this.dimension === 0 || (other.element !== null && other.element.isObject);
    if (other.dimension !== this.dimension) return false;
    if (this.basic.category === "interface") return other.basic.interfaces.has(this.basic.id);
    for (let ancestor = other.basic.parent; ancestor !== null; ancestor = ancestor.parent) {
      if (ancestor === this.basic) return true;
    }
    return false;
  }
}

export class BasicType extends Type {
  readonly id: number;
  readonly category: Category;
  /** For a numeric or multi-numeric type, the type of its numbers. */
  numeric: NumericName | null = null;
  /** How many numbers one value takes. */
  width = 1;
  parent: BasicType | null = null;
  /** IDs of the interfaces that it satisfies. */
  readonly interfaces = new Set<number>();
  /** Null for the primitives. */
  info: ClassInfo | null = null;
  /** Shared by all instances for the life of the process, also across relinking. */
  prototype: object | null = null;
  construct: (new () => Instance) | null = null;
  /** Class variables by name, with the `$`. A long is a BigInt64Array of one. */
  classVars: Record<string, unknown> | null = null;
  /** The compiled methods that the class itself defines. */
  methods = new Map<string, MethodFunction>();
  /** The generator forms of those that can block. */
  generators = new Map<string, MethodFunction>();
  /** Each makes the function that JavaScript calls for a class method of numbers. V8 compiles it for that method alone. */
  entries: Record<string, (method: object) => MethodFunction> = {};
  initialized = false;

  constructor(id: number, name: string, category: Category) {
    super(name, null);
    this.id = id;
    this.category = category;
  }

  get fields(): readonly FieldInfo[] {
    return this.info?.fields ?? [];
  }
}

function primitive(name: (typeof PRIMITIVE_NAMES)[number], index: number): BasicType {
  const numeric = NUMERIC_NAMES.find((numericName) => numericName === name) ?? null;
  const type = new BasicType(index + 1, name, numeric ? "numeric" : (name as Category));
  type.numeric = numeric;
  return type;
}

export const PRIMITIVES: readonly BasicType[] = PRIMITIVE_NAMES.map(primitive);
export const [UNDEF, VOID, BYTE, SHORT, INT, LONG, FLOAT, DOUBLE, STRING, OBJECT] = PRIMITIVES;

export const BYTE_ARRAY = BYTE.arrayOf();
export const SHORT_ARRAY = SHORT.arrayOf();
export const INT_ARRAY = INT.arrayOf();
export const LONG_ARRAY = LONG.arrayOf();
export const FLOAT_ARRAY = FLOAT.arrayOf();
export const DOUBLE_ARRAY = DOUBLE.arrayOf();
export const STRING_ARRAY = STRING.arrayOf();
export const OBJECT_ARRAY = OBJECT.arrayOf();

/** Bits of the `flags` of a string or an array. */
export const READ_ONLY = 1;
export const FIXED_LENGTH = 2;
export const OPTIONS = 4;
/** C has a pointer to the string's bytes, and may write through it at any time. */
export const LENT = 8;
/** Above these bits, a string keeps the position at which a Hash last found it, plus one. */
export const FLAG_BITS = 4;
export const OWN_FLAGS = (1 << FLAG_BITS) - 1;

/** Gives a prototype the properties that every SPVM object has. Instances get their own only when they need them. */
export function initPrototype(prototype: object, type: Type | null): void {
  Object.assign(prototype, { type, refCount: UNCOUNTED, weakLinks: null });
}
