// Executables and JavaScript files, built by the installed spvmcc and run away from the project and from every node_modules.
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { NODES } from "./support/install.js";
import { classFiles, folderWith, run } from "./support/spvm.js";
import { SLOW, spvmccProject, succeeded } from "./support/spvmcc.js";

const SERVICE_OUTPUT = "fork 7\nsocket\nTLS\nSQLite 42\nC 1195\nkoffi is carried 1\n";
const SERVICE_TRACE = /^the end\n  Service#main at lib\/SPVM\/Service.spvm line \d+\n$/;

/** Moves what was built to a new folder with `files`, and removes the project. */
function shipped({ folder }, names, files = {}) {
  const cwd = folderWith(files);
  for (const name of names) fs.renameSync(path.join(folder, name), path.join(cwd, name));
  fs.rmSync(folder, { recursive: true });
  return cwd;
}

async function withCertificate(cwd) {
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=self -addext subjectAltName=IP:127.0.0.1";
  expect(await run("openssl", `${request} -keyout self.key -out self.crt`.split(" "), { cwd })).toMatchObject({ status: 0 });
  return cwd;
}

describe.each(NODES)("on Node $major", SLOW, ({ executable }) => {
  const shop = (files = {}) => spvmccProject(files, { withShop: true, executable });

  test("an executable needs no Node, also for fork, sockets, TLS, SQLite and C", async () => {
    const project = await shop();
    await project.build("-w -I lib -o service --class Service");
    const cwd = await withCertificate(shipped(project, ["service"]));
    const env = { PATH: cwd, TMPDIR: folderWith() };
    const result = await run("./service", ["--version", "a b", "--", "é"], { cwd, env });
    expect(result).toEqual({ status: 255, stdout: `./service --version|a b|--|é 1\n${SERVICE_OUTPUT}`, stderr: expect.stringMatching(SERVICE_TRACE) });
    expect(fs.readdirSync(env.TMPDIR)).toEqual([]);
    fs.rmSync(cwd, { recursive: true });
  });

  test("a JavaScript file carries the same, and unpacks it only where no one else can replace it", async () => {
    const project = await shop({ "main.spvm": "use Service; Service->main;" });
    await project.build("-I lib -o service.mjs main.spvm");
    const cwd = await withCertificate(shipped(project, ["service.mjs"]));
    const shared = folderWith();
    fs.chmodSync(shared, 0o777);
    const env = { TMPDIR: shared, XDG_RUNTIME_DIR: undefined, HOME: folderWith() };
    expect((await project.node(["service.mjs"], { cwd, env })).stdout).toBe(`${cwd}/service.mjs  0\n${SERVICE_OUTPUT}`);
    const refused = await project.node(["service.mjs"], { cwd, env: { ...env, HOME: undefined } });
    expect(refused.stderr).toContain(`Tried ${shared} (another user could replace what is put there)`);
  });

  test.each(["cjs", "mjs"])("a program in one .%s file, whose traces name the .spvm lines", async (extension) => {
    const project = await shop();
    const name = `shop(1)+.${extension}`;
    await project.build(`-I lib -o ${name} shop.spvm`);
    expect(project.read(name)).not.toContain(project.folder);
    const cwd = shipped(project, [name]);
    expect(await project.node([name, "100", "250"], { cwd })).toEqual(succeeded("Zoë: €3.50\nZoë left\nclosed\n"));
    expect(await project.node([name, "-3"], { cwd })).toEqual({
      status: 255,
      stdout: "Zoë left\nclosed\n",
      stderr: "a price cannot be -3\n  Shop::Cart#add at lib/SPVM/Shop/Cart.spvm line 16\n  eval::anon_class::0#main at shop.spvm line 10\n",
    });
  });

  test("libraries, by require and by import in one process", async () => {
    const project = await shop();
    await project.build("-I lib --class -o cart.cjs Shop::Cart");
    await project.build("-I lib --class -o cart.mjs Shop::Cart");
    const cwd = shipped(project, ["cart.cjs", "cart.mjs"], {
      "main.mjs": `import { createRequire } from "node:module";
        import Imported from "./cart.mjs";
        for (const Cart of [Imported, createRequire(import.meta.url)("./cart.cjs")]) {
          const cart = Cart.new("Al");
          cart.add(150);
          cart.prices().push(25);
          console.log(await cart.total.async(), cart.prices().to_array(), cart.receipt());
          try { cart.add(-1); } catch (error) { console.log(error.stack.split("\\n").slice(0, 3).join("").replace(/file:.*\\//, "")); }
          try { cart.add("1"); } catch (error) { console.log(error.name); }
          if (Cart === Imported) cart[Symbol.dispose]();
          else globalThis.kept = cart;
        }`,
    });
    const { status, stdout, stderr } = await project.node(["main.mjs"], { cwd });
    const once = String.raw`175n Int32Array\(2\) \[ 150, 25 \] Al: €1.75
SpvmError: a price cannot be -1 +at Shop::Cart#add \(lib/SPVM/Shop/Cart.spvm:16:\d+\) +at main.mjs:8:\d+
TypeError
Al left
`;
    expect({ status, stdout, stderr }).toEqual(succeeded(expect.stringMatching(new RegExp(`^(?:${once}){2}$`))));
  });
});

describe("what a file holds", SLOW, () => {
  test("only the reachable code, the same each time, and no compiler", async () => {
    const { build, read, node } = await spvmccProject({
      "main.spvm": 'use Words; say Fn->uc(Words->used);',
      ...classFiles({ Words: 'class Words { static method used : string () { return "wanted"; } static method unused : string () { return Fn->lc("spare"); } }' }),
    });
    await build("-I lib -o a.cjs main.spvm");
    await build("-I lib --output=b.cjs main.spvm");
    expect(await node(["a.cjs"])).toEqual(succeeded("WANTED\n"));
    expect(read("a.cjs")).toBe(read("b.cjs"));
    expect(read("a.cjs")).toMatch(/function uc\(/);
    expect(read("a.cjs")).not.toMatch(/spare|function lc\(|parseSource|emitUnit|koffi|exportClass/);
    expect(read("a.cjs").length).toBeLessThan(100_000);
  });

  test("native methods keep their packages, the package's API and the classes that they load", async () => {
    const { build, spvmcc, node, at } = await spvmccProject({
      "main.spvm": 'use Glue; say Glue->describe(StringList->new(["a", "b"]));',
      ...classFiles({
        Glue: "class Glue { native static method describe : string ($list : StringList); }",
        Other: 'class Other { static method name : string () { return "other"; } }',
      }),
      "lib/node_modules/greeting/index.js": 'module.exports = "hello";',
      "lib/SPVM/Glue.mjs": `import greeting from "greeting";
        import { basename } from "node:path";
        import { toBytes } from "spvm-js";
        import Other from "./Other.spvm";
        export const describe = (list) => [greeting, basename("/x/y"), toBytes("é").length, Other.name(), list.pop()].join();`,
    });
    expect((await spvmcc("-I lib -o main.cjs main.spvm")).stderr).toMatch(/Other.spvm, but the program does not have that class; add it with -M/);
    await build("-I lib -M Other -o main.cjs main.spvm");
    fs.rmSync(at("lib"), { recursive: true });
    expect(await node(["main.cjs"])).toEqual(succeeded("hello,y,2,other,b\n"));
  });

  test("a class in C brings its shared library and the object files that it is given", async () => {
    const project = await spvmccProject({
      "main.spvm": "use Linked; say Linked->value;",
      ...classFiles({ Linked: "class Linked { native static method value : int (); }" }),
      "lib/SPVM/Linked.config": 'my $config = SPVM::Builder::Config->new_c99; $config->add_lib_dir("vendor"); $config->add_lib("forty"); $config;',
      "lib/SPVM/Linked.c": `#include "spvm_native.h"
        int forty(void), two(void);
        int32_t SPVM__Linked__value(SPVM_ENV* env, SPVM_VALUE* stack) { stack[0].ival = forty() + two(); return 0; }`,
      "vendor/forty.c": "int forty(void) { return 40; }",
      "two.c": "int two(void) { return 2; }",
    });
    const commands = "cc -shared -fPIC -Wl,-soname,libforty.so.1 -o vendor/libforty.so.1 vendor/forty.c && ln -s libforty.so.1 vendor/libforty.so && cc -c -fPIC two.c";
    expect(await run("sh", ["-c", commands], { cwd: project.folder })).toEqual(succeeded());
    await project.build("-I lib --object-file two.o -o main.cjs main.spvm");
    expect(await project.node(["main.cjs"], { cwd: shipped(project, ["main.cjs"]) })).toEqual(succeeded("42\n"));
  });

  test("recursion goes as deep as under spvm", async () => {
    const names = Array.from({ length: 60 }, (_, index) => `$v${index}`);
    const { build, node } = await spvmccProject({
      "main.spvm": `class {
        static method down : int ($n : int) {
          if ($n == 0) { return 0; }
          ${names.map((name, index) => `my ${name} = $n + ${index};`).join(" ")}
          return &down($n - 1) + 1 + (${names.join(" ^ ")}) * 0;
        }
        static method main : void () { say &down(4500); }
      }`,
    });
    await build("-o main.cjs main.spvm");
    expect(await node(["main.cjs"])).toEqual(succeeded("4500\n"));
  });

  test("a program that compiles while it runs is warned of, unless -q is given", async () => {
    const { spvmcc, build, node } = await spvmccProject({ "main.spvm": 'eval { Native->eval("return 1;"); } say eval_error_id is_error Error::NotSupported;' });
    expect((await spvmcc("-o main.cjs main.spvm")).stderr).toMatch(/^spvmcc: warning: .*Native::Compiler/);
    await build("-q -o main.cjs main.spvm");
    expect(await node(["main.cjs"])).toEqual(succeeded("1\n"));
  });
});

describe("mistakes", SLOW, () => {
  const files = {
    "ok.spvm": "say 1;",
    "bad.spvm": "say $missing;",
    "glue.spvm": "use Glue; Glue->run;",
    "in-c.spvm": "use InC; InC->run;",
    "odd.spvm": "say 1;",
    "odd.config": "my $config = SPVM::Builder::Config::Exe->new;\n$config->frobnicate;\n$config;",
    "kept.cjs": "old",
    ...classFiles({ Glue: "class Glue { native static method run : void (); }", InC: "class InC { native static method run : void (); }" }),
    "lib/SPVM/Glue.cjs": "exports.run = () => {};",
    "lib/SPVM/InC.c": "not C",
  };

  test.concurrent.for([
    ["", 2, /^spvmcc: give a script to build/],
    ["ok.spvm", 2, /name the output with -o/],
    ["ok.spvm -o", 2, /the option -o needs a value/],
    ["--fast -o kept.cjs ok.spvm", 2, /unknown option --fast/],
    ["-o kept.cjs ok.spvm bad.spvm", 2, /not ok.spvm, bad.spvm/],
    ["-o kept.cjs none.spvm", 2, /cannot read none.spvm: there is no such file/],
    ["-o app.js ok.spvm", 2, /end its name with .cjs or .mjs/],
    ["-o ok.spvm ok.spvm", 2, /named like a source file/],
    ["-o lib ok.spvm", 255, /cannot write lib: it is a folder/],
    ["-o kept.cjs bad.spvm", 255, /^bad.spvm:1:5: error: /],
    ["-o kept.cjs -m debug ok.spvm", 255, /the mode "debug" needs the config ok.debug.config/],
    ["-o kept.cjs odd.spvm", 255, /odd.config:2:.*frobnicate/],
    ["-I lib -o kept.cjs in-c.spvm", 255, /cannot compile .*InC.c/],
    ["-I lib -o lib/SPVM/Glue.cjs glue.spvm", 255, /it is one of the program's own files/],
  ])("spvmcc %s", async ([line, status, message], { expect }) => {
    const { spvmcc, read } = await spvmccProject(files);
    expect(await spvmcc(line)).toEqual({ status, stdout: "", stderr: expect.stringMatching(message) });
    for (const [name, contents] of Object.entries(files)) expect(read(name)).toBe(contents);
  });

  test("native methods without a file are warned of", async () => {
    const { spvmcc } = await spvmccProject(classFiles({ Bare: "class Bare { native static method run : void ($done : Callback); }" }));
    const stderr = "spvmcc: warning: the native methods of Bare will throw, since there is no .js or .c file beside lib/SPVM/Bare.spvm\n";
    expect(await spvmcc("-I lib --class -o new/folder/bare.cjs Bare")).toEqual({ status: 0, stdout: "", stderr });
  });

  test("--help and --version", async () => {
    const { spvmcc } = await spvmccProject({});
    expect(await spvmcc("-h")).toEqual(succeeded(expect.stringMatching(/^Usage: spvmcc /)));
    expect(await spvmcc("--version")).toEqual(succeeded(expect.stringMatching(/^spvm-js \d.*, for SPVM 0.990195\n$/)));
  });
});
