// Loops. A short innermost loop over arrays is unrolled, since V8 in Node 20 does not do so and spends most of such
// a loop on going round: summing an array takes 1.1 ns an element as written, and 0.4 ns unrolled.
import type { Local } from "../check/model";
import type { StatementOf } from "../check/typed";
import * as es from "./es";
import { emitCondition, emitEffect } from "./expressions";
import { fetchFixedArrays, fixedArraysIn } from "./fixed-arrays";
import type { FunctionScope } from "./function-scope";
import { placesOf, withKnownType } from "./locals";
import { emitBlock, withJumpTarget } from "./statements";

/** The most syntax nodes in one round for which unrolling pays, and the most in all rounds together. */
const MOST_NODES_IN_ROUND = 120;
const MOST_NODES_UNROLLED = 280;
const MOST_ROUNDS = 4;

function countNodes(node: unknown): number {
  if (typeof node !== "object" || node === null) return 0;
  let count = Array.isArray(node) ? 0 : 1;
  for (const [key, child] of Object.entries(node)) {
    if (key !== "loc" && (count += countNodes(child)) > MOST_NODES_IN_ROUND) break;
  }
  return count;
}

export function emitLoop(fn: FunctionScope, loop: StatementOf<"loop">): void {
  const firstIndexed = fn.indexedStrings.length;
  const firstScanned = fn.scannedStrings.length;
  const firstAssigned = fn.assignedLocals.length;
  fn.loopDepth++;
  const { statements } = fn.capture(() => emitRounds(fn, loop));
  fn.loopDepth--;
  const assigned = new Set(fn.assignedLocals.slice(firstAssigned));
  const isFixed = (local: Local): boolean => !assigned.has(local) && (fn.loopDepths.get(local) ?? 0) <= fn.loopDepth;
  const reread = new Set(fn.scannedStrings.splice(firstScanned).filter(isFixed));
  for (const local of new Set([...reread, ...fn.indexedStrings.splice(firstIndexed).filter(isFixed)])) {
    fn.add(es.statement(fn.callRuntime(reread.has(local) ? "prepareRepeatedIndexing" : "prepareIndexing", placesOf(fn, local)[0])));
    fn.scannedStrings.push(local);
  }
  for (const local of assigned) if ((fn.loopDepths.get(local) ?? 0) < fn.loopDepth) restateType(fn, local);
  fn.addAll(statements);
}

/**
 * When V8 compiles a method while one of its loops runs, it knows nothing of the variables that are live then, and boxes them
 * in every inner loop. Stating the type again before an inner loop keeps the variable in a register there.
 */
function restateType(fn: FunctionScope, local: Local): void {
  for (const place of local.referenced ? [] : placesOf(fn, local)) {
    const known = withKnownType(place, local.type);
    if (known !== place && !local.type.ref) fn.add(es.assign(place, known));
  }
}

function emitRounds(fn: FunctionScope, { condition, step, body }: StatementOf<"loop">): void {
  const { calls, elementAccesses } = fn;
  const loops = ++fn.loops;
  const test = fn.captureNested(() => condition && emitCondition(fn, condition), true);
  const steps = step ? fn.captureNested(() => emitEffect(fn, step), true).statements : [];
  const expressions = steps.flatMap((each) => (each.type === "ExpressionStatement" ? [each.expression] : []));
  const stepFits = expressions.length === steps.length && fixedArraysIn(fn, steps).length === 0;
  const update: es.Expression = expressions.length === 1 ? expressions[0] : { type: "SequenceExpression", expressions };

  withJumpTarget(fn, "loop", (target) => {
    if (!stepFits) target.bodyLabel = `${target.label}body`;
    const inner = emitBlock(fn, body);
    const exit = test.result ? [...test.statements, es.ifThen(es.not(test.result), es.breakTo())] : [];
    const testFits = test.statements.length === 0 && fixedArraysIn(fn, test.result).length === 0;
    const round = target.bodyLabel ? [es.labelled(target.bodyLabel, es.block(inner)), ...steps] : inner;
    let statements = testFits ? round : [...exit, es.block(round)];

    const isTight = fn.loops === loops && fn.calls === calls && fn.elementAccesses > elementAccesses && stepFits && !es.endsAbruptly(round);
    const size = isTight ? countNodes([exit, round, steps]) : Infinity;
    if (size <= MOST_NODES_IN_ROUND) {
      const rounds = Math.min(Math.floor(MOST_NODES_UNROLLED / size), MOST_ROUNDS);
      const scoped = (list: es.Statement[]): es.Statement[] => (list.some(({ type }) => type === "VariableDeclaration") ? [es.block(list)] : list);
      statements = [...scoped(statements), ...Array.from({ length: rounds - 1 }, () => [...steps, ...scoped([...exit, ...scoped(round)])]).flat()];
    }
    const whole = es.block([...fetchFixedArrays(fn, statements), ...statements]);
    return { type: "ForStatement", test: testFits ? test.result : null, update: stepFits && steps.length > 0 ? update : null, body: whole };
  });
}
