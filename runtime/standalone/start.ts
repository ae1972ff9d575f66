// Starts a program or a library that spvmcc built. There is no compiler, and nothing is looked for on disk.
import {
  afterCall, type Command, currentRuntime, type EmbeddedCode, encodeUtf8, exportClass, fail, type Host, keep, linkUnit, type NativeModule,
  nodeConsole, registerEmbedded, runMain, Runtime, setCommandInfo, setConsole, SpvmError, switchRuntime, toBytes, toJsError, type Unit,
  type UnitFunction, withType,
} from "#runtime";
import { builtin, isNode, unsupported } from "./builtins";
import { webConsole } from "./web-console";

export interface Application {
  /** Without its code. */
  unit: Unit;
  code: EmbeddedCode & { link: UnitFunction };
  /** Those of the runtime's exports that the code uses. */
  runtimeExports: object;
  className: string;
  natives: Map<string, () => NativeModule>;
  /** What only some programs need. */
  services: Pick<Host, "loadC" | "growCallStack">;
}

function link({ unit, code, runtimeExports, natives, services }: Application): Runtime {
  unsupported.report = (message) => fail(encodeUtf8(message), "Error::NotSupported");
  setConsole(isNode ? nodeConsole : webConsole);
  const runtime = new Runtime({ loadNatives: ({ name }) => natives.get(name)?.(), ...services });
  switchRuntime(runtime);
  registerEmbedded(unit.positions, code);
  linkUnit(runtime, unit, code.link, runtimeExports);
  return runtime;
}

function currentCommand(warnings: boolean): Command {
  return { programName: process.argv[1] ?? "", args: process.argv.slice(2), warnings };
}

/** Whether this file is the script that Node was started with, and so can be started again. */
function isMainScript(): boolean {
  const fs = builtin<typeof import("node:fs")>("node:fs");
  return fs.existsSync(process.argv[1]) && fs.realpathSync(process.argv[1]) === __filename;
}

export function runProgram(application: Application, { isExecutable, warnings }: { isExecutable: boolean; warnings: boolean }): void {
  const restartsToFork = isNode && application.unit.traits.includes("forks") && (isExecutable || isMainScript());
  const { stackTraceLimit } = Error;
  const status = runMain(link(application), application.className, { ...currentCommand(warnings), restartsToFork, isExecutable });
  if (isNode) process.exitCode = status;
  else Error.stackTraceLimit = stackTraceLimit;
}

/** Returns the class as JavaScript sees it. */
export function loadLibrary(application: Application, { warnings }: { warnings: boolean }): object {
  const runtime = link(application);
  setCommandInfo(runtime, currentCommand(warnings));
  process.once("exit", () => runtime.end());
  try {
    runtime.initialize();
  } catch (thrown) {
    throw toJsError(thrown, loadLibrary);
  } finally {
    afterCall();
  }
  return exportClass(runtime.basicType(application.className));
}

/** What `require("spvm-js")` gives to native methods. */
export function packageApi(): object {
  const loadClass = (name: string): object => {
    const type = currentRuntime().findBasicType(name);
    if (!type?.info) throw new Error(`the class ${name} is not in this program; build it with -M ${name}`);
    return exportClass(type);
  };
  return { keep, loadClass, SpvmError, toBytes, withType };
}
