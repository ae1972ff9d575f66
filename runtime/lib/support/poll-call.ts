// The poll system call, for IO::Poll and IO::Select. Unlike select, it has no limit on the numbers of descriptors.
import { fail, flushStdout } from "#runtime";
import { checked } from "../os/errors";
import { libc } from "../os/libc";
import { layoutOf } from "../os/platform";

const poll = libc("int poll(void *, unsigned long, int)");

const MOST_MILLISECONDS = 2 ** 31 - 1;

export interface Polled {
  fd: number;
  wanted: number;
  found: number;
}

/** Sets each `found`, and returns how many are not 0. The timeout is in seconds, and none if it is negative. */
export function pollAll(entries: Polled[], timeout: number): number {
  if (Number.isNaN(timeout)) fail("$timeout must not be NaN");
  const { size, fields } = layoutOf("pollfd");
  const view = new DataView(new ArrayBuffer(entries.length * size));
  for (const [index, { fd, wanted }] of entries.entries()) {
    view.setInt32(index * size + fields.fd[0], fd, true);
    view.setUint16(index * size + fields.events[0], wanted, true);
  }
  if (timeout !== 0) flushStdout();
  const milliseconds = timeout < 0 ? -1 : Math.min(Math.ceil(timeout * 1000), MOST_MILLISECONDS);
  const count = checked(poll(view, entries.length, milliseconds), "poll descriptors");
  for (const [index, entry] of entries.entries()) entry.found = view.getUint16(index * size + fields.revents[0], true);
  return count;
}
