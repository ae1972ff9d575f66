// The `spvm` command.
import { parse } from "acorn";
import { test } from "vitest";
import { classFiles, folderWith, runScript, spvm } from "./support/spvm.js";

const saying = (name, text) => `class ${name} { static method main : void () { say "${text} " . @{CommandInfo->ARGV}; } INIT { print "init "; } }`;

const cwd = folderWith({
  "args.spvm": '#!/usr/bin/env spvm\nsay CommandInfo->PROGRAM_NAME . " " . Fn->join("|", CommandInfo->ARGV) . " " . CommandInfo->WARNING;',
  "bin/app.spvm": '#lib "$FindBin::Bin/../lib"\nuse Tool;\nTool->main;\nsay __LINE__;',
  ...classFiles({ Tool: saying("Tool", "first") }),
  "other/SPVM/Tool.spvm": saying("Tool", "second"),
});

test.concurrent.for([
  [["args.spvm", "a", "é", "-5"], "args.spvm a|é|-5 0\n"],
  [["-w", "args.spvm", "--", "-c", "--"], "args.spvm -c|-- 1\n"],
  [["-e", "say __FILE__;"], "eval/anon_class/0.spvm\n"],
  [["-e", "class { static method main : void () { say __PACKAGE__; } }"], "eval::anon_class::0\n"],
  [["-I", "lib", "-Iother", "--class", "Tool", "x"], "init first 1\n"],
  [["-Iother", "-I", "lib", "-MTool", "-e", "Tool->main;"], "init second 0\n"],
  [["-I", "other", "bin/app.spvm"], "init first 0\n4\n"],
])("spvm %j", async ([args, expected], { expect }) => {
  expect(await spvm(args, { cwd })).toEqual({ status: 0, stdout: expected, stderr: "" });
});

test.concurrent("-c runs INIT but not main, also after the script's name", async ({ expect }) => {
  expect(await spvm(["bin/app.spvm", "-c"], { cwd })).toEqual({ status: 0, stdout: "init ", stderr: "syntax OK\n" });
});

test.concurrent("-v and -h", async ({ expect }) => {
  expect((await spvm(["-v"])).stdout).toMatch(/^spvm-js \d+\.\d+\.\d+, for SPVM 0\.990195\n$/);
  expect((await spvm(["--help"])).stdout).toContain("--emit-js");
});

test.concurrent.for([
  [[], 2, "give a script"],
  [["-Z"], 2, "unknown option -Z"],
  [["-I"], 2, "-I needs a value"],
  [["absent.spvm"], 2, "cannot read absent.spvm: there is no such file"],
  [["lib"], 2, "it is a folder"],
  [["--class", "Absent"], 255, "cannot find the class Absent"],
  [["--class", "../Tool"], 255, "is not a class name"],
  [["-e", ""], 255, "this script is empty"],
  [["-e", "class { }"], 255, "no main method"],
  [["-e", "class { method main : void () {} }"], 255, "main must be static"],
  [["lib/SPVM/Tool.spvm"], 255, "run a named class with --class"],
])("refuses %j", async ([args, status, message], { expect }) => {
  expect(await spvm(args, { cwd })).toEqual({ status, stdout: "", stderr: expect.stringContaining(message) });
});

test.concurrent("--emit-js prints JavaScript with the program's own names, and runs nothing", async ({ expect }) => {
  const { stdout } = await runScript('my $total = 0; my $big = 1L; for (my $i = 0; $i < 3; $i++) { $total += $i; $big *= 3; } say "ran";', {}, ["--emit-js"]);
  expect(parse(stdout, { ecmaVersion: 2022 }).body).toHaveLength(1);
  expect(stdout).toContain("$total = $total + $i | 0;");
  expect(stdout).toContain("longs[0 /* $big */] = longs[0 /* $big */] * 3n;");
  expect(stdout).not.toMatch(/^ran$/m);
});

test.concurrent("an uncaught exception shows SPVM frames only, and END blocks still run", async ({ expect }) => {
  const deep = 'class Deep {\n  static method fail : void () {\n    die "gave up";\n  }\n  END { say "end"; }\n}';
  expect(await runScript("use Deep;\n\nDeep->fail;", { Deep: deep })).toEqual({
    status: 255,
    stdout: "end\n",
    stderr: "gave up\n  Deep#fail at lib/SPVM/Deep.spvm line 3\n  eval::anon_class::0#main at main.spvm line 3\n",
  });
});

test.concurrent("what a native file leaves for Node's event loop still runs", async ({ expect }) => {
  const folder = folderWith({
    ...classFiles({ Later: "class Later { native static method start : void (); }" }),
    "lib/SPVM/Later.js": 'exports.start = () => void Promise.resolve().then(() => console.log("later"));',
  });
  expect((await spvm(["-I", "lib", "-e", 'use Later; Later->start; say "now";'], { cwd: folder })).stdout).toBe("now\nlater\n");
});

test.concurrent("a die in INIT skips main", async ({ expect }) => {
  const { status, stdout, stderr } = await runScript('class { INIT { die "early"; } END { say "end"; } static method main : void () { say "main"; } }');
  expect([status, stdout, stderr.split("\n")[0]]).toEqual([255, "end\n", "[Initialization Exception]early"]);
});

test.concurrent("warn shows one frame, and diag all", async ({ expect }) => {
  const { stderr } = await runScript('class { static method both : void () { warn "w"; diag 5; }\nstatic method main : void () { &both; } }');
  const [inner, outer] = ["both at main.spvm line 1", "main at main.spvm line 2"].map((frame) => `  eval::anon_class::0#${frame}\n`);
  expect(stderr).toBe(`w\n${inner}\n5\n${inner}${outer}\n`);
});

test.concurrent("a diagnostic shows the place, the line, a caret and the help", async ({ expect }) => {
  const item = "class Shop::Item {\n  has name : string;\n  has price : public int;\n}";
  const cart = "class Shop::Cart {\n  use Shop::Item;\n  method sum : int ($item : Shop::Item) {\n    return $item->{prise} * 2;\n  }\n}";
  expect((await runScript("use Shop::Cart;", { "Shop::Item": item, "Shop::Cart": cart })).stderr).toBe([
    'lib/SPVM/Shop/Cart.spvm:4:20: error: Shop::Item has no field "prise"',
    "    4 |     return $item->{prise} * 2;",
    "      |                    ^^^^^",
    '  help: did you mean "price"? It is declared at lib/SPVM/Shop/Item.spvm:3:7\n',
  ].join("\n"));
});

test.concurrent("a missing class lists the folders searched and the uses that led to it", async ({ expect }) => {
  const { stderr } = await runScript("use Outer;", { Outer: "class Outer {\n  use Lost::Part;\n}" }, ["-I", "more"]);
  expect(stderr).toContain("lib/SPVM/Outer.spvm:2:7: error: cannot find the class Lost::Part");
  expect(stderr).toContain("looked for lib/SPVM/Lost/Part.spvm, more/SPVM/Lost/Part.spvm, and SPVM/Lost/Part.spvm in the standard library");
  expect(stderr).toContain("Outer is used at main.spvm:1:5");
});

test.concurrent("a class whose file has another name says how to mend either", async ({ expect }) => {
  const { stderr } = await runScript("use Cart;", { Cart: "class Shop::Basket { }" });
  expect(stderr).toContain("this file must declare the class Cart, but it declares Shop::Basket");
  expect(stderr).toContain("move the file to SPVM/Shop/Basket.spvm");
});
