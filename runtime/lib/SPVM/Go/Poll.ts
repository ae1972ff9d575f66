import { awaitDescriptor, interruptWaits } from "../../support/descriptor-waits";

export { forgetDescriptor as forget } from "../../support/descriptor-waits";

export function start_wait(fd: number, isWrite: number, timeout: number, isOwner: number): number {
  return awaitDescriptor(fd, isWrite !== 0, timeout, isOwner !== 0) ? 1 : 0;
}

export function interrupt(fd: number, isWrite: number): void {
  interruptWaits(fd, isWrite !== 0);
}
