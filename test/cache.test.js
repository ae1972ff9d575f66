// The compile cache is never stale, and nothing that happens to it does harm.
import fs from "node:fs";
import path from "node:path";
import { test } from "vitest";
import { classFiles, folderWith, REGISTER, run, SPVM } from "./support/spvm.js";

const answering = (value) => `class Answer { enum { VALUE = ${value} } static method get : int () { return ${value}; } }`;

/** A project whose runs say what they printed, and whether they loaded the compiler. */
function project(source = "use Answer; say Answer->VALUE;") {
  const cwd = folderWith({
    "main.spvm": source,
    "main.cjs": 'console.log(require("./lib/SPVM/Answer.spvm").get());',
    "watch.cjs": 'process.on("exit", () => Object.keys(require.cache).some((file) => /compiler\\.js$|astring/.test(file)) && console.error("compiled"));',
    ...classFiles({ Answer: answering(1) }),
  });
  const folder = path.join(cwd, "build/spvm-js");
  const node = async (args, env) => {
    const { stdout, stderr } = await run(process.execPath, ["-r", "./watch.cjs", ...args], { cwd, env: { SPVM_BUILD_DIR: "build", ...env } });
    return `${stdout}${stderr}`.trim().replaceAll("\n", " ");
  };
  return {
    folder,
    node,
    run: (...args) => node([SPVM, "-I", "first", "-I", "lib", ...args, "main.spvm"]),
    entries: () => fs.readdirSync(folder).filter((name) => name.endsWith(".unit")).map((name) => path.join(folder, name)),
    write(name, text) {
      fs.mkdirSync(path.dirname(path.join(cwd, name)), { recursive: true });
      fs.writeFileSync(path.join(cwd, name), text);
    },
    cwd,
  };
}

test.concurrent("a second run needs no compiler, unless it is forced", async ({ expect }) => {
  const { run } = project();
  expect([await run(), await run(), await run("-f")]).toEqual(["1 compiled", "1", "1 compiled"]);
});

test.concurrent("the hook uses the cache too", async ({ expect }) => {
  const { node, write } = project();
  const run = () => node(["-r", REGISTER, "main.cjs"]);
  expect([await run(), await run()]).toEqual(["1 compiled", "1"]);
  write("lib/SPVM/Answer.spvm", answering(2));
  expect(await run()).toBe("2 compiled");
});

test.concurrent("a change to a used class is seen, whatever its size and time", async ({ expect }) => {
  const { run, write, cwd } = project();
  const file = path.join(cwd, "lib/SPVM/Answer.spvm");
  fs.utimesSync(file, 1000, 1000);
  await run();
  write("lib/SPVM/Answer.spvm", answering(2));
  fs.utimesSync(file, 1000, 1000);
  expect(await run()).toBe("2 compiled");
});

test.concurrent("a new file that a name now resolves to is seen", async ({ expect }) => {
  const { run, write } = project('use Answer; use Point; if (require Extra) { print "extra "; } say Answer->VALUE . Point->new->to_string;');
  expect(await run()).toBe("1(0,0) compiled");
  write("first/SPVM/Answer.spvm", answering(3));
  expect(await run()).toBe("3(0,0) compiled");
  write("lib/SPVM/Extra.spvm", "class Extra;");
  expect(await run()).toBe("extra 3(0,0) compiled");
  write("lib/SPVM/Point.spvm", 'class Point { static method new : string () { return "mine"; } }');
  expect(await run()).toBe("extra 3mine compiled");
});

test.concurrent("a damaged entry is compiled again", async ({ expect }) => {
  const { run, entries } = project('say "right";');
  await run();
  const [entry] = entries();
  const whole = fs.readFileSync(entry, "latin1");
  for (const damaged of ["", whole.slice(0, 100), whole.replace('\\"right\\" + ', '\\"wrong\\" + ')]) {
    expect(damaged).not.toBe(whole);
    fs.writeFileSync(entry, damaged, "latin1");
    expect(await run()).toBe("right compiled");
  }
  expect(await run()).toBe("right");
});

test.concurrent("many writers at once leave one whole entry", async ({ expect }) => {
  const { run, entries, folder } = project();
  for (const output of await Promise.all(Array.from({ length: 5 }, () => run()))) expect(output).toMatch(/^1( compiled)?$/);
  expect(await run()).toBe("1");
  expect(entries()).toHaveLength(1);
  expect(fs.readdirSync(folder).filter((name) => !/\.(?:unit|code)$/.test(name))).toEqual([]);
});

test.concurrent("a folder that cannot be written is done without", async ({ expect }) => {
  const { run, write } = project();
  write("blocked", "a file, so nothing can be made under it");
  expect([await run("-B", "blocked/cache"), await run("-B", "blocked/cache")]).toEqual(["1 compiled", "1 compiled"]);
});

// Node's recursive mkdir once looped here for ever.
test.concurrent.runIf(process.platform === "linux")("so is a file system that refuses new folders", async ({ expect }) => {
  expect(await project().run("-B", "/proc/self/no/cache")).toBe("1 compiled");
});

test.concurrent("what other users can write is not read", async ({ expect }) => {
  const { run, entries, folder } = project();
  await run();
  fs.chmodSync(entries()[0], 0o666);
  expect([await run(), await run()]).toEqual(["1 compiled", "1"]);
  fs.chmodSync(folder, 0o777);
  expect([await run(), await run()]).toEqual(["1 compiled", "1 compiled"]);
});

test.concurrent("the entries used longest ago make room", async ({ expect }) => {
  const { run, entries, folder } = project();
  fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
  for (let i = 0; i < 600; i++) {
    fs.writeFileSync(path.join(folder, `${i}.unit`), "");
    fs.utimesSync(path.join(folder, `${i}.unit`), 1000 + i, 1000 + i);
  }
  expect([await run(), await run()]).toEqual(["1 compiled", "1"]);
  expect(entries().length).toBeLessThanOrEqual(500);
  expect([fs.existsSync(path.join(folder, "0.unit")), fs.existsSync(path.join(folder, "599.unit"))]).toEqual([false, true]);
});

test.concurrent("without a build folder, it is in the user's cache folder", async ({ expect }) => {
  const { node, cwd } = project();
  await node([SPVM, "-e", "say 1;"], { SPVM_BUILD_DIR: undefined, XDG_CACHE_HOME: path.join(cwd, "home-cache") });
  expect(fs.readdirSync(path.join(cwd, "home-cache/spvm-js")).filter((name) => name.endsWith(".unit"))).toHaveLength(1);
});
