// TypeScript declarations for a class. Each file stands alone: it declares the classes that its signatures lead to.
import { BOX_NAMES, type ClassInfo, FUNCTION_CLASS_SUFFIX, type MethodInfo, NUMERIC_NAMES, type TypeName } from "#runtime";

type Direction = "in" | "out";

const TYPED_ARRAYS: Record<string, string[]> = {
  byte: ["Int8Array", "Uint8Array", "Uint8ClampedArray"], short: ["Int16Array", "Uint16Array"], int: ["Int32Array", "Uint32Array"],
  long: ["BigInt64Array", "BigUint64Array"], float: ["Float32Array"], double: ["Float64Array"],
};

const RESERVED = new RegExp(`^(?:${[
  "arguments await break case catch class const continue debugger default delete do else enum eval export extends false finally for function",
  "if implements import in instanceof interface let new null package private protected public return static super switch this throw true try",
  "typeof var void while with yield",
].join(" ").replaceAll(" ", "|")})$`);

const PRELUDE = `type Method<Call extends (...args: never) => unknown> = Call & {
  /** Runs it as a goroutine, while the event loop goes on. */
  async(...args: Parameters<Call>): Promise<ReturnType<Call>>;
};

type Options = { readonly [key: string]: unknown };`;

function numberType(name: string, direction: Direction): string {
  if (name === "float" || name === "double") return "number";
  if (direction === "out") return name === "long" ? "bigint" : "number";
  return name === "long" ? "bigint | number" : "number | boolean";
}

function isShown({ access, name }: MethodInfo): boolean {
  return access === "public" && !/^(?:INIT|END|DESTROY)$/.test(name);
}

/** No global of JavaScript has a `$`, so a class named Error or Map hides nothing. */
function identifierOf(className: string): string {
  return `$${className.replaceAll("::", "__")}`;
}

/** A function type whose parameters may be narrowed, as SPVM lets an override or a comparator of objects do. */
function loosely(parameters: string, result: string): string {
  return parameters === "" ? `(() => ${result})` : `{ call(${parameters}): ${result} }["call"]`;
}

class Declarations {
  private readonly classes: Map<string, ClassInfo>;
  /** Grows while it is walked. */
  private readonly mentioned = new Set<ClassInfo>();

  constructor(classes: ClassInfo[]) {
    this.classes = new Map(classes.map((info) => [info.name, info]));
  }

  write(info: ClassInfo, isModule: boolean): string {
    const name = info.anon ? "Class" : info.name.replaceAll("::", "_");
    const statics = (info.methods ?? []).filter((method) => method.static && isShown(method)).map((method) => this.member(method, info));
    const instance = this.mention(info);
    const blocks: string[] = [];
    for (const mentioned of this.mentioned) blocks.push(this.declare(mentioned));
    const members = [...(info.category === "class" ? [`  [Symbol.hasInstance](value: unknown): value is ${instance};`] : []), ...statics];
    return `${[
      `// Written by \`spvm --types\`. Do not edit.\n/// <reference lib="es2020" />\n/// <reference lib="esnext.disposable" />`,
      PRELUDE,
      ...blocks,
      `declare const ${name}$: Function & {\n${members.join("\n")}\n};\ntype ${name}$ = ${instance};`,
      isModule ? `export default ${name}$;` : `export = ${name}$;`,
    ].join("\n\n")}\n`;
  }

  private mention(info: ClassInfo): string {
    this.mentioned.add(info);
    return identifierOf(info.name);
  }

  private declare(info: ClassInfo): string {
    const head = `interface ${identifierOf(info.name)}`;
    if (info.category === "mulnum") {
      return `${head} {\n${info.fields.map(({ name, type }) => `  ${name}: ${numberType(type, "out")};\n`).join("")}}`;
    }
    const lineage = (at?: ClassInfo): ClassInfo[] => (at ? [at, ...lineage(this.classes.get(at.parent ?? ""))] : []);
    const declared = lineage(info).toReversed().flatMap(({ methods = [] }) => methods);
    const methods = new Map(declared.filter((method) => !method.static).map((method) => [method.name, method]));
    const members = [...methods.values()].filter(isShown).map((method) => this.member(method, info));
    // Two classes with the same methods are still two classes.
    const brand = info.category === "class" ? [`  readonly $classes?: { ${lineage(info).map(({ name }) => `"${name}": true`).join("; ")} };`] : [];
    return `${head} extends Disposable {\n${[...brand, ...members].map((line) => `${line}\n`).join("")}}`;
  }

  private member(method: MethodInfo, owner: ClassInfo): string {
    const parameters = this.parameters(method, "in");
    const isOwnBox = BOX_NAMES.includes(owner.name) && method.returnType === owner.name;
    const result = isOwnBox ? this.mention(owner) : this.type(method.returnType, "out");
    if (method.name === "") return `  (${parameters}): ${result};`;
    const isOptional = owner.category === "interface" && !method.required && !method.static;
    const call = method.static ? `(${parameters}) => ${result}` : loosely(parameters, result);
    return `  readonly ${method.name}${isOptional ? "?" : ""}: Method<${call}>;`;
  }

  private parameters({ parameters }: MethodInfo, direction: Direction): string {
    return parameters.map(({ name, type, defaultValue }) => {
      const bare = name.slice(1);
      const shown = RESERVED.test(bare) || !/^[a-z_]\w*$/i.test(bare) ? `$${bare.replace(/\W/g, "_")}` : bare;
      if (type === "object...") return `...${shown}: unknown[]`;
      const isOptional = defaultValue !== undefined && direction === "in";
      return `${shown}${isOptional ? "?" : ""}: ${this.type(type, direction)}`;
    }).join(", ");
  }

  /** A result may be null too, but is not declared so, since most methods never return undef. */
  private type(typeName: TypeName, direction: Direction): string {
    const name = typeName.replace(/^mutable /, "");
    if (name === "void") return "void";
    if (name === "object") return "unknown";
    if (name.endsWith("*")) return `{ value: ${this.type(name.slice(0, -1), "out")} }`;
    if (NUMERIC_NAMES.includes(name as never)) return numberType(name, direction);
    const info = this.classes.get(name);
    if (info?.category === "mulnum") return this.mention(info);
    const forms = name.endsWith("[]") ? this.arrayForms(name.slice(0, -2), direction) : this.objectForms(info, direction);
    return [...forms, ...(direction === "in" ? ["null"] : [])].join(" | ");
  }

  private arrayForms(element: TypeName, direction: Direction): string[] {
    const info = this.classes.get(element);
    const typedArrays = TYPED_ARRAYS[info?.category === "mulnum" ? info.fields[0].type : element] ?? [];
    const options = element === "object" ? ["Options"] : [];
    if (direction === "in") return [`ReadonlyArray<${this.type(element, "in")}>`, ...typedArrays, ...options];
    return typedArrays.length > 0 && !info ? [typedArrays[0]] : [`Array<${this.type(element, "out")}>`, ...options];
  }

  /** Without `info` it is a string. */
  private objectForms(info: ClassInfo | undefined, direction: Direction): string[] {
    if (!info) return direction === "in" ? ["string", "Uint8Array"] : ["string"];
    if (info.name === "Bool") return ["boolean"];
    const boxed = NUMERIC_NAMES[BOX_NAMES.indexOf(info.name)];
    if (boxed) return direction === "in" ? [boxed === "long" ? "bigint | number" : "number", this.mention(info)] : [numberType(boxed, "out")];
    if (direction === "out") return [this.mention(info)];
    if (info.name === "Stringable") return [this.mention(info), "string", "number"];
    const callback = this.classes.get(info.name + FUNCTION_CLASS_SUFFIX)?.methods?.find(({ native }) => native)
      ?? (info.category === "interface" ? info.methods?.find(({ name }) => name === "") : undefined);
    if (!callback) return [this.mention(info)];
    const result = this.type(callback.returnType, "in");
    const asFunction = loosely(this.parameters(callback, "out"), result);
    return callback.name === "" ? [asFunction] : [asFunction, this.mention(info)];
  }
}

/** `isModule` says whether TypeScript will read the file as an ES module. */
export function declarationsOf(classes: ClassInfo[], className: string, isModule: boolean): string {
  return new Declarations(classes).write(classes.find(({ name }) => name === className) as ClassInfo, isModule);
}
