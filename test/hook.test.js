// What the tests of the installed package leave out, because one Node is enough for it.
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { classFiles, folderWith, runScript, runWithHook, spvm } from "./support/spvm.js";

const KIT = "class Kit { native static method triple : int ($n : int); native method size : int (); }";

test.concurrent("at exit, END blocks run and then the destructors of what JavaScript holds, oldest first", async () => {
  const Last = `class Last {
    has n : int;
    END { say "end"; }
    static method new : Last ($n : int) { my $self = new Last; $self->{n} = $n; return $self; }
    method DESTROY : void () { say $self->{n}; }
  }`;
  const main = 'const Last = require("./lib/SPVM/Last.spvm"); globalThis.held = [Last.new(1), Last.new(2)]; console.log("main");';
  expect(await runWithHook(main, { Last })).toEqual({ status: 0, stdout: "main\nend\n1\n2\n", stderr: "" });
});

test.concurrent("output of SPVM, of JavaScript and of callbacks keeps its order", async () => {
  const Talk = 'class Talk { static method two : void () { say 2; } static method around : void ($c : Callback) { say 4; $c->(); say 6; } }';
  const main = 'const Talk = require("./lib/SPVM/Talk.spvm"); console.log(1); Talk.two(); console.log(3); Talk.around(() => console.log(5));';
  expect((await runWithHook(main, { Talk })).stdout).toBe("1\n2\n3\n4\n5\n6\n");
});

test.concurrent("an async call that can never end is rejected", async () => {
  const Stuck = "class Stuck { use Go; static method wait : void () { my $ok = 0; Go->make->read(\\$ok); } }";
  const main = 'require("./lib/SPVM/Stuck.spvm").wait.async().catch((error) => console.log(error.name, error.message));';
  expect((await runWithHook(main, { Stuck })).stdout).toMatch(/^SpvmError .*deadlock/i);
});

test.concurrent("native methods can be an ES module", async () => {
  const files = { "lib/SPVM/Kit.mjs": "export const triple = (n) => n * 3;" };
  expect((await runWithHook('console.log(require("./lib/SPVM/Kit.spvm").triple(2));', { Kit: KIT }, files)).stdout).toBe("6\n");
});

test.concurrent("a native method with no file throws when it is called", async () => {
  const { stdout } = await runScript('use Kit; say "loaded"; eval { Kit->triple(1); }; say $@;', { Kit: KIT });
  expect(stdout).toBe("loaded\nthe native method Kit#triple has no implementation: there is no file lib/SPVM/Kit.js\n");
});

describe("spvm -c on a file of native methods", () => {
  test.concurrent.each([
    ["module.exports = { triple(n) {}, size() {} };", /^syntax OK/],
    ["export function triple(n) {}\nfunction length() {}\nexport { length as size };", /^syntax OK/],
    ['Object.assign(exports, require("./more.js"));', /^syntax OK/],
    ['module.exports = { ...require("./more.js"), size() {} };', /^syntax OK/],
    ["// é\nexport const Triple = (n) => n, size = () => 0;", /^lib\/SPVM\/Kit.js:2:14: warning: Kit has no native method "Triple"/],
    ["exports.triple = (n) => n;\nexports.size = (self) => 0;", /:2:9: warning: this function takes 1 argument, but Kit#size passes 0/],
    ['exports["triple"] = async (n) => n;\nexports.size = () => 0;', /:1:9: warning: Kit#triple is called synchronously/],
    ["exports.triple = (;", /:1:19: warning: this is not valid JavaScript/],
  ])("%s", async (source, expected) => {
    const cwd = folderWith({ ...classFiles({ Kit: KIT }), "lib/SPVM/Kit.js": source });
    const { status, stderr } = await spvm(["-c", "-I", "lib", "-e", "use Kit; Kit->triple(1);"], { cwd });
    expect([status, stderr]).toEqual([0, expect.stringMatching(expected)]);
  });
});

describe("spvm --types", () => {
  test.concurrent("reports a file with errors, and still writes the others", async () => {
    const cwd = folderWith(classFiles({ Bad: "class Bad { has x : Missing; }", "Good::One": "class Good::One {}" }));
    const { status, stderr } = await spvm(["--types", "lib"], { cwd });
    expect([status, stderr]).toEqual([255, expect.stringMatching(/Bad.spvm:1:21: error/)]);
    expect(fs.readdirSync(path.join(cwd, "lib/SPVM"), { recursive: true }).filter((name) => name.endsWith(".ts"))).toEqual(["Good/One.d.spvm.ts"]);
  });

  test.concurrent.each([[[], /give --types/], [["none"], /cannot read none/], [["."], /no .spvm file under \./]])("refuses %j", async (args, expected) => {
    const { status, stderr } = await spvm(["--types", ...args], { cwd: folderWith() });
    expect([status, stderr]).toEqual([2, expect.stringMatching(expected)]);
  });
});
