// A generated program prints the same however it is compiled: plainly, with everything counted, or as generators.
// With SPVM_REFERENCE naming the reference's spvm command, it must print what that prints too.
import { expect, test } from "vitest";
import { CELL, randomProgram } from "./support/random-program.js";
import { SEED, scaled, TIMEOUT } from "./support/rounds.js";
import { classFiles, folderWith, run, runScript } from "./support/spvm.js";

const SEEDS = Array.from({ length: scaled(2) }, (_, round) => SEED + round);

async function linesOf(running) {
  const { status, stdout, stderr } = await running;
  expect([status, stderr]).toEqual([0, ""]);
  return stdout.split("\n");
}

const linesHere = (seed, options) => linesOf(runScript(randomProgram(seed, options), { Cell: CELL }));

test.for(SEEDS)("program %i prints the same in every form", { timeout: TIMEOUT }, async (seed) => {
  const plain = await linesHere(seed);
  expect(plain.length).toBeGreaterThan(250);
  expect(await linesHere(seed, { start: (calls) => `Native->use("Point"); ${calls}` })).toEqual(plain);
  expect(await linesHere(seed, { pause: "Go->gosched;", start: (calls) => `use Go; Go->go(method : void () { ${calls} }); Go->gosched;` })).toEqual(plain);
});

test.skipIf(!process.env.SPVM_REFERENCE).for(SEEDS)("program %i prints what the reference prints", { timeout: TIMEOUT }, async (seed) => {
  const [command, ...args] = process.env.SPVM_REFERENCE.split(" ");
  const cwd = folderWith({ "main.spvm": randomProgram(seed), ...classFiles({ Cell: CELL }) });
  expect(await linesHere(seed)).toEqual(await linesOf(run(command, [...args, "-I", "lib", "main.spvm"], { cwd })));
});
