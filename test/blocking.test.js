// Which methods get a generator form. One too many is a slowdown that no output shows.
import { expect, test } from "vitest";
import { runScript } from "./support/spvm.js";

const CLASSES = {
  Sink: "class Sink : interface_t { method put : void (); }",
  Quiet: "class Quiet : public { method put : void () {} }",
  Waiting: "class Waiting : public { use Go; method put : void () { Go->gosched; } }",
  Lingering: "class Lingering : public { use Go; method DESTROY : void () { Go->gosched; } }",
  Brisk: "class Brisk : public { method DESTROY : void () {} }",
};

/** The methods of the class Subject that have a generator form, when `main` runs these statements. */
async function blockingMethods(methods, main = "Go->go(method : void () { Subject->start; });") {
  const uses = ["Go", ...Object.keys(CLASSES)].map((name) => `use ${name};`).join(" ");
  const subject = `class Subject { ${uses} ${Object.entries(methods).map(([head, body]) => `static method ${head} { ${body} }`).join("\n")} }`;
  const { stdout, stderr } = await runScript(`use Go; use Subject; ${main}`, { ...CLASSES, Subject: subject }, ["--emit-js"]);
  expect(stderr).toBe("");
  expect(stdout).toContain("Subject$start");
  return [...stdout.matchAll(/const Subject\$(\w+)\$go = function\*/g)].map(([, name]) => name).sort();
}

test.concurrent.for([
  ["blocking spreads to callers, not to callees", {
    "start : void ()": "&middle; &helper;", "middle : void ()": "&helper; Go->make->read;", "helper : void ()": "",
  }, ["middle", "start"]],
  ["mutual recursion does not block", { "start : void ()": "&other;", "other : void ()": "&start;" }, []],
  ["a wait inside mutual recursion reaches all of it", {
    "start : void ()": "&other;", "other : void ()": "&start; Go->sleep_sec(1);",
  }, ["other", "start"]],
  ["starting a goroutine, and making or closing a channel, do not block", {
    "start : void ()": "Go->go(method : void () { Go->gosched; }); my $channel = Go->make; $channel->close; $channel->len;",
  }, []],
  ["setting a deadline and counting a wait group do not block", {
    "start : void ()": "&counts; Go::Sync::WaitGroup->new->wait;",
    "counts : void ()": "Go::Context->with_timeout_sec(Go::Context->new, 1)->ctx->err; Go::Sync::WaitGroup->new->add;",
  }, ["start"]],
  ["an interface call does not block if no class that is made does", {
    "start : void ()": "&call(new Quiet); Go->gosched;", "call : void ($sink : Sink)": "$sink->put;",
  }, ["start"]],
  ["it blocks if one does", {
    "start : void ()": "&call(new Quiet); &call(new Waiting);", "call : void ($sink : Sink)": "$sink->put;",
  }, ["call", "start"]],
  ["the end of a scope blocks only if its destructor does", {
    "start : void ()": "&lingers; &hurries;", "lingers : void ()": "my $object = &make;", "hurries : void ()": "my $object = new Brisk;",
    "make : Lingering ()": "return new Lingering;",
  }, ["lingers", "start"]],
])("%s", async ([, methods, expected]) => {
  expect(await blockingMethods(methods)).toEqual(expected);
});

test("a program that starts no goroutine has no generator forms", async () => {
  expect(await blockingMethods({ "start : void ()": "Go->sleep_sec(1); Go->make->read;" }, "Subject->start;")).toEqual([]);
});
