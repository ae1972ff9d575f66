// What the C sources of a native class can ask of the program. C finds classes and methods by name, and nearly always by a
// string literal, so only those need compiling. A name that is computed means that all must be there.
import { existsSync, readdirSync } from "node:fs";
import path from "node:path";
import type { ClassSearch } from "../check/class-search";
import type { ClassDef } from "../check/model";
import { readIfPresent } from "../check/read-file";

/** What each argument after `env, stack` is: a class, a method, or something else. */
const LOOKUPS: Record<string, ("class" | "method" | "other")[]> = {
  get_basic_type: ["class"],
  get_basic_type_by_name: ["class"],
  new_object_by_name: ["class"],
  new_pointer_object_by_name: ["class"],
  get_method: ["class", "method"],
  get_class_method: ["class", "method"],
  get_instance_method_static: ["class", "method"],
  call_class_method_by_name: ["class", "method"],
  call_instance_method_static_by_name: ["class", "method"],
  get_instance_method: ["other", "method"],
  call_instance_method: ["method"],
  call_instance_method_by_name: ["method"],
  call_instance_method_no_mortal: ["method"],
  call_instance_method_no_mortal_less_check_args: ["method"],
};

const LOOKUP = new RegExp(String.raw`->\s*(${Object.keys(LOOKUPS).join("|")})\b`, "g");
const ANY_NAME =
  /\bapi\s*->\s*(?:basic_type|class_var|field|method|arg)\b|\bget_(?:basic_type_by_id|current_method)\b|->\s*(?:call|new|get)_?\w*\s*##/;

/** The native API uses Fn's methods of these names. */
const THROUGH_FN = /\b(?:get_seed|set_seed|seed_initialized|dump_object_internal)\b/g;

export class CUsage {
  /** Some name is not a literal. */
  usesAnyName = false;
  /** Classes that may be instantiated, or have a method of `methods` called. */
  readonly classes = new Set<string>();
  readonly methods = new Set<string>();
  /** Every literal that looks like a name. */
  readonly names = new Set<string>();
  weakens = false;
  testsExistence = false;
  readsTraces = false;
  private readonly search: ClassSearch;
  private readonly scanned = new Set<string>();

  constructor(search: ClassSearch) {
    this.search = search;
  }

  get directories(): string[] {
    return this.search.directories.map((directory) => path.resolve(directory));
  }

  /** Whether the native methods of a class are in C. If so, what its sources use is added. A JavaScript file comes first. */
  add({ origin, decl }: ClassDef): boolean {
    if (origin.library || origin.path === undefined || !decl.name) return false;
    const stem = origin.path.replace(/\.spvm$/, "");
    const has = (extension: string): boolean => this.search.read(`${stem}.${extension}`) !== null;
    if (["js", "cjs", "mjs"].some(has) || !["config", "build", "c", "cpp", "cc", "cu"].some(has)) return false;
    this.scanClass(stem);
    return true;
  }

  private scanClass(stem: string): void {
    if (this.scanned.has(stem)) return;
    this.scanned.add(stem);
    const config = this.search.read(`${stem}.build`) ?? this.search.read(`${stem}.config`) ?? "";
    const named = Array.from(config.matchAll(/\bext\b\W+(\w+)/g), ([, extension]) => extension);
    for (const extension of ["c", "cpp", "cc", "cu", ...named]) this.scanFile(`${stem}.${extension}`);
    const folder = `${stem}.native`;
    for (const name of existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: "utf8" }) : []) this.scanHelper(path.join(folder, name));
    for (const [, name] of config.matchAll(/\b(?:use_resource|link_to)\b\W+([\w:]+)/g)) {
      for (const directory of this.directories) this.scanClass(path.join(directory, ...name.split("::")));
    }
  }

  /** The cache keeps whatever is scanned, so a large library that knows nothing of SPVM is left out. */
  private scanHelper(file: string): void {
    if (!this.scanned.has(file) && /SPVM_ENV|\benv\s*->/.test(readIfPresent(file) ?? "")) this.scanFile(file);
  }

  private scanFile(file: string): void {
    this.scanned.add(file);
    const text = this.search.read(file) ?? "";
    for (const [, name] of text.matchAll(/"([\w:]+)"/g)) this.names.add(name);
    for (const { 1: lookup, index } of text.matchAll(LOOKUP)) this.addLookup(lookup, text.slice(index, index + 1000));
    for (const [name] of text.matchAll(THROUGH_FN)) {
      for (const set of [this.classes, this.names]) set.add("Fn");
      this.methods.add(name);
    }
    if (/->\s*caller/.test(text)) this.classes.add("CallerInfo");
    this.usesAnyName ||= ANY_NAME.test(text);
    this.weakens ||= /->\s*weaken\b/.test(text);
    this.readsTraces ||= /->\s*build_exception_message/.test(text);
    this.testsExistence ||= /->\s*exists_field/.test(text);
    for (const [, header] of text.matchAll(/#\s*include\s*"([^"]+)"/g)) this.scanHelper(path.resolve(path.dirname(file), header));
  }

  /** `call` starts at the function's name. */
  private addLookup(lookup: string, call: string): void {
    const args = /^->\s*\w+\s*\(\s*\w+\s*,\s*\w+\s*,([^;]*)/.exec(call)?.[1].split(",") ?? [];
    for (const [index, role] of LOOKUPS[lookup].entries()) {
      const name = /^\s*"([\w:]*)"\s*(?:\)|$)/.exec(args[index] ?? "")?.[1];
      if (role === "other") continue;
      if (name === undefined) this.usesAnyName = true;
      else (role === "class" ? this.classes : this.methods).add(name);
    }
  }
}
