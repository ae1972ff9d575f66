// Compiles a whole application at once. Nothing can be compiled later, so all that JavaScript might call is compiled now.
import type { ClassInfo, MethodInfo, Unit } from "#runtime";
import type { Compilation } from "../host/compiler";
import { LIBRARY_DIRECTORY, loadCompiler } from "../host/installation";
import type { Step } from "../host/request";
import { SourceError } from "./errors";

export interface Subject {
  /** The script or the class. */
  step: Step;
  /** More classes, to load first and to keep whole. */
  extraClasses: string[];
  /** The folders that hold `A/B.spvm`, each with what messages call it. */
  directories: Map<string, string>;
}

export interface Compiled {
  unit: Unit;
  className: string;
  /** The files outside the library that it was made from. */
  sourceFiles: string[];
  /** The search directories, with those of `#lib`. */
  directories: string[];
}

function add(compilation: Compilation, batch: Step[]): { unit: Unit; className: string } {
  const outcome = compilation.add(batch);
  if (outcome.diagnostics) throw new SourceError(outcome.diagnostics.map(loadCompiler().renderDiagnostic).join("\n\n"));
  return outcome;
}

function publicMethods({ methods = [] }: ClassInfo): MethodInfo[] {
  return methods.filter(({ access, name }) => access === "public" && !["INIT", "END", "DESTROY"].includes(name));
}

/** The types of the values that a user's class can hand to JavaScript. */
function typesHandedOut(info: ClassInfo, isLibrary: boolean): string[] {
  const natives = info.inC ? [] : (info.methods ?? []).filter(({ native }) => native);
  const given = natives.flatMap(({ parameters }) => parameters);
  const own = natives.length > 0 ? [info.name, ...[...info.fields, ...info.classVars].map(({ type }) => type)] : [];
  return [...given.map(({ type }) => type), ...own, ...(isLibrary ? [info.name] : [])];
}

/** The library's methods that JavaScript can get at: those of `whole`, and of the objects that signatures say it can be given. */
function methodsInSight({ classes }: Unit, whole: string[], isLibrary: boolean): Step[] {
  const byName = new Map(classes.map((info) => [info.name, info]));
  const basicName = (type: string): string => type.replace(/^mutable |[[*.].*/g, "");
  const handedOut = classes.filter(({ library }) => !library).flatMap((info) => typesHandedOut(info, isLibrary));
  const inSight = new Set([...whole, ...handedOut.map(basicName)]);
  const steps: Step[] = [];
  // A Set's iterator also visits what is added on the way.
  for (const className of inSight) {
    const info = byName.get(className);
    if (!info) continue;
    if (info.parent) inSight.add(info.parent);
    for (const { name, returnType, static: isStatic } of publicMethods(info)) {
      if (info.library && isStatic && !whole.includes(className)) continue;
      inSight.add(basicName(returnType));
      if (info.library && info.category === "class") steps.push({ kind: "method", className, name });
    }
  }
  return steps;
}

export function compile({ step, extraClasses, directories }: Subject, entry: "main" | "javascript"): Compiled {
  const request = { entry, directories: [...directories.keys()], cwd: process.cwd(), batches: [] };
  const compilation = new (loadCompiler().Compilation)(request, new Map(), LIBRARY_DIRECTORY);
  const { search } = compilation;
  for (const [directory, label] of directories) search.labels.set(directory, label);
  const { unit, className } = add(compilation, [...extraClasses.map((name): Step => ({ kind: "class", name })), step]);
  const isLibrary = entry === "javascript";
  const methods = unit.traits.includes("compiles") ? [] : methodsInSight(unit, [...extraClasses, ...(isLibrary ? [className] : [])], isLibrary);
  return {
    unit: methods.length > 0 ? add(compilation, methods).unit : unit,
    className,
    sourceFiles: [...search.seen].filter(([, bytes]) => bytes !== null).map(([file]) => file),
    directories: search.directories,
  };
}
