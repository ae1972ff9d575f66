import type { Instance } from "#runtime";
import { WaitQueue } from "../../../../scheduler/goroutine";
import { waitIn, wakeAll } from "../../../../scheduler/scheduler";

interface WaitGroup extends Instance {
  pointer: WaitQueue | null;
}

export function join_waiters(self: WaitGroup): void {
  waitIn((self.pointer ??= new WaitQueue()), "for a wait group");
}

export function wake_waiters(self: WaitGroup): void {
  if (self.pointer !== null) wakeAll(self.pointer);
}
