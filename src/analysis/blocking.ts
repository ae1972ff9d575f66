// Finds the methods that can suspend a goroutine. Only they get a generator form beside their plain one.
import type { MethodDef } from "../check/model";
import type { BasicType } from "../check/types";
import type { Callee, CallGraph } from "./call-graph";
import type { Reachability } from "./reachability";
import { traitsOf } from "./traits";

export function findBlocking(reachability: Reachability, graph: CallGraph, startsGoroutines: boolean): Set<Callee> {
  const { traits, methods, isOpen } = reachability;
  if (!traits.has("parks") || !(startsGoroutines || traits.has("spawns"))) return new Set();
  const seeds = [...methods].filter((method) => {
    // A class that is added later can block in any method that it overrides.
    if (isOpen && method.body?.uses.calls.some(({ through }) => through)) return true;
    return traitsOf(method).some((trait) => trait === "parks" || trait === "invokes");
  });
  for (;;) {
    const blocking = graph.withCallers(seeds);
    const ending = findBlockingEnds(reachability, blocking);
    const more = [...methods].filter((method) => !blocking.has(method) && mayEndOneOf(method, ending));
    if (more.length === 0) return blocking;
    seeds.push(...more);
  }
}

/** The classes whose variables can hold an object with a destructor that can block, such as the guard of `Fn->defer`. */
export function findBlockingEnds({ instantiated }: Reachability, blocking: Set<Callee>): Set<BasicType> {
  return new Set([...instantiated].filter((made) => blocking.has(made.findMethod("DESTROY") as MethodDef)).flatMap((made) => made.lineage()));
}

/** Whether a method gets such an object, and does not pass it on as its result. Its scope may be the object's last. */
function mayEndOneOf({ body, returnType }: MethodDef, classes: Set<BasicType>): boolean {
  if (!body || classes.size === 0) return false;
  const gotten = [...body.uses.instantiates, ...body.uses.calls.map(({ method }) => method.returnType.basic)];
  return gotten.some((basic) => classes.has(basic) && basic !== returnType.basic);
}
