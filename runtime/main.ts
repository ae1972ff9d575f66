// Runs a linked program as a command: INIT blocks, main, END blocks, and the exit status.
import { objectArrayOf } from "./arrays";
import { toException } from "./exceptions";
import { setClassVar } from "./fields";
import { writeStderr } from "./output";
import { processState } from "./process-state";
import type { Runtime } from "./runtime";
import { Str } from "./strings";
import { MOST_REPORTED_FRAMES } from "./trace";
import { STRING_ARRAY } from "./types";

export interface Command {
  programName: string;
  args: string[];
  warnings: boolean;
  /** The program can fork, and the command can be run again from its start, which V8 needs for that. */
  restartsToFork?: boolean;
  /** The program is inside a copy of Node. */
  isExecutable?: boolean;
}

const UNCAUGHT_STATUS = 255;

export function setCommandInfo(runtime: Runtime, { programName, args, warnings }: Command): void {
  const info = runtime.basicType("CommandInfo");
  setClassVar(info, "$PROGRAM_NAME", Str.fromUnicode(programName));
  setClassVar(info, "$ARGV", objectArrayOf(STRING_ARRAY, args.map((arg) => Str.fromUnicode(arg))));
  setClassVar(info, "$BASETIME", BigInt(Math.floor(Date.now() / 1000)));
  setClassVar(info, "$WARNING", Number(warnings));
}

/** Reports what `action` throws, and says whether it ended normally. */
function succeeds(action: () => unknown, prefix = ""): boolean {
  try {
    action();
    return true;
  } catch (thrown) {
    const report = prefix + toException(thrown).report();
    // Pending output is written first, and that can fail too.
    if (!succeeds(() => writeStderr(report))) writeStderr(report);
    return false;
  }
}

/** Without `className`, only the INIT and END blocks run. Returns the exit status. */
export function runMain(runtime: Runtime, className: string | undefined, command: Command): number {
  // Faults that V8 raises get their traces from V8.
  Error.stackTraceLimit = MOST_REPORTED_FRAMES;
  processState.isOwned = true;
  if (command.restartsToFork) {
    const natives = runtime.host.loadNatives(runtime.basicType("Sys::Process")) as { restartForFork(isExecutable: boolean): void };
    natives.restartForFork(command.isExecutable === true);
  }
  setCommandInfo(runtime, command);
  const main = className === undefined ? undefined : runtime.basicType(className).methods.get("main");
  const ran = succeeds(() => runtime.initialize(), "[Initialization Exception]") && succeeds(() => main?.());
  const status = succeeds(() => runtime.end()) && ran ? 0 : UNCAUGHT_STATUS;
  processState.exitChild?.(status);
  return status;
}
