// Where the compiler saves an object or a call, and where it must not. A missed saving shows in no output.
import { describe, expect, test } from "vitest";
import { unitOf } from "./support/compile.js";

const codeOf = (source, classes) => unitOf(`use Fn; use Hash; use Array; ${source}`, classes).code;
const mainOf = (source, classes) => /const script0\$main = [^]*?\n {2}};/.exec(codeOf(source, classes))[0];

describe("small ints share their boxes", () => {
  const shares = (source) => mainOf(`my $box = (object)1; my $other : object; ${source}`).includes("Int$$shared(1)");

  test.for([
    "say ((Int)$box)->value;",
    "if ($box) { say $box == undef; }",
    'say "a" == "b";',
    'say Fn->sprintf("%d parts", $box);',
  ])("beside %s", (source) => expect(shares(source)).toBe(true));

  test.for([
    "say $box == $other;",
    "((Int)$box)->set_value(2);",
    "((Int)$box)->make_read_only;",
    "say dump [$box];",
    "warn $box;",
    "say Fn->to_address($box);",
    "say Array->equals_object_address([$box], [$other]);",
    'say Fn->sprintf("%8p", $box);',
    'my $format = "%d"; say Fn->sprintf($format, $box);',
    'Hash->new->weaken("key");',
    'use Native::MethodCall; Native::MethodCall->call_class_method("Fn", "abs", [$box]);',
  ])("but not beside %s", (source) => expect(shares(source)).toBe(false));
});

describe("a string variable is bare text", () => {
  const isBare = (source) => /\$text = joinInt/.test(mainOf(`my $n = 1; my $text = "a$n"; ${source}`));

  test.for([
    '$text .= "b"; say $text;',
    'say length $text; say $text lt "b"; say (int)$text;',
    "my $twin = $text; say Fn->substr($twin, 1);",
    "Hash->new->set($text => 1);",
    "say $text; my $list = [$text];",
  ])("before %s", (source) => expect(isBare(source)).toBe(true));

  test.for([
    "my $list = [$text]; say $text;",
    "while ($n--) { my $list = [$text]; }",
    "my $twin = $text; my $list = [$twin];",
    "$text = Fn->uc($text);",
    "say $text->[0];",
    "if ($text) {}",
  ])("but not before %s", (source) => expect(isBare(source)).toBe(false));
});

describe("a substring is left where it lies", () => {
  const isUncut = (source) => mainOf(`my $hash = Hash->new; my $line = "ab cd"; my $part = Fn->substr($line, 1); ${source}`).includes("$part$start");

  test.for([
    "$hash->set($part => $hash->get($part));",
    "my $twin = $part; $twin = Fn->substr($twin, 0, length $part - 1); $hash->exists($twin);",
    "$hash->exists($part); my $list = [$part];",
  ])("before %s", (source) => expect(isUncut(source)).toBe(true));

  test.for([
    "say $part;",
    '$part .= "x"; $hash->exists($part);',
    'my $twin = $part; say $twin eq "b";',
  ])("but not before %s", (source) => expect(isUncut(source)).toBe(false));
});

test.for([
  ['while ($n--) { $buffer->push("n=$n"); }', true],
  ["while ($n--) { $buffer->push(Rows->counted($n)); }", true],
  ['$buffer->push("n=$n");', false],
  ['while ($n--) { my $own = StringBuffer->new; $own->push("n=$n"); }', false],
  ['while ($n--) { $buffer->push("$name=$n"); }', false],
  ["while ($n--) { $buffer->push(Rows->named($name)); }", false],
])("%s writes a draft: %s", ([source, isDrafted]) => {
  const Rows = `class Rows {
    static method counted : string ($n : int) { my $row = "row"; $row .= $n; return $row; }
    static method named : string ($name : string) { return "<$name>"; }
  }`;
  const code = mainOf(`use Rows; use StringBuffer; my $buffer = StringBuffer->new; my $n = 2; my $name = Fn->uc("a"); ${source}`, { Rows });
  expect(code.includes("_push_draft")).toBe(isDrafted);
});

test.for([
  ["", false],
  ["&walk;", true],
])("a referenced long before '%s' is made on each call: %s", ([rest, isMade]) => {
  const Walker = `class Walker { static method walk : void () { my $n = 0L; my $ref = \\$n; ${rest} } }`;
  expect(codeOf("use Walker; Walker->walk;", { Walker }).includes("$n = new BigInt64Array")).toBe(isMade);
});

test.for([
  ['for my $word (@{Fn->split(" ", "a b")}) {}', false],
  ['my $words = Fn->split(" ", "a b"); say 1; for my $word (@$words) {}', false],
  ['my $words = Fn->split(" ", "a b"); for my $word (@$words) {} say @$words;', true],
  ['my $words = Fn->split(" ", "a b"); while (1) { for my $word (@$words) {} }', true],
])("%s makes an array: %s", ([source, makesArray]) => {
  expect(mainOf(source).includes("Fn$split(")).toBe(makesArray);
});

test.for([
  ["my $z : Complex_2d; $z->{re} = $n * 0.5; return $z;", true],
  ["my $z : Complex_2d; $z->{re} = 1 / $n; return $z;", false],
  ["my $z : Complex_2d; say $n; return $z;", false],
  ["return &make($n);", false],
])("a method that does %s is inlined: %s", ([body, isInlined]) => {
  const classes = { Maker: `class Maker { use Complex_2d; static method make : Complex_2d ($n : int) { ${body} } }` };
  expect(mainOf("use Maker; Maker->make(1);", classes).includes("Maker$make(")).toBe(!isInlined);
});
