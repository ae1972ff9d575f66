// Makes programs that mix every kind of place with side effects in operands, loops, evals and jumps.
// They keep clear of what the reference leaves undefined or gets wrong, so that it can judge them too.
import fc from "fast-check";

export const CELL = `class Cell : public {
  has b : rw public byte; has i : rw public int; has l : rw public long; has d : public double; has s : rw public string; has next : public Cell;
  method mix : long ($by : long) { $self->{l} = $self->{l} * 3 + $by; return $self->{l} >> 2; }
}`;

const PLACES = {
  int: ["$i", "$j", "$r", "$$ref", "$cell->{i}", "$cell->{next}->{i}", "$INT", "$ints->[INDEX]", "$grid->[INDEX][INDEX]", "$list->[INDEX]"],
  byte: ["$b", "$cell->{b}", "$bytes->[INDEX]"],
  long: ["$l", "$m", "$$long_ref", "$cell->{l}", "$LONG", "$longs->[INDEX]"],
  double: ["$d", "$cell->{d}", "$pairs->[INDEX]{re}"],
  string: ["$s", "$t", "$cell->{s}", "$TEXT", "$texts->[INDEX]"],
};

const SETUP = `my $i = 3; my $j = -7; my $r = 11; my $ref = \\$r; my $b = (byte)100; my $l = 1234567890123L; my $m = -5L; my $long_ref = \\$m;
my $d = 1.5; my $s = "s"; my $t = "t"; my $cell = new Cell; $cell->{next} = new Cell; $cell->{s} = "c"; my $z : Complex_2d;
my $ints = [1, 2, 3, 4]; my $grid = [$ints, [5, 6, 7, 8], $ints, [9, 9, 9, 9]]; my $bytes = (byte[])"wxyz"; my $longs = [1L, -2L, 3L, 4L];
my $pairs = new Complex_2d[4]; my $texts = ["e", "f", "g", "h"]; my $list = IntList->new([4, 3, 2, 1]); my $counts = Hash->new;
my $marks = Hash->new({a => 1, b => 2, c => 3, d => 4, e => 5, f => 6, g => 7, bc => 8}); $INT = 5; $LONG = 6; $TEXT = "T";`;

const SHOW = `say "$i $j $r $b $l $m $d $z->{im} $s $t $INT $LONG $TEXT $cell->{b} $cell->{i} $cell->{next}->{i} $cell->{l} $cell->{d} $cell->{s}";
for my $k (@{[0, 1, 2, 3]}) { say $ints->[$k] . " " . $grid->[1][$k] . " " . $bytes->[$k] . " " . $longs->[$k] . " " . $pairs->[$k]{re} . " " . $texts->[$k] . " " . $list->[$k]; }`;

class Writer {
  names = 0;

  constructor(seed) {
    this.numbers = fc.sample(fc.nat(), { seed, numRuns: 1 << 17, unbiased: true });
    this.taken = 0;
  }

  below(limit) {
    return this.numbers[this.taken++ % this.numbers.length] % limit;
  }

  pick(...choices) {
    const choice = choices[this.below(choices.length)];
    return typeof choice === "function" ? choice() : choice;
  }

  place(type, depth) {
    const index = () => this.pick(() => String(this.below(4)), () => `${this.value("int", depth - 1)} & 3`, () => `${this.value("int", depth - 1)} % 4`, "-1");
    return this.pick(...PLACES[type]).replaceAll("INDEX", index);
  }

  /** Not through a list, where the reference gives an assignment no value. */
  target(type, depth) {
    const place = this.place(type, depth);
    return place.startsWith("$list") ? "$i" : place;
  }

  value(type, depth) {
    if (depth <= 0) return this.pick(this.literal(type), PLACES[type][0], PLACES[type][1], PLACES[type][0]);
    const of = (other = type) => this.value(other, depth - 1);
    const common = [
      () => this.place(type, depth),
      () => this.place(type, depth),
      () => `(${this.target(type, depth)} = ${of()})`,
      () => `(${of("int")} ? ${of()} : ${of()})`,
      () => `(${of("int")}, ${of()})`,
    ];
    return this.pick(...common, ...this[type](of, depth));
  }

  literal(type) {
    return { int: `${this.below(19)}`, byte: `(byte)${this.below(99)}`, long: `${this.below(1e9)}${this.below(1e4)}1L`.replace(/^0+/, ""), double: `${this.below(9)}.25`, string: `"${this.below(9)}"` }[type];
  }

  integer(type, of, depth) {
    return [
      () => `(${of()} ${this.pick("+", "-", "*", "&", "|", "^")} ${of()})`,
      () => `(${of()} ${this.pick("+", "-", "*")} ${of(this.pick("byte", "int"))})`,
      () => `(${of()} ${this.pick("<<", ">>", ">>>")} ${this.pick("3", () => `(${of("int")} & 15)`)})`,
      () => `(${of()} ${this.pick("/", "%")} (${of()} & ${this.pick("7", "255 | 1")}))`,
      () => `(${this.target(type, depth)} ${this.pick("+=", "-=", "*=", "^=")} ${of()})`,
      () => this.pick(`${this.target(type, depth)}++`, `--${this.target(type, depth)}`),
      () => `(${type})${of(this.pick("byte", "int", "long"))}`,
    ];
  }

  int(of, depth) {
    const compared = this.pick("int", "long", "double");
    return [
      ...this.integer("int", of, depth),
      () => `(${of(compared)} ${this.pick("<", "==", ">=", "<=>")} ${of(compared)})`,
      () => `(${of("string")} ${this.pick("eq", "lt", "cmp")} ${of("string")})`,
      () => `(${of(this.pick("int", "long"))} ${this.pick("&&", "||")} ${of()})`,
      () => `&noted(${of()}, ${of()})`,
      () => `&bump($ref, ${of()})`,
      () => `(length ${of("string")})`,
      () => `[${of()}, ${of()}, ${of()}]->[1]`,
      () => `(int)(object)${of()}`,
      () => this.pick("$cell->i", "$cell->b"),
    ];
  }

  byte(of, depth) {
    return [() => `(byte)${of(this.pick("int", "long"))}`, () => `${this.target("byte", depth)}++`, () => `(${this.target("byte", depth)} += ${of("int")})`];
  }

  long(of, depth) {
    return [...this.integer("long", of, depth), () => `$cell->mix(${of()})`, () => `&fold(${of()}, ${of("int")} & 3)`];
  }

  double(of) {
    return [() => `(${of()} ${this.pick("+", "-")} ${of("byte")})`, () => `(${of("int")} * 0.5)`, () => `&pair(${of()}, ${of()})->{im}`];
  }

  string(of, depth) {
    return [
      () => `&short(${of()} . ${of(this.pick("string", "int", "long", "double"))} . ${of()})`,
      () => `(${of()} // ${of()})`,
      () => `&short(${this.target("string", depth)} .= ${of("int")})`,
      () => `(string)(object)${of(this.pick("string", "long"))}`,
    ];
  }

  /** A variable that can often be bare text, with uses that allow that and uses that do not. */
  textVariable() {
    const [name, other] = [`$w${++this.names}`, `$w${++this.names}`];
    const made = (from) => this.pick(
      '"a,b"',
      () => `${from} . "," . ${this.value("int", 1)} . ",,"`,
      () => `Fn->substr(${from}, ${this.below(3)}${this.pick("", ", 2", ", -1", () => `, ${this.value("int", 1)} & 3`)})`,
    );
    const use = () => this.pick(
      () => `${name} = ${made(name)};`,
      () => `${name} .= ${this.value("string", 1)};`,
      () => `for (my $k = 0; $k < ${this.below(3)}; $k++) { ${use()} }`,
      () => `if (${this.value("int", 1)} & 1) { ${use()} }`,
      () => `{ my ${other} = ${name}; ${use()} say ${this.pick(other, `${other} == ${name}`)}; }`,
      () => `say ${name} . length ${name};`,
      () => `say ${name} cmp ${this.value("string", 1)};`,
      () => `$counts->set(${name} => (int)$counts->get(${name}) + 1); say (int)$counts->get(${name});`,
      () => `for my $part (@{Fn->split(",", ${name}, ${this.pick("0", "-1", "2")})}) { print "<$part>"; }`,
      () => `${this.pick("$s", "$texts->[1]")} = ${name}; say is_read_only $s; say is_read_only $texts->[1];`,
    );
    return `{ my ${name} = ${made(this.value("string", 1))}; ${Array.from({ length: 1 + this.below(4) }, use).join(" ")} }`;
  }

  /** A variable that is a part of another text, and a key of two hashes. */
  partVariable() {
    const [name, twin] = [`$w${++this.names}`, `$w${++this.names}`];
    const hash = () => this.pick("$counts", "$counts", "$marks");
    const cut = (from) => `Fn->substr(${from}, ${this.pick("0", "0", "1", () => `${this.value("int", 1)} & 3`)}${this.pick("", ", 2", ", 12", ", -1")})`;
    const source = () => this.pick('"abcabcabcabcabc"', () => `${this.value("string", 1)} . "bca"`, () => cut('"cabcabcabcabcab"'), "$texts->[2]");
    const key = () => this.pick(name, name, name, '"ab"', () => cut(name), () => cut(source()));
    const use = () => this.pick(
      () => `${name} = ${cut(this.pick(name, source))};`,
      () => `{ my ${twin} = ${name}; ${use()} say length ${twin}; ${this.pick("", `${name} = ${twin};`)} }`,
      () => `for (my $k = 0; $k < 2; $k++) { ${use()} ${use()} }`,
      () => `${hash()}->set(${key()} => (int)${hash()}->get_or_default(${key()}, 0) + 1);`,
      () => `if (${hash()}->exists(${key()}) && ${hash()}->get(${key()})) { ${use()} }`,
      () => `${hash()}->set(${key()} => ${this.value("int", 1)});`,
      () => `say (int)${hash()}->${this.pick("get", "delete")}(${key()}) . " " . ${hash()}->keys_length;`,
    );
    const uses = () => Array.from({ length: 2 + this.below(5) }, use).join(" ");
    return this.pick(
      () => `{ my ${name} = ${cut(source())}; ${uses()} }`,
      () => `for my $part (@{Fn->split("c", ${source()})}) { my ${name} = $part; ${uses()} }`,
    );
  }

  /** A loop that pushes onto a buffer, straight or through a method that builds text. */
  pushes() {
    const text = () => Array.from({ length: 1 + this.below(4) }, () => this.pick('"<"', '"five."', () => this.value(this.pick("int", "int", "byte", "string"), 1))).join(" . ");
    const push = () => this.pick(
      () => `$buffer->push("" . ${text()});`,
      () => `$buffer->push(&listed(${this.value("int", 1)}, ${this.value("string", 1)}));`,
      () => `$buffer->push_char(65); say $buffer->to_string;`,
    );
    return `{ my $buffer = StringBuffer->new; for (my $k = 0; $k < 2; $k++) { ${push()} ${push()} } say $buffer->to_string; }`;
  }

  statements(depth, inLoop, count = 1 + this.below(3)) {
    return Array.from({ length: count }, () => this.statement(depth, inLoop)).join("\n");
  }

  statement(depth, inLoop) {
    const type = this.pick("int", "int", "long", "long", "byte", "double", "string");
    const test = () => `${this.value("int", 2)} & 1`;
    const simple = [
      () => `${this.place(type, 2)} = ${this.value(type, 3)};`,
      () => `say ${this.value(type, 3)};`,
      () => `{ my $v${++this.names} = ${this.value(type, 2)}; ${this.value(type, 2)}; say $v${this.names}; }`,
      () => this.textVariable(),
      () => this.partVariable(),
      () => this.pushes(),
      () => `$cell->set_${this.pick("b", "i", "l")}(${this.value("int", 2)});`,
      () => `$z = $pairs->[${this.below(4)}] = &pair(${this.value("double", 1)}, $z->{re});`,
      () => `if (${test()}) { ${inLoop ? this.pick("next;", "last;") : 'print "-";'} }`,
    ];
    if (depth === 0) return this.pick(...simple);
    const body = (loop = inLoop) => `{\n${this.statements(depth - 1, loop)}\n}`;
    const counter = `$n${++this.names}`;
    return this.pick(
      ...simple,
      () => `if (${test()}) ${body()} elsif (${test()}) ${body()} else ${body()}`,
      () => `for (my ${counter} = 0; ${counter} < ${2 + this.below(5)}; ${counter}++) ${body(true)}`,
      () => `{ my ${counter} = 0; while (${counter}++ < 3 && ${this.value("int", 2)}) ${body(true)} }`,
      () => `for my ${counter} (@$longs) { $l += ${counter}; ${body(true)} }`,
      () => `switch (${this.value("int", 2)} & 3) { case 0: case 1: { if (${test()}) { break; } ${body()} } case 2: ${body()} default: ${body()} }`,
      // No eval of its own: on the reference, a die before an inner eval goes on after that one.
      () => `${body()} if (${test()} && ${test()}) { die ${this.value("string", 1)}; }`,
    );
  }
}

/** `pause` is a statement that the helper methods run, and `start` a function from the statements that run it all to the body of main. */
export function randomProgram(seed, { pause = "", start = (calls) => calls } = {}) {
  const writer = new Writer(seed);
  const bodies = Array.from({ length: 40 }, (_, index) =>
    `static method run${index} : void () {\n${SETUP}\n${Array.from({ length: 6 }, () => `eval {\n${writer.statement(2, false)}\n}; print !!$@;`).join("\n")}\n${SHOW}\n}`);
  return `class {
use Cell; use Complex_2d; use Fn; use Hash; use IntList; use StringBuffer;
our $INT : int; our $LONG : long; our $TEXT : string;
static method noted : int ($a : int, $b : int) { ${pause} print "<$a $b>"; $INT += $a; return $a - $b; }
static method bump : int ($ref : int*, $by : int) { ${pause} $$ref += $by; return $by; }
static method fold : long ($value : long, $depth : int) { $value ^= $depth; ${pause} if ($depth) { $value += &fold($value * 5, $depth - 1); } return $value; }
static method pair : Complex_2d ($re : double, $im : double) { my $z : Complex_2d; $z->{re} = $re; ${pause} $z->{im} = $im; return $z; }
static method listed : string ($n : int, $last : string) {
  my $text = "$n:"; ${pause} for (my $k = $n & 3; $k; $k--) { $text .= "$k," . $n * $k; } return $text . $last;
}
static method short : string ($text : string) { return length $text > 9 ? Fn->substr($text, length $text - 9) : $text; }
${bodies.join("\n")}
static method main : void () { ${start(bodies.map((_, index) => `&run${index};`).join(" "))} }
}`;
}
