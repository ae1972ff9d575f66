// Loads classes into the one program that JavaScript in this thread shares.
import { readFileSync } from "node:fs";
import { afterCall, type BasicType, exportClass, setCommandInfo, switchRuntime, toJsError } from "#runtime";
import { Session } from "./session";
import type { LoadStep } from "./steps";

let shared: Session | undefined;

/** The source of each class that was loaded from a string. */
const givenSources = new Map<string, string>();

export function sharedSession(): Session {
  if (shared) return shared;
  const running = switchRuntime(undefined);
  // A native method of a program that `spvm` runs loads classes into that program.
  const session = running?.host instanceof Session ? running.host : new Session("javascript", []);
  switchRuntime(session.runtime);
  if (!running) process.once("exit", () => session.runtime.end());
  return (shared = session);
}

/** A program has one class of each name, so another of the same name is refused unless it is a copy. */
function refuseOtherSource({ name, info }: BasicType, step: LoadStep & { kind: "class" }, file: string | undefined): void {
  const wanted = step.source?.bytes ?? (file === undefined || file === info?.path ? undefined : readFileSync(file, "latin1"));
  if (wanted === undefined || wanted === (info?.path ? readFileSync(info.path, "latin1") : givenSources.get(name))) return;
  throw new Error(`cannot load ${file ?? "this source"}: the class ${name} is already loaded from ${info?.path ?? "a string"}`);
}

/** Returns the class as JavaScript sees it. `file` is where it must come from. */
export function loadStep(step: LoadStep, file?: string): object {
  const session = sharedSession();
  const { runtime } = session;
  const isFirst = !runtime.findBasicType("CommandInfo");
  let type = step.kind === "class" ? runtime.findBasicType(step.name) : undefined;
  if (step.kind === "class" && type?.info) refuseOtherSource(type, step, file);
  else type = session.load([step]);
  if (step.kind === "class" && step.source) givenSources.set(step.name, step.source.bytes);
  if (isFirst) setCommandInfo(runtime, { programName: process.argv[1] ?? "", args: process.argv.slice(2), warnings: false });
  try {
    runtime.initialize();
  } catch (thrown) {
    throw toJsError(thrown, loadStep);
  } finally {
    afterCall();
  }
  return exportClass(type);
}
