// Loads `.spvm` files into the one program that JavaScript in this thread shares.
import { readFileSync } from "node:fs";
import path from "node:path";
import { type BasicType, exportClass, flushStdout, setCommandInfo, switchRuntime, toJsError } from "#runtime";
import { SourceFile } from "../syntax/source";
import type { Step } from "./request";
import { Session } from "./session";

let shared: Session | undefined;

function sharedSession(): Session {
  if (shared) return shared;
  const session = new Session("javascript", []);
  switchRuntime(session.runtime);
  process.once("exit", () => session.runtime.end());
  return (shared = session);
}

/** The class `A::B` lies at `DIRECTORY/A/B.spvm`, and finds the classes that it uses under the same directory. */
function stepFor(file: string): Step {
  const bytes = readFileSync(file, "latin1");
  const declared = [...new SourceFile(file, bytes).text.matchAll(/^\s*class\s+(?!extends\b)([\w:]*\w)/gm)].map(([, name]) => name.split("::"));
  if (declared.length === 0) return { kind: "script", file, bytes, path: file };
  const parts = file.replace(/\.spvm$/, "").split(path.sep);
  const matching = declared.find((name) => parts.slice(-name.length).join("::") === name.join("::"));
  // With no match the compiler reports that the names differ.
  const start = matching ? parts.length - matching.length : parts.lastIndexOf("SPVM") + 1 || parts.length - 1;
  return { kind: "class", name: parts.slice(start).join("::"), directory: parts.slice(0, start).join(path.sep) || path.sep };
}

function alreadyLoaded(session: Session, step: Step, file: string): BasicType | undefined {
  const type = step.kind === "class" ? session.runtime.findBasicType(step.name) : undefined;
  const loadedFrom = type?.info?.path;
  if (!type || loadedFrom === file || (loadedFrom && readFileSync(loadedFrom).equals(readFileSync(file)))) return type;
  throw new Error(`cannot load ${file}: the class ${type.name} is already loaded from ${loadedFrom}`);
}

/** Returns the class in a file, as JavaScript sees it. */
export function loadFile(file: string): object {
  const session = sharedSession();
  const isFirst = !session.runtime.findBasicType("CommandInfo");
  const step = stepFor(file);
  const type = alreadyLoaded(session, step, file) ?? session.load([step]);
  if (isFirst) setCommandInfo(session.runtime, { programName: process.argv[1] ?? "", args: process.argv.slice(2), warnings: false });
  try {
    session.runtime.initialize();
  } catch (thrown) {
    throw toJsError(thrown, loadFile);
  } finally {
    flushStdout();
  }
  return exportClass(type);
}
