import { callMethod, fail, generatorForm, release, retain, type SpvmObject, warnOfException } from "#runtime";
import type { Body, Task } from "../../../scheduler/goroutine";
import { scheduler, spawn as spawnTask, wakeAfter, yieldTurn } from "../../../scheduler/scheduler";
import { defined } from "../../support/checks";

export { takeReceived as take_received } from "../../../scheduler/channel";
export { park, yieldTurn as yield_turn } from "../../../scheduler/scheduler";

class CallbackTask implements Task {
  private readonly callback: SpvmObject;

  constructor(callback: SpvmObject) {
    this.callback = retain(callback);
  }

  start(): Body | null {
    const generator = generatorForm(this.callback, "");
    if (generator !== undefined) return generator(this.callback) as Body;
    callMethod(this.callback, "");
    return null;
  }

  finish(hasFailed: boolean, thrown: unknown): void {
    if (hasFailed) warnOfException(thrown, `goroutine ${scheduler.running.id}`);
    this.discard();
  }

  discard(): void {
    release(this.callback);
  }
}

export function spawn(task: SpvmObject | null): void {
  spawnTask(new CallbackTask(defined(task, "$task")));
}

export function wake_after(seconds: number): void {
  if (Number.isNaN(seconds)) fail("cannot sleep for NaN seconds");
  if (seconds > 0 || scheduler.running.task === null) wakeAfter(seconds * 1000);
  else yieldTurn();
}

export function outcome(): number {
  return scheduler.running.outcome;
}
