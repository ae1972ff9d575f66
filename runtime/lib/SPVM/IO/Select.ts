import { type Instance, INT_ARRAY, type NumberArray, numberArrayOf } from "#runtime";
import { systemError } from "../../os/errors";
import { C } from "../../os/platform";
import { notNegative } from "../../support/checks";
import { pollAll } from "../../support/poll-call";

interface Select extends Instance {
  pointer: Set<number> | null;
}

function watched(self: Select): Set<number> {
  return (self.pointer ??= new Set());
}

export function add(self: Select, fd: number): void {
  watched(self).add(notNegative(fd, "$fd"));
}

export function remove(self: Select, fd: number): void {
  watched(self).delete(fd);
}

export function exists(self: Select, fd: number): number {
  return watched(self).has(fd) ? 1 : 0;
}

export function fds(self: Select): NumberArray {
  return numberArrayOf(INT_ARRAY, [...watched(self)]);
}

export function count(self: Select): number {
  return watched(self).size;
}

/** `counted` is what select(2) takes for ready. poll also reports hang-ups and errors unasked, which must not end the wait. */
function ready(self: Select, wanted: number, counted: number, timeout: number): NumberArray {
  const end = performance.now() / 1000 + timeout;
  let entries = [...watched(self)].map((fd) => ({ fd, wanted, found: 0 }));
  for (let left = timeout; pollAll(entries, left) > 0; left = timeout < 0 ? timeout : Math.max(end - performance.now() / 1000, 0)) {
    const closed = entries.find(({ found }) => found & C.POLLNVAL);
    if (closed) systemError(`wait for descriptor ${closed.fd}`, C.EBADF);
    if (entries.some(({ found }) => found & counted)) break;
    entries = entries.filter(({ found }) => found === 0);
  }
  return numberArrayOf(INT_ARRAY, entries.filter(({ found }) => found & counted).map(({ fd }) => fd));
}

export function can_read(self: Select, timeout: number): NumberArray {
  return ready(self, C.POLLIN, C.POLLIN | C.POLLHUP | C.POLLERR, timeout);
}

export function can_write(self: Select, timeout: number): NumberArray {
  return ready(self, C.POLLOUT, C.POLLOUT | C.POLLERR, timeout);
}

export function has_exception(self: Select, timeout: number): NumberArray {
  return ready(self, C.POLLPRI, C.POLLPRI, timeout);
}
