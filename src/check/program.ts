// The classes of one program: loading them, and taking them through declaration and checking.
import { DEFAULT_CLASS_NAMES } from "#runtime";
import type { ClassDecl, Name } from "../syntax/ast";
import { type Diagnostic, diagnosticAt, diagnosticWithoutSource, placeOf } from "../syntax/diagnostic";
import { parseSource } from "../syntax/parse-class";
import { SourceFile, type Span } from "../syntax/source";
import { closestName } from "../syntax/suggest";
import { checkBody } from "./body";
import { classFileName, type ClassSearch, type FoundClass } from "./class-search";
import { checkInheritance } from "./conformance";
import { declareMembers } from "./declare";
import { ClassDef, type Origin } from "./model";
import { PRIMITIVES } from "./types";

/** The reference's `spvm` always has these loaded, so programs name them without `use`. Here they load when first named. */
const AMBIENT =
  /^(?:Fn|Array|Sort|Format|Packer|Hash|List|StringList|IntList|StringBuffer|Scope::Guard|Cloner|Stringer|Comparable|EqualityCheckable|Error::Unicode::InvalidUTF8|(?:Callback|Comparator|EqualityChecker|Native)(?:::\w+)*)$/;

/** On the reference, Go and IO load these, so programs that use either can name them. Here they too load when first named. */
const WITH_GO_OR_IO = /^(?:(?:Go|Sys)(?:::\w+)*|Errno|Math|QList|Time::HiRes|IO|IO::Dir|IO::File)$/;

/** On the reference the classes of Sys load one another. Here, once one is loaded, the others load when first named. */
const LOADED_BY_SYS = /^(?:Sys(?:::\w+)*|Errno|Math)$/;

const MOST_ERRORS = 50;

export function isClassName(name: string): boolean {
  return /^[A-Z]\w*(?:::[A-Z]\w*)*$/.test(name) && !name.includes("__");
}

export class Program {
  readonly search: ClassSearch;
  /** In the order of their IDs. */
  readonly classes = new Map<string, ClassDef>();
  diagnostics: Diagnostic[] = [];
  /** Names that were looked for and reported as missing, so that each use of one adds no further error. */
  readonly missing = new Set<string>();
  private undeclared: ClassDef[] = [];
  private unchecked: ClassDef[] = [];
  private declaring = false;
  private scriptCount = 0;

  constructor(search: ClassSearch) {
    this.search = search;
    // All are registered before any is read further, so that their IDs are the fixed ones.
    const defaults = DEFAULT_CLASS_NAMES.map((name) => this.register(name, search.findInLibrary(name) as FoundClass));
    for (const loaded of defaults) this.loadUses(loaded);
    this.declare();
  }

  report(where: ClassDef, span: Span, message: string, notes?: string[]): void {
    if (this.diagnostics.length >= MOST_ERRORS) return;
    const diagnostic = diagnosticAt(where.decl.source, span, message, notes);
    const isSame = ({ file, line, column }: Diagnostic): boolean => file === diagnostic.file && line === diagnostic.line && column === diagnostic.column;
    if (!this.diagnostics.some(isSame)) this.diagnostics.push(diagnostic);
  }

  /** A class that the program has loaded, or that needs no `use`. */
  findClass(name: string): ClassDef | undefined {
    const known = this.classes.get(name);
    if (known || !this.loadsWhenNamed(name)) return known;
    const loaded = this.load(name);
    this.declare();
    return loaded;
  }

  private loadsWhenNamed(name: string): boolean {
    if (AMBIENT.test(name)) return true;
    if (WITH_GO_OR_IO.test(name) && (this.classes.has("Go::Scheduler") || this.classes.has("IO::Handle"))) return true;
    return LOADED_BY_SYS.test(name) && [...this.classes.values()].some((loaded) => loaded.origin.library && /^Sys\b/.test(loaded.name));
  }

  defaultClass(name: string): ClassDef {
    return this.classes.get(name) as ClassDef;
  }

  /** Loads a class by name. After errors the program is as it was before, and the result is undefined. */
  addClass(name: string): ClassDef | undefined {
    return this.add(() => {
      const loaded = isClassName(name) ? this.load(name) : undefined;
      if (loaded) return loaded;
      const message = isClassName(name) ? `cannot find the class ${name}` : `"${name}" is not a class name`;
      this.diagnostics.push(diagnosticWithoutSource(classFileName(name), message, this.notesForMissing(name)));
      return undefined;
    });
  }

  /** Adds a class without a name, or bare statements. `expandLib` turns the operand of a `#lib` into a search directory. */
  addScript(source: SourceFile, origin: Origin, expandLib?: (operand: string) => string): ClassDef | undefined {
    return this.add(() => {
      const { decl, diagnostics } = parseSource(source);
      this.diagnostics.push(...diagnostics);
      if (expandLib) for (const operand of decl.libDirectories) this.search.directories.unshift(expandLib(operand));
      const script = this.define(`eval::anon_class::${this.scriptCount}`, decl, origin);
      script.broken = diagnostics.length > 0;
      if (decl.name) {
        const help = "help: write class { ... } in a script, or run a named class with --class";
        this.report(script, decl.name, "the class of a script must not have a name", [help]);
      }
      this.loadUses(script);
      return script;
    }, () => this.scriptCount++);
  }

  get nextClassId(): number {
    return PRIMITIVES.length + 1 + this.classes.size;
  }

  /** Registers a class whose members are still to be declared. */
  define(name: string, decl: ClassDecl, origin: Origin): ClassDef {
    const defined = new ClassDef(this.nextClassId, name, decl, origin);
    this.classes.set(name, defined);
    this.undeclared.push(defined);
    return defined;
  }

  /** Declares the members of the classes that were defined since the last call. */
  declare(): void {
    if (this.declaring) return;
    this.declaring = true;
    const declared = new Set<ClassDef>();
    const pending = new Set(this.undeclared);
    const visit = (next: ClassDef): void => {
      if (!pending.delete(next)) return;
      if (next.parent) visit(next.parent);
      if (!next.broken) declareMembers(this, next);
      declared.add(next);
    };
    while (this.undeclared.length > 0) {
      const batch = this.undeclared.splice(0);
      for (const next of batch) pending.add(next);
      // The width of a multi-numeric type is needed to declare what takes one.
      for (const next of batch) if (next.category === "mulnum") visit(next);
      for (const next of batch) visit(next);
    }
    this.declaring = false;
    for (const next of declared) {
      if (next.origin.library) continue;
      checkInheritance(this, next);
      this.unchecked.push(next);
    }
  }

  /** Checks the bodies of every class outside the library. */
  checkBodies(): void {
    // Checking a body defines the classes of its anon methods, which join the list.
    for (const { methods } of this.unchecked) for (const method of methods.values()) checkBody(this, method);
    this.unchecked = [];
  }

  notesForMissing(name: string): string[] {
    const close = closestName(name, [...this.classes.keys(), ...this.search.neighbours(name)]);
    const folders = this.search.directories.map((directory) => this.search.nameIn(directory, name));
    return [
      ...(close ? [`help: did you mean ${close}?`] : []),
      `note: looked for ${folders.length > 0 ? `${folders.join(", ")}, and ` : ""}SPVM/${classFileName(name)} in the standard library`,
      ...(close ? [] : [`help: -I DIR or #lib "DIR" adds the folder DIR/SPVM to the search`]),
    ];
  }

  private add(load: () => ClassDef | undefined, onSuccess?: () => void): ClassDef | undefined {
    const before = this.classes.size;
    this.diagnostics = [];
    this.missing.clear();
    const added = load();
    this.declare();
    this.checkBodies();
    if (this.diagnostics.length === 0) {
      onSuccess?.();
      return added;
    }
    for (const name of [...this.classes.keys()].slice(before)) this.classes.delete(name);
    return undefined;
  }

  private load(name: string, loadedBy?: ClassDef["loadedBy"]): ClassDef | undefined {
    const known = this.classes.get(name);
    if (known) return known;
    const found = this.search.find(name);
    if (!found) return undefined;
    const loaded = this.register(name, found);
    loaded.loadedBy = loadedBy;
    this.loadUses(loaded);
    return loaded;
  }

  private register(name: string, { file, bytes, origin }: FoundClass): ClassDef {
    const { decl, diagnostics } = parseSource(new SourceFile(file, bytes), origin.library);
    const registered = this.define(name, decl, origin);
    this.diagnostics.push(...diagnostics);
    registered.broken = diagnostics.length > 0 || decl.name?.text !== name;
    if (diagnostics.length > 0 || decl.name?.text === name) return registered;
    const found = decl.name ? `it declares ${decl.name.text}` : "it declares no named class";
    const help = decl.name ? `rename the class, or move the file to SPVM/${classFileName(decl.name.text)}` : `start it with: class ${name} {`;
    this.report(registered, decl.name ?? decl.keyword, `this file must declare the class ${name}, but ${found}`, [`help: ${help}`]);
    return registered;
  }

  private loadUses(user: ClassDef): void {
    for (const { name, optional } of user.decl.uses) {
      // In the library, `allow` loads nothing, so that a class does not drag in those that are built on it.
      if (user.origin.library && user.decl.allows.includes(name)) continue;
      const used = isClassName(name.text) ? this.load(name.text, { user, span: name }) : undefined;
      if (used) user.used.push(used);
      else if (!optional || !isClassName(name.text)) this.reportMissing(user, name);
    }
    const parentName = user.decl.parent;
    const parent = parentName && this.classes.get(parentName.text);
    if (!parentName) return;
    if (!parent || parent.broken) user.broken = true;
    else if (parent.isA(user)) this.report(user, parentName, `${user.name} cannot inherit from itself${parent === user ? "" : `, as it would through ${parent.name}`}`);
    else if (parent.category !== "class") this.report(user, parentName, `only a class can be extended, but ${parent.name} is ${describeCategory(parent)}`);
    else if (user.category !== "class") this.report(user, parentName, `${describeCategory(user)} cannot extend a class`);
    else user.parent = parent;
  }

  private reportMissing(user: ClassDef, name: Name): void {
    this.missing.add(name.text);
    if (!isClassName(name.text)) {
      const help = /^(?:strict|warnings|utf8)$/.test(name.text) ? ["help: SPVM has no pragmas; remove this line"] : [];
      this.report(user, name, `"${name.text}" is not a class name: each part must start with a capital letter`, help);
      return;
    }
    const notes = this.notesForMissing(name.text);
    for (let link = user; link.loadedBy; link = link.loadedBy.user) {
      notes.push(`note: ${link.name} is used at ${placeOf(link.loadedBy.user.decl.source, link.loadedBy.span)}`);
    }
    this.report(user, name, `cannot find the class ${name.text}`, notes);
  }
}

export function describeCategory({ category }: ClassDef): string {
  return { class: "a class", interface: "an interface", mulnum: "a multi-numeric type" }[category];
}
