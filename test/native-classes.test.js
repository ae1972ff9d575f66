// Building and loading classes in C. What their methods can do is tested under programs/native.
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { crc32 } from "node:zlib";
import { expect, test } from "vitest";
import { implementationOf } from "../runtime/c/crossings";
import { folderWith, ROOT, runWithHook, spvm } from "./support/spvm.js";

const CLASS = "class Answer { native static method get : int (); }";
const MAIN = "use Answer; say Answer->get;";

function method(value, prelude = "") {
  return `#include "spvm_native.h"\n${prelude}\nint32_t SPVM__Answer__get(SPVM_ENV* env, SPVM_VALUE* stack) { stack[0].ival = ${value}; return 0; }\n`;
}

function config(statements, constructor = "new_c99") {
  return `my $config = SPVM::Builder::Config->${constructor};\n${statements}\n$config;\n`;
}

/** `files` are by their path under lib/SPVM. The folder's usual name has what a shell or make would misread. */
function project(files, folder = "a $b #c") {
  const entries = Object.entries({ "Answer.spvm": CLASS, ...files }).map(([name, text]) => [`${folder}/lib/SPVM/${name}`, text]);
  const cwd = path.join(folderWith(Object.fromEntries(entries)), folder);
  return {
    cwd,
    write: (name, text) => fs.writeFileSync(path.join(cwd, "lib/SPVM", name), text),
    run: (env, args = ["-e", MAIN]) => spvm(["-I", "lib", ...args], { cwd, env }),
  };
}

async function outputOf(files) {
  const { stdout, stderr } = await project(files).run();
  return stdout + stderr;
}

test.concurrent("only what changed is built again", async ({ expect }) => {
  const files = {
    "Answer.c": method("part() + BASE + MORE", '#include "part.h"'),
    "Answer.config": config('$config->add_source_file("part.c"); $config->add_define("MORE=0");'),
    "Answer.native/include/part.h": "#define BASE 10\nint part(void);",
    "Answer.native/src/part.c": "int part(void) { return 1; }",
  };
  const { run, write } = project(files);
  const tools = folderWith({ cc: '#!/bin/sh\nprintf "%s\\n" "$*" >> "$0.log"\nexec cc "$@"\n' });
  fs.chmodSync(`${tools}/cc`, 0o700);
  async function step() {
    fs.writeFileSync(`${tools}/cc.log`, "");
    const { stdout, stderr } = await run({ CC: `${tools}/cc`, SPVM_BUILD_DIR: tools });
    const commands = fs.readFileSync(`${tools}/cc.log`, "utf8").split("\n").filter((line) => line !== "" && !line.includes("bridge"));
    return [stdout + stderr, ...commands.map((line) => / -c .*\/(\w+\.c) -o /.exec(line)?.[1] ?? "link")];
  }
  expect(await step()).toEqual(["11\n", "Answer.c", "part.c", "link"]);
  expect(await step()).toEqual(["11\n"]);
  write("Answer.c", files["Answer.c"]);
  expect(await step()).toEqual(["11\n"]);
  write("Answer.native/src/part.c", "int part(void) { return 2; }");
  expect(await step()).toEqual(["12\n", "part.c", "link"]);
  write("Answer.native/include/part.h", "#define BASE 20\nint part(void);");
  expect(await step()).toEqual(["22\n", "Answer.c", "link"]);
  write("Answer.config", files["Answer.config"].replace("MORE=0", "MORE=100"));
  expect(await step()).toEqual(["122\n", "Answer.c", "part.c", "link"]);
  for (const name of fs.readdirSync(tools, { recursive: true })) if (/Answer\.(so|dylib)$/.test(name)) fs.truncateSync(path.join(tools, name), 100);
  expect(await step()).toEqual(["122\n", "link"]);
});

test.concurrent("a cached program notices that C names another method", async ({ expect }) => {
  const calling = (name) => method(`(env->call_class_method_by_name(env, stack, "Answer", "${name}", 0, &id, __func__, __FILE__, __LINE__), stack[0].ival)`, "int32_t id;");
  const methods = "static method one : int () { return 1; } static method two : int () { return 2; } }";
  const { run, write } = project({ "Answer.spvm": CLASS.replace(/}$/, methods), "Answer.c": calling("one") });
  expect((await run()).stdout).toBe("1\n");
  expect((await run({}, ["--emit-js", "-e", MAIN])).stdout).not.toContain("two");
  write("Answer.c", calling("two"));
  expect((await run()).stdout).toBe("2\n");
});

test.concurrent("a cache that others can write is not built in", async ({ expect }) => {
  const build = folderWith({ "spvm-js/native/.keep": "" });
  fs.chmodSync(`${build}/spvm-js/native`, 0o777);
  const temporary = folderWith();
  expect((await project({ "Answer.c": method(1) }).run({ SPVM_BUILD_DIR: build, TMPDIR: temporary })).stdout).toBe("1\n");
  expect([...fs.readdirSync(`${build}/spvm-js/native`), ...fs.readdirSync(temporary)]).toEqual([".keep"]);
});

test.concurrent("resources, and a class that links to another", async ({ expect }) => {
  expect(await outputOf({
    "Answer.c": method("six() * shared()", '#include "six.h"\nint shared(void);'),
    "Answer.build": config('$config->use_resource("Resource::Six")->config->add_define("SIX=6"); $config->link_to("Base");'),
    "Base.c": "int shared(void) { return 7; }",
    "Base.config": config(""),
    "Resource/Six.config": config('$config->is_resource(1); $config->add_source_file("six.c");'),
    "Resource/Six.native/include/six.h": "int six(void);",
    "Resource/Six.native/src/six.c": "int six(void) { return SIX; }",
  })).toBe("42\n");
});

test.concurrent("a library of the user's is found when the class is loaded", async ({ expect }) => {
  const { run, cwd } = project({
    "Answer.c": method("own()", "int own(void);"),
    "Answer.config": config('$config->add_lib_dir(dirname(__FILE__)); $config->add_lib("own");'),
    "own.c": "int own(void) { return 5; }",
  });
  execFileSync("cc", ["-shared", "-fPIC", "own.c", "-o", "libown.so"], { cwd: `${cwd}/lib/SPVM` });
  expect(await run()).toMatchObject({ stdout: "5\n", stderr: "" });
});

test.concurrent("a class gets the zlib that it was compiled against, not Node's", async ({ expect }) => {
  expect(await outputOf({ "Answer.c": method("strcmp(zlibVersion(), ZLIB_VERSION)", "#include <zlib.h>"), "Answer.config": config('$config->add_lib("z");') })).toBe("0\n");
});

test.concurrent.for([
  ["a missing compiler", { "Answer.c": method(1), "Answer.config": config('$config->cc("no-such-cc");') }, /"no-such-cc" was not found\nhelp: install it/],
  ["a compile error", { "Answer.c": method("nothing") }, /cannot compile .*Answer\.c:\n[^]*Answer\.c:3:\d+: error: .*nothing/],
  ["a missing function", { "Answer.c": "int other;" }, /Answer#get has no implementation\nhelp: define it as: int32_t SPVM__Answer__get\(/],
  ["a C++ function without extern C", { "Answer.cpp": method(1) }, /help: define it as: extern "C" int32_t SPVM__Answer__get/],
  ["an undefined symbol", { "Answer.c": method("absent()", "int absent(void);") }, /symbol.*absent.*\nhelp: add the source file or the library/],
  ["a missing library", { "Answer.c": method(1), "Answer.config": config('$config->add_lib("nosuchlibrary");') }, /cannot link [^]*nosuchlibrary/],
  ["a missing source", { "Answer.config": config("", "new_cpp") }, /there is no file .*Answer\.cpp for the native methods of Answer/],
  ["a missing resource", { "Answer.c": method(1), "Answer.config": config('$config->use_resource("Gone");') }, /needs Gone, whose config is at none of/],
  ["a config outside the subset", { "Answer.c": method(1), "Answer.config": config("open my $f, 'x';") }, /Answer\.config:2: "open" is outside/],
  ["a call from another thread", {
    "Answer.c": method("(pthread_create(&thread, NULL, work, env), pthread_join(thread, NULL))",
      "#include <pthread.h>\npthread_t thread;\nvoid* work(void* env) { return ((SPVM_ENV*)env)->new_int_array(env, NULL, 1); }"),
  }, /env->new_int_array was called on another thread/],
])("%s is explained", async ([, files, message], { expect }) => {
  expect(await project(files).run()).toMatchObject({ status: 255, stderr: expect.stringMatching(message) });
});

test.concurrent("a program that calls no C needs no compiler", async ({ expect }) => {
  const { run } = project({ "Answer.c": method(1) });
  expect(await run({ PATH: "" }, ["-e", "use Answer; say 2;"])).toMatchObject({ stdout: "2\n", status: 0 });
});

test.concurrent("JavaScript calls a method in C, in a worker too", async ({ expect }) => {
  const script = `const { Worker, isMainThread } = require("node:worker_threads");
    console.log(require("./lib/SPVM/Answer.spvm").get());
    if (isMainThread) new Worker(__filename);`;
  const source = method('env->length(env, stack, env->new_string_nolen(env, stack, "four"))');
  expect(await runWithHook(script, { Answer: CLASS }, { "lib/SPVM/Answer.c": source })).toMatchObject({ stdout: "4\n4\n", stderr: "" });
});

test.concurrent.skipIf(spawnSync("nvcc", ["--version"]).error)("CUDA is compiled and linked by nvcc", async ({ expect }) => {
  // The kernel is not started, so no GPU is needed.
  const files = {
    "Answer.cu": method("(void*)kernel != NULL", '__global__ void kernel(int* out) { *out = threadIdx.x; }\nextern "C"'),
    "Answer.config": config(`$config->cc("nvcc"); $config->ld("nvcc"); $config->ext("cu"); $config->add_ccflag(q(--compiler-options '-fPIC'));`, "new"),
  };
  expect(await project(files, "with space").run()).toMatchObject({ stdout: "1\n", stderr: "" });
  expect(await outputOf(files)).toMatch(/nvcc hands its arguments to a shell/);
});

test.concurrent.for([
  ["zlib", `smaller: 1\nrestored: 1\ncrc32: ${crc32("hello")}\nerror: cannot uncompress: data error\n`],
  ["cpp-class", "the: 4\ndog: 2\nsaw: 2\ncounters alive: 1\ncounters alive: 0\n"],
])("examples/%s", async ([name, stdout], { expect }) => {
  expect(await spvm(["main.spvm"], { cwd: path.join(ROOT, "examples", name) })).toEqual({ status: 0, stdout, stderr: "" });
});

test("the manual lists exactly the functions that are not supported", () => {
  const stubs = Array.from(fs.readFileSync(`${ROOT}/dist/c/bridge_tables.h`, "utf8").matchAll(/cross\(ID_(\w+)/g), ([, id]) => id);
  const paths = Array.from(fs.readFileSync(`${ROOT}/dist/c/bridge_signatures.h`, "utf8").matchAll(/\{ "([^"]+)"/g), ([, found]) => found);
  const idOf = (found) => (found.startsWith("api->") ? found.slice("api->".length).replace("->", "_") : `env_${found}`);
  const unsupported = paths.filter((found) => stubs.includes(idOf(found)) && !implementationOf(found));
  const section = fs.readFileSync(`${ROOT}/docs/native-classes.md`, "utf8").split("## Functions that are not supported")[1].split("\n## ")[0];
  const listed = Array.from(section.matchAll(/^\| `env(?:->(\S+))?` \| ([^|]+)\|/gm))
    .flatMap(([, group, names]) => names.match(/\w+/g).map((name) => (group ? `${group}->${name}` : name)));
  expect(listed.sort()).toEqual(unsupported.sort());
});
