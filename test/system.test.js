// What Sys does to the process as a whole: how it starts, what it loads and how it ends.
import fs from "node:fs";
import path from "node:path";
import { test } from "vitest";
import { folderWith, run, runScript, runWithHook, SPVM, spvm } from "./support/spvm.js";

const OPEN = 'my $slot = new Sys::IO::FileStream[1]; Sys->open($slot, "+>", "out");';
const FORK = 'my $status = 0; if (Sys->fork) { Sys->wait(\\$status); say "child: " . ($status >> 8); return; }';

/** Runs a line of bash in which `spvm` is the command under test. */
function shell(line, files) {
  return run("bash", ["-c", `spvm() { "$NODE" "$SPVM" "$@"; }; ${line}`], { cwd: folderWith(files), env: { NODE: process.execPath, SPVM } });
}

test.concurrent.for([
  ["a cycle holds it", "my $cycle = new object[2]; $cycle->[0] = $cycle; $cycle->[1] = $slot;", 0],
  ["the program exits", "Sys->exit(3);", 3],
  ["the program dies", 'my $cycle = new object[2]; $cycle->[0] = $cycle; $cycle->[1] = $slot; die "no";', 255],
  ["another program replaces it", 'Sys->exec("/bin/true");', 0],
])("an open stream is flushed when %s", async ([, ending, expected], { expect }) => {
  const cwd = folderWith();
  const { status } = await spvm(["-e", `use Sys; ${OPEN} Sys->print($slot->[0], "kept"); ${ending}`], { cwd });
  expect([status, fs.readFileSync(path.join(cwd, "out"), "utf8")]).toEqual([expected, "kept"]);
});

test.concurrent("output that cannot be written at exit is reported", async ({ expect }) => {
  const { stderr } = await runScript('use Sys; my $full = Sys::IO->fopen("/dev/full", "w"); Sys->print($full, "x"); Sys->exit(0);');
  expect(stderr).toContain('cannot write to "/dev/full": No space left on device');
});

test.concurrent("files, directories, the environment and clocks load no native module", async ({ expect }) => {
  const { stdout, stderr } = await runScript(`use Sys; use Time::HiRes;
    my $has_koffi = method : int () {
      my $maps = Sys::IO->fopen("/proc/self/maps", "r");
      while (my $line = Sys->readline($maps)) { if (Fn->contains($line, "koffi")) { return 1; } }
      return 0;
    };
    ${OPEN} Sys->say($slot->[0], "text"); Sys->seek($slot->[0], 1, 0); print Sys->readline($slot->[0]); Sys->tell($slot->[0]);
    Sys->mkdir("d"); Sys::IO->readdir(Sys::IO->opendir("d")); Sys->r("out"); Sys->utime(1, 2, "out"); Sys->rename("out", "d/out");
    eval { Sys->stat("out"); }; Errno->strerror(Errno->errno); Sys->set_env("A", "b"); Sys->gmtime; Time::HiRes->sleep(0.001);
    Time::HiRes->time; Sys->system("true");
    say $has_koffi->(); Sys->getpgrp(0); say $has_koffi->();`);
  expect(stdout, stderr).toBe("ext\n0\n1\n");
});

test.concurrent("use Sys loads no class of constants until one is named", async ({ expect }) => {
  const emitted = async (statement) => (await spvm(["--emit-js", "-e", `use Sys; ${statement}`])).stdout;
  expect(await emitted("say Sys->time;")).not.toContain("::Constant");
  expect(await emitted("say Sys::IO::Constant->EOF;")).toContain("Sys::IO::Constant");
  expect((await spvm(["-e", "say Sys::IO::Constant->EOF;"])).status).toBe(255);
});

test.concurrent("standard input is read by lines, and standard error keeps its place", async ({ expect }) => {
  const script = 'use Sys; while (my $line = Sys->readline(Sys->STDIN)) { print "out $line"; Sys->print(Sys->STDERR, "err $line"); }';
  expect((await shell("printf 'a\\nb' | spvm s.spvm 2>&1", { "s.spvm": script })).stdout).toBe("out a\nerr a\nout berr b");
});

test.concurrent("a write to a pipe that nobody reads ends the process", async ({ expect }) => {
  const { status } = await runScript('use Sys; my $r = 0; my $w = 0; Sys->pipe(\\$r, \\$w); Sys::IO->close($r); Sys->syswrite($w, "x");');
  expect(status).toBe("SIGPIPE");
});

test.concurrent("a program that forks keeps its arguments, input and descriptors, and a child's exception is the child's", async ({ expect }) => {
  const script = `use Sys; say CommandInfo->ARGV->[0] . "|" . CommandInfo->ARGV->[1] . "|";
    print Sys->readline(Sys->STDIN); print Sys->readline(Sys::IO->fdopen(3, "r")); ${FORK} die "in the child";`;
  const { stdout, stderr, status } = await shell("echo piped | spvm s.spvm 'é x' '' 3<three", { "s.spvm": script, three: "third\n" });
  expect([stdout, status], stderr).toEqual(["é x||\npiped\nthird\nchild: 255\n", 0]);
  expect(stderr).toContain("in the child");
});

test.concurrent("fork says why it cannot work for a script from a pipe", async ({ expect }) => {
  const { stdout } = await shell("cat s.spvm | spvm /dev/stdin", { "s.spvm": "use Sys; eval { Sys->fork; }; say $@;" });
  expect(stdout).toContain("its script was not a plain file");
});

test.concurrent("fork says why it cannot work inside a JavaScript application", async ({ expect }) => {
  const source = 'class Forks { use Sys; static method try : string () { eval { Sys->fork; }; return (eval_error_id is_error Error::NotSupported) . " $@"; } }';
  const { stdout, stderr } = await runWithHook('console.log(String(require("./lib/SPVM/Forks.spvm").try()));', { Forks: source });
  expect(stdout, stderr).toContain("1 cannot fork inside a JavaScript application");
});

test.concurrent("a platform without a table has files, and says what it lacks", async ({ expect }) => {
  const cwd = folderWith({ "other.cjs": 'Object.defineProperty(process, "arch", { value: "s390x" });' });
  const script = `use Sys; ${OPEN} Sys->say($slot->[0], "text"); Sys->seek($slot->[0], 1, 0); print Sys->readline($slot->[0]);
    Sys->set_env("TZ", "America/New_York"); say Sys->localtime(1_720_000_000)->tm_hour . " " . Sys->localtime(1_720_000_000)->tm_isdst;
    eval { Sys->stat("none"); }; say Errno->errno == Errno->ENOENT;
    eval { Sys::Socket->socket(2, 1, 0); }; say((eval_error_id is_error Error::NotSupported) . " $@");`;
  const { stdout, stderr } = await run(process.execPath, ["--require", "./other.cjs", SPVM, "-e", script], { cwd });
  expect(stdout, stderr).toBe("ext\n5 1\n1\n1 socket is not supported on linux s390x: it needs Linux on x64 or arm64\n");
});
