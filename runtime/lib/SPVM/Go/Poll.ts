import { awaitDescriptor } from "../../support/descriptor-waits";

export { forgetDescriptor as forget, interruptWaits as interrupt } from "../../support/descriptor-waits";

export function start_wait(fd: number, isWrite: number, timeout: number, isOwner: number): number {
  return awaitDescriptor(fd, isWrite !== 0, timeout, isOwner !== 0) ? 1 : 0;
}
