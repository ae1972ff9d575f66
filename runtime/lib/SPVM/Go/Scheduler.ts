import { callMethod, disown, fail, generatorForm, type Ref, release, retain, type SpvmObject, warnOfException } from "#runtime";
import type { Body, Task } from "../../../scheduler/goroutine";
import { scheduler, spawn as spawnTask, wakeAfter, yieldTurn } from "../../../scheduler/scheduler";
import { defined } from "../../support/checks";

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

export function take_received(okRef: Ref | null): SpvmObject | null {
  const { running } = scheduler;
  const value = running.received;
  running.received = null;
  if (okRef !== null) okRef[0] = running.isReceived ? 1 : 0;
  return disown(value);
}
