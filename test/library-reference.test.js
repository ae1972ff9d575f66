import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { libraryReference, PAGES } from "../scripts/library-reference.mjs";

function pagesOf(file, source) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "spvm-docs-"));
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  fs.writeFileSync(path.join(folder, file), source);
  return libraryReference(folder);
}

test("the committed pages are current (`npm run docs` renews them)", () => {
  const committed = fs.readdirSync(PAGES).map((name) => [name, fs.readFileSync(path.join(PAGES, name), "utf8")]);
  expect(Object.fromEntries(committed)).toEqual(Object.fromEntries(libraryReference()));
});

test("a page shows the public members with their comments", () => {
  const pages = pagesOf("Tin.spvm", `# A tin. It holds things.
class Tin {
  # Not documentation.

  has lid : int;
  # How full it is.
  has level : virtual ro int
    get { return 1; };
  # Cuts at $mark.
  native static method cut : int (
    $mark : int = ';'
  );
  method shake : void () {
    my $inner = method : void () {};
  }
  # Hidden.
  private method rattle : void () {}
}
`);
  expect(pages.get("Tin.md")).toBe(`# Tin

A tin. It holds things.

\`class Tin\`

- \`has level : ro int\`\\
  How full it is.
- \`static method cut : int ($mark : int = ';')\`\\
  Cuts at \`$mark\`.
- \`method shake : void ()\`
`);
  expect(pages.get("README.md")).toContain("| [Tin](Tin.md) | A tin. |");
});

test("a family has one page, which marks what only some of its classes have", () => {
  const pages = pagesOf("__Type__Tin.spvm", `#each int float
class __Type__Tin {
  method get : __type__ () { return 0; }
  method bits : int () { return 32; } #only int
}
`);
  expect([...pages.keys()]).toEqual(["README.md", "IntTin.md"]);
  expect(pages.get("IntTin.md")).toContain("# IntTin, FloatTin");
  expect(pages.get("IntTin.md")).toContain("- `method get : {type} ()`\n- `method bits : int ()` (int)\n");
});
