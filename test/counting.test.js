// Which types are counted. One too many is a slowdown that no output shows.
import { expect, test } from "vitest";
import { unitOf } from "./support/compile.js";

const CLASSES = {
  Closer: "class Closer : interface_t { required method close : void (); }",
  Shape: "class Shape : interface_t { required method area : int (); }",
  Base: "class Base : public {}",
  File: "class File extends Base : public { method close : void () {} method DESTROY : void () {} }",
  LogFile: "class LogFile extends File : public {}",
  Sibling: "class Sibling extends Base : public {}",
  Plain: "class Plain : public { has next : public Plain; has name : public string; has sizes : int[]; has shape : Shape; use Shape; }",
  HoldsFile: "class HoldsFile : public { use File; has file : File; }",
  HoldsHolders: "class HoldsHolders : public { use HoldsFile; has grid : HoldsFile[][]; }",
  HoldsBase: "class HoldsBase : public { use Base; has base : Base; }",
  HoldsCloser: "class HoldsCloser : public { use Closer; has closer : Closer; }",
  HoldsAny: "class HoldsAny : public { has any : public object; }",
};

const USES = Object.keys(CLASSES).map((name) => `use ${name};`).join(" ");
const ALL_HOLDERS = ["Plain", "Sibling", "HoldsFile", "HoldsHolders", "HoldsBase", "HoldsCloser", "HoldsAny"].map((name) => `new ${name};`).join(" ");

function countedIn(source) {
  const unit = unitOf(`${USES} ${source}`, CLASSES);
  const classes = unit.classes.filter(({ counted }) => counted).map(({ name }) => name);
  return [...classes, ...(unit.countsStrings ? ["string"] : []), ...(unit.countsArrays ? ["arrays"] : [])].sort();
}

test("a program without destructors or weak fields has no counting in it, though its libraries offer both", () => {
  const { code, counts } = unitOf(`${USES} use Fn; use Hash; use List; ${ALL_HOLDERS}
    my $hash = Hash->new({words => List->new(Fn->split(" ", "a b"))});
    say @{(List)$hash->{"words"}};`, CLASSES);
  expect(counts).toBe(false);
  expect(code).not.toMatch(/retain|release|refCount|destroy|\$weak|\$exists/);
});

test.for([
  ["a destructor that nothing creates", ALL_HOLDERS, []],
  ["a destructor created only in unreachable code", "my $unused = method : void () { new File; };", []],
  ["a destructor", "new File; new Plain; new Sibling;", ["File"]],
  ["an inherited destructor", "new LogFile;", ["LogFile"]],
  ["everything that can hold one, and nothing else", `new File; ${ALL_HOLDERS}`, ["File", "HoldsAny", "HoldsBase", "HoldsCloser", "HoldsFile", "HoldsHolders"]],
  ["the target of a weak field", `${ALL_HOLDERS} my $plain = new Plain; weaken $plain->{next};`, ["HoldsAny", "Plain"]],
  ["a weak string", "my $plain = new Plain; weaken $plain->{name}; new Sibling;", ["Plain", "string"]],
  ["asking whether a field is weak", "my $plain = new Plain; say isweak $plain->{next}; unweaken $plain->{next};", []],
  ["List and Hash, once something has a destructor", "new File; List->new; Hash->new->set(a => 1); IntList->new;", ["File", "Hash", "Hash::Entry", "List"]],
])("counts %s", ([, source, expected]) => {
  expect(countedIn(source)).toEqual(expected);
});

test("a weak field of type object can point at anything", () => {
  expect(countedIn("my $holder = new HoldsAny; weaken $holder->{any}; new Plain;")).toEqual(expect.arrayContaining(["Int", "Plain", "arrays", "string"]));
});

test("Fn->defer counts its guard", () => {
  expect(countedIn("Fn->defer(method : void () {}); new Plain;")).toEqual(["Scope::Guard"]);
});

test("methods that handle only uncounted types stay as they were", () => {
  const chain = "class Chain { use Plain; static method grow : Plain ($next : Plain) { my $link = new Plain; $link->{next} = $next; return $link; } }";
  const growIn = (source) => /const Chain\$grow = [^]*?\n {2}\};/.exec(unitOf(`${USES} use Chain; Chain->grow(undef); ${source}`, { ...CLASSES, Chain: chain }).code)[0];
  expect(growIn("my $file = new File;")).toBe(growIn(""));
});
