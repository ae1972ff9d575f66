// Generated programs move objects between every kind of place. A model counts references and says when each is destroyed.
import fc from "fast-check";
import { expect, test } from "vitest";
import { SEED, scaled, TIMEOUT } from "./support/rounds.js";
import { runScript } from "./support/spvm.js";

const CLASSES = {
  Named: "class Named : interface_t { required method id : int (); }",
  Source: "class Source : interface_t { required method : object (); }",
  Box: "class Box : public { has node : rw Node; has any : public object; }",
  Node: `class Node {
    has id : ro int;
    has first : public Node;
    has second : public object;
    static method new : Node ($id : int) { my $self = new Node; $self->{id} = $id; return $self; }
    static method same : Node ($node : Node) { my $kept = $node; return $kept; }
    static method nth : Node ($index : int, $nodes : object...) { return (Node)$nodes->[$index]; }
    static method fail : Node ($node : Node, $id : int) { my $own = &new($id); $node = $own; die "failed"; }
    static method weaken_second : void ($node : Node) { weaken $node->{second}; }
    method DESTROY : void () { print " $self->{id}"; }
  }`,
};

const SETUP = `
  my $node : Node; my $any : object; my $named : Named; my $source : Source = method : object () { return undef; };
  my $box = new Box; my $nodes = new Node[2]; my $grid = [new Node[1]]; my $options = {key => undef};
  my $list = List->new_len(new object[0], 1); my $hash = Hash->new;`;

const assigned = (place) => ({ get: `(Node)${place}`, set: (value) => `${place} = ${value};` });

const PLACES = [
  ...["$node", "$any", "$named", "$SHARED", "$box->{any}", "$nodes->[0]", "$nodes->[-1]", "$grid->[0][0]", "$options->[1]", "$list->[0]"].map(assigned),
  { get: "$box->node", set: (value) => `$box->set_node(${value});` },
  { get: '(Node)$hash->get("key")', set: (value) => `$hash->set(key => ${value});` },
  { get: "(Node)$source->()", set: (value) => `$source = [$held : object = ${value}] method : object () { return $held; };` },
];

/** Ways for a value to travel, none of which may keep or lose it. */
const ROUTES = [
  (value) => value,
  (value) => `Node->same(${value})`,
  (value) => `Node->nth(1, 0, ${value})`,
  (value) => `(1 ? ${value} : (Node)undef)`,
  (value) => `(${value} // (Node)undef)`,
  (value) => `(my $_ = ${value}, $_)`,
  (value) => `(Node)Array->copy_object_address([(object)1, ${value}])->[1]`,
  (value) => `(Node)List->new([${value}])->pop`,
  (value) => `(Node)Hash->new({moved => ${value}})->delete("moved")`,
];

class Model {
  places = PLACES.map(() => null);
  destroyed = [];
  weakHolders = new Set();
  made = 0;

  make() {
    return { id: ++this.made, count: 0, first: null, second: null };
  }

  store(holder, key, value) {
    const old = key === "second" && this.weakHolders.delete(holder) ? null : holder[key];
    if (value) value.count++;
    holder[key] = value;
    this.release(old);
  }

  /** Runs `action` while temporaries hold these objects. */
  holding(objects, action) {
    for (const object of objects) if (object) object.count++;
    action();
    for (const object of objects) this.release(object);
  }

  release(object) {
    if (!object || --object.count > 0) return;
    this.destroyed.push(object.id);
    for (const holder of this.weakHolders) if (holder.second === object && this.weakHolders.delete(holder)) holder.second = null;
    this.store(object, "first", null);
    this.store(object, "second", null);
  }
}

/** Each applies one step to the model, and returns its source. */
const STEPS = {
  create(model, { to, route }) {
    const made = model.make();
    model.store(model.places, to, made);
    return PLACES[to].set(route(`Node->new(${made.id})`));
  },
  copy(model, { to, from, route }) {
    model.store(model.places, to, model.places[from]);
    return PLACES[to].set(route(PLACES[from].get));
  },
  clear(model, { to }) {
    model.store(model.places, to, null);
    return PLACES[to].set("undef");
  },
  link(model, { to, from, route, flag }) {
    const field = flag ? "first" : "second";
    const holder = model.places[to];
    if (holder) model.store(holder, field, model.places[from]);
    return `eval { (${PLACES[to].get})->{${field}} = ${route(PLACES[from].get)}; };`;
  },
  follow(model, { to, from, flag }) {
    const field = flag ? "first" : "second";
    const value = model.places[from]?.[field];
    if (value !== undefined) model.holding([value], () => model.store(model.places, to, value));
    return `eval { my $value : Node; { $value = (Node)(${PLACES[from].get})->{${field}}; } { ${PLACES[to].set("$value")} } };`;
  },
  weaken(model, { to }) {
    const holder = model.places[to];
    if (holder?.second && !model.weakHolders.has(holder)) {
      model.weakHolders.add(holder);
      model.release(holder.second);
    }
    return `eval { Node->weaken_second(${PLACES[to].get}); };`;
  },
  /** A local outlives its place, and is then left by an exception, a jump or the end of its block. */
  leave(model, { from, exit }) {
    const inner = model.make();
    model.holding([model.places[from], exit === "call" ? null : inner], () => {
      model.store(model.places, from, null);
      if (exit === "call") model.holding([inner], () => {});
    });
    const rest = exit === "call" ? `Node->fail($kept, ${inner.id});` : `{ my $inner = Node->new(${inner.id}); ${exit} }`;
    const body = `my $kept : Node; { $kept = ${PLACES[from].get}; } { ${PLACES[from].set("undef")} } ${rest}`;
    return `for my $once (@{[0]}) { eval { ${body} }; }`;
  },
};

const place = fc.nat(PLACES.length - 1);
const step = fc.record({
  kind: fc.constantFrom("create", "create", "create", "copy", "copy", "clear", "link", "link", "follow", "weaken", "leave"),
  to: place,
  from: place,
  route: fc.constantFrom(...ROUTES),
  flag: fc.boolean(),
  exit: fc.constantFrom("call", "last;", "next;", 'die "left";', "1 / $once;"),
});

function scenario(steps, index, withWeak) {
  const model = new Model();
  const clearing = PLACES.map((_, to) => ({ kind: "clear", to }));
  const lines = [];
  const statements = [...steps.filter(({ kind }) => withWeak || kind !== "weaken"), ...clearing].map((each, number) => {
    const source = STEPS[each.kind](model, each);
    lines.push(`${index}.${number}:${model.destroyed.splice(0).map((id) => ` ${id}`).join("")}`);
    return `print "${index}.${number}:"; { ${source} } say "";`;
  });
  return { method: `static method run${index} : void () {${SETUP}\n${statements.join("\n")}\n}`, lines };
}

test.for([["without weak fields", false], ["with weak fields", true]])("objects die when the model says, %s", { timeout: TIMEOUT }, async ([, withWeak]) => {
  for (let round = 0; round < scaled(1); round++) {
    const scenarios = fc.sample(fc.array(step, { minLength: 50, maxLength: 50 }), { seed: SEED + round, numRuns: 30, unbiased: true })
      .map((steps, index) => scenario(steps, index, withWeak));
    const main = `static method main : void () { ${scenarios.map((_, index) => `&run${index};`).join(" ")} }`;
    const uses = [...Object.keys(CLASSES), "List", "Hash", "Fn"].map((name) => `use ${name};`).join(" ");
    const { stdout, stderr } = await runScript(`class { ${uses} our $SHARED : Node;\n${scenarios.map(({ method }) => method).join("\n")}\n${main} }`, CLASSES);
    expect(stderr).toBe("");
    expect(stdout.split("\n")).toEqual([...scenarios.flatMap(({ lines }) => lines), ""]);
  }
});
