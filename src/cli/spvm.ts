// The `spvm` command.
import { statSync } from "node:fs";
import path from "node:path";
import { encodeUtf8, flushStdout, nodeConsole, runMain, setConsole, switchRuntime, writeStderr, writeStdout } from "#runtime";
import { DIST, loadCompiler } from "../host/installation";
import type { Step } from "../host/request";
import { CompileError, scriptFileName, Session } from "../host/session";
import { FAILURE, stepForOperand, USAGE_FAILURE, versionLine } from "./command";
import { HELP, type Options, parseOptions, UsageError } from "./options";

/** What to run, and under which name. It is taken from the operands. */
function takeProgram({ source, operands, isClass }: Options): { name: string; step: Step } {
  if (source !== undefined) return { name: "-e", step: { kind: "script", file: scriptFileName(0), bytes: encodeUtf8(source) } };
  const name = operands.shift();
  if (name === undefined) throw new UsageError("give a script to run; spvm --help lists the options");
  return { name, step: stepForOperand(name, isClass) };
}

function print(text: string): number {
  writeStdout(encodeUtf8(text));
  flushStdout();
  return 0;
}

function run(options: Options): number {
  if (options.help) return print(HELP);
  if (options.version) return print(versionLine());
  if (options.buildDirectory !== undefined) process.env.SPVM_BUILD_DIR = options.buildDirectory;
  if (options.types) return require(`${DIST}/types.js`).writeTypes(options.operands, options.includes);
  const { name, step } = takeProgram(options);
  const session = new Session("main", options.includes.map((directory) => path.join(directory, "SPVM")));
  session.ignoresCache = options.force === true;
  switchRuntime(session.runtime);
  const { unit, className } = session.compile([...options.preloads.map((preload): Step => ({ kind: "class", name: preload })), step]);
  if (options.emitJs) return print(`${unit.code}\n`);
  if (options.checkOnly) for (const warning of loadCompiler().checkNativeExports(unit.classes)) writeStderr(encodeUtf8(`${loadCompiler().renderDiagnostic(warning)}\n`));
  session.link(unit);
  // A script that came through a pipe could not be read a second time.
  const restartsToFork = unit.traits.includes("forks") && !options.checkOnly && (step.kind !== "script" || !step.path || statSync(step.path).isFile());
  const command = { programName: name, args: options.operands, warnings: options.warnings === true, restartsToFork };
  const status = runMain(session.runtime, options.checkOnly ? undefined : className, command);
  if (options.checkOnly && status === 0) writeStderr("syntax OK\n");
  // Node's own way out takes its heap apart first, which is a tenth of what a short script adds to its time.
  if (!session.hasRunUserJs && process.getActiveResourcesInfo().length === 0 && process.listenerCount("beforeExit") === 0) process.exit(status);
  return status;
}

setConsole(nodeConsole);
try {
  process.exitCode = run(parseOptions(process.argv.slice(2)));
} catch (error) {
  const isUnreadable = error instanceof Error && "syscall" in error;
  if (!(error instanceof CompileError) && !(error instanceof UsageError) && !isUnreadable) throw error;
  writeStderr(encodeUtf8(error instanceof CompileError ? `${error.message}\n` : `spvm: ${error.message}\n`));
  process.exitCode = error instanceof UsageError ? USAGE_FAILURE : FAILURE;
}
