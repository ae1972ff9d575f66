// How far the running program may treat the process as its own.

export const processState = {
  /** Run in a forked child, to replace what it must not share with its parent. */
  forkHandlers: [] as (() => void)[],
  /** The program is the command that was run, not a guest of a JavaScript application. */
  isOwned: false,
  /** SIGPIPE is as the program set it. Until then Node ignores it. */
  hasRealSigpipe: false,
  /** How often it has forked, counted in both the parent and the child. */
  forks: 0,
  /** Ends the process at once. It is set in a forked child, where Node's own shutdown would wait for threads that are gone. */
  exitChild: undefined as ((status: number) => never) | undefined,
};

/** What Node must be started with for a fork to work. */
export const FORK_FLAGS = ["--single-threaded", "--v8-pool-size=1"];

/** The status that a shell reports for a process that SIGPIPE ended. */
const BROKEN_PIPE_STATUS = 141;

/** Does what SIGPIPE would have done if Node had not ignored it. */
export function endOnBrokenPipe(): void {
  if (!processState.hasRealSigpipe) process.exit(BROKEN_PIPE_STATUS);
}
