// SPVM Archives: making, using and merging them with the installed spvmcc, and refusing bad ones.
import fs from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { Header } from "tar";
import { describe, expect, test } from "vitest";
import { NODES } from "./support/install.js";
import { classFiles, folderWith, ROOT, run } from "./support/spvm.js";
import { SLOW, spvmccProject, succeeded } from "./support/spvmcc.js";

const CUSTOMER = {
  "buy.spvm": 'use Checksum; use Shop::Cart;\nmy $cart = Shop::Cart->new("Bo");\n$cart->add(Checksum->of("ab"));\nsay $cart->receipt;\n$cart->add(-1);',
};

function bought(archive, price = "€11.95") {
  const stderr = `a price cannot be -1\n  Shop::Cart#add at ${archive}/SPVM/Shop/Cart.spvm line 16\n  eval::anon_class::0#main at buy.spvm line 5\n`;
  return { status: 255, stdout: `Bo: ${price}\nBo left\n`, stderr };
}

function configUsing(archive) {
  return `use strict;
    use File::Basename 'dirname';
    my $config = SPVM::Builder::Config::Exe->new;
    my $folder = dirname __FILE__;
    $config->use_spvm_archive("$folder/${archive}");
    $config;`;
}

/** Each entry is `[path, contents, more of its header]`. */
function tarball(entries) {
  const blocks = entries.flatMap(([name, text, more]) => {
    const header = new Header({ path: name, type: "File", mode: 0o644, size: Buffer.byteLength(text), mtime: new Date(0), ...more });
    header.encode();
    return [header.block, Buffer.from(text), Buffer.alloc(-Buffer.byteLength(text) & 511)];
  });
  return gzipSync(Buffer.concat([...blocks, Buffer.alloc(1024)]));
}

describe.each(NODES)("on Node $major", SLOW, ({ executable }) => {
  test("a folder and a .tar.gz, used by option and by config, without a C compiler", async () => {
    const vendor = await spvmccProject({ "shop.release.config": "SPVM::Builder::Config::Exe->new;" }, { withShop: true, executable });
    const customer = await spvmccProject({ ...CUSTOMER, "buy.packed.config": configUsing("shop.tar.gz") }, { executable });
    await vendor.build(`-I lib -M Checksum -m release -o ${customer.at("shop")} --build-spvm-archive shop.spvm`);
    await vendor.build(`-I lib -M Checksum -m release --build-spvm-archive ${customer.at("shop.tar.gz")} shop.spvm`);
    fs.rmSync(vendor.folder, { recursive: true });

    expect(fs.readdirSync(customer.at("shop")).sort()).toEqual(["SPVM", "include", "lib", "object", "spvm-archive.json"]);
    expect(fs.readdirSync(customer.at("shop"), { recursive: true })).toEqual(expect.arrayContaining(["object/SPVM/Checksum.o", "include/checksum.h"]));
    expect(JSON.parse(customer.read("shop/spvm-archive.json"))).toMatchObject({
      format_version: 1, app_name: "shop", app_version: "1.002", spvm_version: "0.990195", mode: "release",
      classes_h: { Checksum: { native: 1 }, "Shop::Cart": {}, "Shop::Money": { native: 1 } },
    });
    const compare = await run("sh", ["-c", "mkdir unpacked && tar xzf shop.tar.gz -C unpacked && diff -r unpacked shop"], { cwd: customer.folder });
    expect(compare).toEqual(succeeded());

    for (const [option, archive] of [["--use-spvm-archive shop", "shop"], ["-m packed", "shop.tar.gz"]]) {
      await customer.build(`${option} -o buy.cjs buy.spvm`, { CC: "false" });
      expect(await customer.node(["buy.cjs"])).toEqual(bought(archive));
    }
  });

  // The fixture was made by the release that introduced its format. Never make it again: add one for each new version.
  test("format version 1 still opens, and merges", async () => {
    const { build, spvmcc, node, at, read } = await spvmccProject({
      ...CUSTOMER,
      "buy.merge.config": configUsing("format-1.tar.gz"),
      ...classFiles({ "Shop::Money": 'class Shop::Money { precompile static method format : string ($cents : long) { return "$cents cents"; } }' }),
    }, { executable });
    fs.copyFileSync(path.join(ROOT, "test/fixtures/archives/format-1.tar.gz"), at("format-1.tar.gz"));
    // Elsewhere than on the platform of the fixture, its class in C is built again, with a note.
    const isSamePlatform = `${process.platform}-${process.arch}` === "linux-x64";
    expect(await spvmcc("--use-spvm-archive format-1.tar.gz -o buy.cjs buy.spvm")).toMatchObject({ status: 0, ...(isSamePlatform && { stderr: "" }) });
    expect(await node(["buy.cjs"])).toEqual(bought("format-1.tar.gz"));

    await build("-I lib -m merge --build-spvm-archive -o merged buy.spvm");
    const manifest = JSON.parse(read("merged/spvm-archive.json"));
    expect(manifest).toMatchObject({ app_name: "buy", app_version: "1.002", mode: "merge" });
    expect(manifest.classes_h).toEqual({ Checksum: { native: 1 }, "Shop::Cart": {}, "Shop::Money": { precompile: 1 } });
    expect(fs.readdirSync(at("merged/SPVM/Shop")).sort()).toEqual(["Cart.spvm", "Money.spvm"]);
    await build("-q --use-spvm-archive merged -o buy.cjs buy.spvm");
    expect(await node(["buy.cjs"])).toEqual(bought("merged", "1195 cents"));
  });
});

describe("archives", SLOW, () => {
  test("a class that was built for another platform is built again from its sources", async () => {
    const { spvmcc, node, at, read, folder } = await spvmccProject(CUSTOMER);
    await run("sh", ["-c", 'mkdir other && tar xzf "$0" -C other', path.join(ROOT, "test/fixtures/archives/format-1.tar.gz")], { cwd: folder });
    fs.writeFileSync(at("other/spvm-archive.json"), read("other/spvm-archive.json").replace("linux-x64", "aix-ppc64"));
    fs.writeFileSync(at("other/object/SPVM/Checksum.so"), "not for this machine");
    // Packed as a user would, with everything under one name.
    await run("tar", ["czf", "other.tgz", "other"], { cwd: folder });
    expect((await spvmcc("--use-spvm-archive other.tgz -o buy.cjs buy.spvm")).stderr).toMatch(/has Checksum built for aix-ppc64, so it is built again/);
    expect(await node(["buy.cjs"])).toEqual(bought("other.tgz"));
  });

  test("headers and libraries that a user adds outlast a rebuild, and serve classes in C", async () => {
    const { build, node, at, read, folder } = await spvmccProject({
      "plain.spvm": "use Plain;",
      "main.spvm": "use Uses; say Uses->value;",
      ...classFiles({ Plain: "class Plain {}", Uses: "class Uses { native static method value : int (); }" }),
      "lib/SPVM/Uses.config": 'my $config = SPVM::Builder::Config->new_c99; $config->add_static_lib("nine"); $config;',
      "lib/SPVM/Uses.c": `#include "spvm_native.h"
        #include "nine.h"
        int32_t SPVM__Uses__value(SPVM_ENV* env, SPVM_VALUE* stack) { stack[0].ival = nine(); return 0; }`,
      "nine.c": "int nine(void) { return 9; }",
    });
    await build("-I lib --build-spvm-archive -o kit plain.spvm");
    fs.writeFileSync(at("kit/include/nine.h"), "int nine(void);");
    fs.writeFileSync(at("kit/README"), "mine");
    expect(await run("sh", ["-c", "cc -c -fPIC nine.c && ar rc kit/lib/libnine.a nine.o"], { cwd: folder })).toEqual(succeeded());
    await build("-I lib --build-spvm-archive -o kit plain.spvm");
    expect(read("kit/README")).toBe("mine");
    await build("-I lib --use-spvm-archive kit -o main.cjs main.spvm");
    expect(await node(["main.cjs"])).toEqual(succeeded("9\n"));
  });

  test("JavaScript that several classes import stays one module", async () => {
    const counter = (name) => ({
      ...classFiles({ [name]: `class ${name} { native static method next : int (); }` }),
      [`lib/SPVM/${name}.js`]: 'exports.next = () => ++require("./count.js").value;',
    });
    const { build, node, at } = await spvmccProject({
      "main.spvm": "use A; use B; say A->next . B->next;", ...counter("A"), ...counter("B"), "lib/SPVM/count.js": "exports.value = 0;",
    });
    await build("-I lib --build-spvm-archive -o counters.tar.gz main.spvm");
    fs.rmSync(at("lib"), { recursive: true });
    await build("--use-spvm-archive counters.tar.gz -o main.cjs main.spvm");
    expect(await node(["main.cjs"])).toEqual(succeeded("12\n"));
  });

  test("one from the reference gives its own classes, but not its copy of the standard library", async () => {
    const { build, node } = await spvmccProject({
      "main.spvm": "use Loud; say Loud->word;",
      "theirs/spvm-archive.json": JSON.stringify({ app_name: "theirs", classes_h: { Fn: { native: 1 }, Loud: {} } }),
      "theirs/SPVM/Fn.spvm": "class Fn { native static method uc : string ($text : string); }",
      "theirs/SPVM/Loud.spvm": 'class Loud { static method word : string () { return Fn->uc("hey"); } }',
    });
    await build("--use-spvm-archive theirs -o main.cjs main.spvm");
    expect(await node(["main.cjs"])).toEqual(succeeded("HEY\n"));
  });

  test("none is written over a folder that is not one, or over its own sources", async () => {
    const files = {
      "main.spvm": "use A;", ...classFiles({ A: "class A {}", B: "class B {}" }), "notes/SPVM/todo": "keep", "lib/spvm-archive.json": '{"classes_h":{}}',
    };
    const { spvmcc, read } = await spvmccProject(files);
    expect((await spvmcc("-I lib --build-spvm-archive -o notes main.spvm")).stderr).toMatch(/cannot write the archive notes: something else is there/);
    expect((await spvmcc("-I lib --build-spvm-archive -o lib main.spvm")).stderr).toMatch(/cannot write lib\/SPVM: it is one of the program's own/);
    for (const [name, contents] of Object.entries(files)) expect(read(name)).toBe(contents);
  });

  const manifest = (fields) => ["spvm-archive.json", JSON.stringify({ format_version: 1, classes_h: {}, ...fields })];
  const built = { platform: "linux-x64", library: "../../escaped", companions: [], shared_libraries: [], system_libraries: [] };

  test.concurrent.for([
    ["a parent's path", () => tarball([manifest(), ["SPVM/../../../escaped", "x"]]), /"SPVM\/..\/..\/..\/escaped" would lie outside/],
    ["an absolute path", (outside) => tarball([manifest(), [`${outside}/escaped`, "x"]]), /escaped" would lie outside/],
    ["a path for Windows", () => tarball([manifest(), ["..\\escaped", "x"]]), /would lie outside/],
    ["a symbolic link", (outside) => tarball([manifest(), ["lib", "", { type: "SymbolicLink", linkpath: outside }], ["lib/escaped", "x"]]), /"lib" is a link/],
    ["a hard link", () => tarball([manifest(), ["lib/a", "", { type: "Link", linkpath: "../../escaped" }]]), /"lib\/a" is a link/],
    ["a file that is also a folder", () => tarball([manifest(), ["lib/a", "x"], ["lib/a/b", "x"]]), /"lib\/a" is both a file and a folder/],
    ["a path as a class", () => tarball([manifest({ classes_h: { "../A": {} } })]), /"..\/A", which is not the name of a class/],
    ["a library outside", () => tarball([manifest({ built_h: { A: built } })]), /names the file "..\/..\/escaped" for A/],
    ["a class that is missing", () => tarball([manifest({ classes_h: { A: {} } })]), /lists the class A, but has no SPVM\/A.spvm/],
    ["a later format", () => tarball([manifest({ format_version: 1000 })]), /format version is 1000, but this spvmcc reads up to version/],
    ["no manifest", () => tarball([["SPVM/A.spvm", "class A {}"]]), /it has no spvm-archive.json/],
    ["a broken manifest", () => tarball([["spvm-archive.json", "{"]]), /is not JSON/],
    ["its end cut off", () => fs.readFileSync(path.join(ROOT, "test/fixtures/archives/format-1.tar.gz")).subarray(0, -200), /not a whole .tar.gz/],
  ])("one with %s is refused", async ([, make, message], { expect }) => {
    const outside = folderWith();
    const { spvmcc } = await spvmccProject({ "main.spvm": "say 1;", "bad.tar.gz": make(outside) });
    const { status, stderr } = await spvmcc("--use-spvm-archive bad.tar.gz -o main.cjs main.spvm", { TMPDIR: outside });
    expect([status, stderr]).toEqual([255, expect.stringMatching(/^spvmcc: cannot open the archive bad.tar.gz: /)]);
    expect(stderr).toMatch(message);
    expect(fs.readdirSync(outside)).toEqual([]);
  });

  test("a link in a folder is refused, so a merge cannot copy files from outside it", async () => {
    const { spvmcc, at } = await spvmccProject({ "main.spvm": "say 1;", "linked/spvm-archive.json": manifest()[1], "private/key": "x" });
    fs.symlinkSync("../private", at("linked/include"));
    expect((await spvmcc("--use-spvm-archive linked --build-spvm-archive -o merged main.spvm")).stderr).toMatch(/"include" is a link/);
  });
});
