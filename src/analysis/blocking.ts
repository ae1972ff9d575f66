// Finds the methods that can suspend a goroutine. Only they get a generator form beside their plain one.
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
  return graph.withCallers(seeds);
}
