// Reads `.config` and `.build` files: SPVM::Builder::Config and its kin, without Perl.
//
//   const config = readConfig("/app/myapp.config");    throws a BuildError that names the line
//   config.list("spvm_archives")                       what use_spvm_archive was given, in order
import fs from "node:fs";
import path from "node:path";
import { arrayOf, evaluateFile, type Functions, isTrue, pairsOf, PerlObject, Refusal, type Scalar, textOf } from "./perl-evaluator";
import { BuildError } from "./perl-parser";

export const CONFIG_EXTENSIONS = ["build", "config"];

const words = (text: string): string[] => text.trim().split(/\s+/);

/** Lists that go to the compiler, and to the linker, as they are. */
export const COMPILER_FLAG_FIELDS = [...words(`
  position_independent_code dynamic_lib thread extra ndebug debug_file_synchronized_write copyright_print language arch warn debug_info
  source_encoding function_level_linking cpp_exception_handling library_linkage`).map((name) => `${name}_ccflags`), "ccflags"];
export const LINKER_FLAG_FIELDS = [...words(`
  dynamic_lib thread libcpp copyright_print warn debug_info symbol_strip libgcc libbcrypt extra debug_output_file
`).map((name) => `${name}_ldflags`), "ldflags"];

const LIST_FIELDS = [...COMPILER_FLAG_FIELDS, ...LINKER_FLAG_FIELDS, ...words(`
  defines include_dirs resource_include_dirs source_files lib_dirs libs external_object_files spvm_archives`)];
const SCALAR_FIELDS = words(`
  file class_name category mode quiet force is_resource link_to ext language dialect std cc ld hint_cc cc_version ld_version optimize
  ld_optimize cpp_exception_handling output_type build_type`);

const DEFAULT_LISTS: Partial<Record<string, string[]>> = {
  position_independent_code_ccflags: ["-fPIC"], thread_ccflags: ["-pthread"], ndebug_ccflags: ["-DNDEBUG"],
  dynamic_lib_ldflags: ["-shared"], thread_ldflags: ["-pthread"],
};

/** The optimisation flags of each build type, as CMake has them. */
export const BUILD_TYPES: Partial<Record<string, string>> = { Debug: "-g -O0", Release: "-O3", RelWithDebInfo: "-O2 -g", MinSizeRel: "-Os" };

/** SPVM::Builder::LibInfo and SPVM::Builder::Resource, which only have fields. */
class Description extends PerlObject {
  constructor(args: Scalar[]) {
    super();
    for (const [name, value] of pairsOf(args)) this.fields.set(name, value);
  }

  call(method: string, args: Scalar[]): Scalar {
    if (!/^(?:name|file|is_static|is_abs|class_name)$/.test(method)) {
      throw new Refusal(`the method ${method} of a library or a resource is not supported`);
    }
    return args.length === 0 ? this.fields.get(method) : this.fields.set(method, args[0]) && this;
  }
}

/** Reads the config of a resource. */
export type ResourceFinder = (className: string, user: Config) => Config;

class Resource extends Description {
  private readonly find: () => Config;
  private found: Config | undefined;

  constructor(className: string, find: () => Config) {
    super(["class_name", className]);
    this.find = find;
  }

  /** Its user may change it before it is built. */
  get config(): Config {
    return (this.found ??= this.find());
  }

  override call(method: string, args: Scalar[]): Scalar {
    return method === "config" ? this.config : super.call(method, args);
  }
}

export interface Library {
  name: string;
  file: string | undefined;
  isStatic: boolean;
  /** It is linked by its path, so that it is found when the class is loaded. */
  isAbsolute: boolean;
}

export class Config extends PerlObject {
  readonly resources = new Map<string, Resource>();
  findResource: ResourceFinder | undefined;
  private globalConfig: Config | undefined;

  constructor(file: string, args: Scalar[] = []) {
    super();
    for (const name of LIST_FIELDS) this.fields.set(name, [...(DEFAULT_LISTS[name] ?? [])]);
    this.fields.set("file", file).set("category", "native");
    for (const [name, value] of pairsOf(args)) this.call(name, [value]);
  }

  /** What `$config->global` gives: the settings of a whole application. */
  get global(): Config {
    return (this.globalConfig ??= new Config(this.file));
  }

  get file(): string {
    return textOf(this.fields.get("file"));
  }

  /** `MyClass.native` beside `MyClass.config`. */
  get nativeDirectory(): string {
    return `${stemOf(this.file)}.native`;
  }

  text(name: string): string | undefined {
    return textOf(this.fields.get(name)) || undefined;
  }

  list(name: string): string[] {
    return arrayOf(this.fields.get(name)).map(textOf).filter((item) => item !== "");
  }

  libraries(): Library[] {
    return arrayOf(this.fields.get("libs")).map((item) => describeLibrary(item).fields).map((fields) => ({
      name: textOf(fields.get("name")),
      file: textOf(fields.get("file")) || undefined,
      isStatic: isTrue(fields.get("is_static")),
      isAbsolute: isTrue(fields.get("is_abs")),
    }));
  }

  call(method: string, args: Scalar[]): Scalar {
    if (LIST_FIELDS.includes(method) || SCALAR_FIELDS.includes(method)) {
      return args.length === 0 ? this.fields.get(method) : this.set(method, args[0]);
    }
    const library = /^add_(static_)?lib(_abs)?$/.exec(method);
    if (library) return this.append("libs", args.map((item) => describeLibrary(item, library[1] && "is_static", library[2] && "is_abs")));
    const added = method.startsWith("add_") && LIST_FIELDS.find((name) => name === `${method.slice(4)}s` || name === method.slice(4));
    if (added) return this.append(added, args.map(textOf));
    switch (method) {
      case "use_spvm_archive": return this.append("spvm_archives", args.map(textOf));
      case "use_resource": return this.useResource(textOf(args[0] instanceof Description ? args[0].fields.get("class_name") : args[0]));
      case "get_resource": return this.resources.get(textOf(args[0]));
      case "get_resource_names": return [...this.resources.keys()];
      case "native_include_dir": return `${this.nativeDirectory}/include`;
      case "native_src_dir": return `${this.nativeDirectory}/src`;
      case "global":
        if (args[0] instanceof Config) this.globalConfig = args[0];
        return this.global;
      case "clear_system_fields":
        for (const name of LIST_FIELDS) if (/_(?:cc|ld)flags$/.test(name)) this.fields.set(name, []);
        return this;
      default: throw new Refusal(`the method ${method} of a config is not supported`);
    }
  }

  private set(name: string, value: Scalar): this {
    if (name === "build_type" && !Object.hasOwn(BUILD_TYPES, textOf(value))) {
      throw new Refusal(`the build type must be one of ${Object.keys(BUILD_TYPES).join(", ")}, but it is "${textOf(value)}"`);
    }
    this.fields.set(name, name === "libs" ? arrayOf(value) : LIST_FIELDS.includes(name) ? arrayOf(value).map(textOf) : textOf(value));
    return this;
  }

  private append(name: string, items: Scalar[]): this {
    arrayOf(this.fields.get(name)).push(...items);
    return this;
  }

  private useResource(name: string): Resource {
    if (!/^\w+(?:::\w+)*$/.test(name)) throw new Refusal(`"${name}" is not the name of a class`);
    const resource = new Resource(name, () => {
      if (!this.findResource) throw new Refusal(`only the config of a native class can look into the resource ${name}`);
      return this.findResource(name, this);
    });
    this.resources.set(name, resource);
    return resource;
  }
}

function describeLibrary(item: Scalar, ...marks: (string | undefined)[]): Description {
  const library = item instanceof Description ? item : new Description(["name", textOf(item)]);
  for (const mark of marks) if (mark) library.fields.set(mark, "1");
  return library;
}

/** The path without its mode and extension. */
function stemOf(file: string): string {
  return path.join(path.dirname(file), path.basename(file).replace(/\..*/s, ""));
}

/** What `SPVM::Builder::Config->NAME` makes, for a name such as `new_c99`, `new_gnu11` or `new_cpp17`. */
export function newConfig(file: string, constructorName: string, args: Scalar[] = []): Config | undefined {
  const match = /^new(?:_(c|gnu|cpp|gnupp)(\d\d)?)?$/.exec(constructorName);
  if (!match) return undefined;
  const [, family, year] = match;
  const language = family?.endsWith("pp") ? "cpp" : family && "c";
  return new Config(file, ["language", language, "ext", language, "std", year && family.replace("pp", "++") + year, ...args]);
}

function functionsFor(file: string, findResource: ResourceFinder | undefined, readers: string[]): Functions {
  const readOther = (other: string): Config => {
    if (readers.includes(path.resolve(other))) throw new Refusal(`the config ${other} loads itself`);
    return readConfig(other, findResource, readers);
  };
  const readMode = (base: Scalar, mode: Scalar): Config => {
    const stem = stemOf(textOf(base)) + (mode === undefined ? "" : `.${textOf(mode)}`);
    return readOther(findConfig(stem) ?? `${stem}.config`);
  };
  return (name) => {
    const [, kind, method] = /^SPVM::Builder::([\w:]+)(?:->|::)(\w+)$/.exec(name) ?? [];
    if (method === "new" && (kind === "LibInfo" || kind === "Resource")) return (args) => new Description(args);
    if (!/^Config(?:::(?:Exe|Global|DLL|Util))?$/.test(kind)) return undefined;
    if (method === "load_config" || method === "load_config_global") return ([other]) => readOther(textOf(other));
    if (method === "load_mode_config" || method === "load_base_config") return ([base, mode]) => readMode(base, mode);
    return newConfig(file, method) && ((args) => Object.assign(newConfig(file, method, args) as Config, { findResource }));
  };
}

/** `STEM.build` or `STEM.config`, if there is one. */
export function findConfig(stem: string): string | undefined {
  return CONFIG_EXTENSIONS.map((extension) => `${stem}.${extension}`).find((file) => fs.existsSync(file));
}

/** `readers` are the configs that are loading this one. */
export function readConfig(file: string, findResource?: ResourceFinder, readers: string[] = []): Config {
  const absolute = path.resolve(file);
  const config = evaluateFile(absolute, functionsFor(absolute, findResource, [...readers, absolute]));
  if (!(config instanceof Config)) throw new BuildError(`${absolute} must end with its config, in a last statement such as: $config;`);
  config.fields.set("file", absolute);
  return config;
}
