// Who calls whom, among reachable methods. A virtual call goes through its Dispatch, which keeps the graph linear in size.
import type { MethodDef } from "../check/model";
import { callsBack, type Dispatch, type Reachability } from "./reachability";

export type Callee = MethodDef | Dispatch;

export class CallGraph {
  private readonly callees = new Map<Callee, Callee[]>();
  private readonly callers = new Map<Callee, Callee[]>();

  constructor(reachability: Reachability) {
    for (const method of reachability.methods) {
      for (const { method: called, through, onlyTests } of method.body?.uses.calls ?? []) {
        if (onlyTests) continue;
        const dispatch = through && reachability.dispatchOf(through, called);
        if (dispatch && !this.callers.has(dispatch)) for (const target of dispatch.targets) this.addEdge(dispatch, target);
        this.addEdge(method, dispatch ?? called);
      }
    }
  }

  /** The seeds, and everything that can call one of them. */
  withCallers(seeds: Iterable<Callee>): Set<Callee> {
    return closure(seeds, this.callers);
  }

  withCallees(seeds: Iterable<Callee>): Set<Callee> {
    return closure(seeds, this.callees);
  }

  /** What lies on a cycle of calls, or between two. Found by peeling off whatever has no callers or no callees left. */
  recursive(): Set<Callee> {
    const left = new Set(this.callees.keys());
    peel(left, this.callees, this.callers);
    peel(left, this.callers, this.callees);
    return left;
  }

  private addEdge(from: Callee, to: Callee): void {
    append(this.callees, from, to);
    append(this.callers, to, from);
  }
}

type Edges = Map<Callee, Callee[]>;

function append(edges: Edges, from: Callee, to: Callee): void {
  const list = edges.get(from);
  if (list) list.push(to);
  else edges.set(from, [to]);
}

function closure(seeds: Iterable<Callee>, edges: Edges): Set<Callee> {
  const found = new Set(seeds);
  for (const node of found) for (const next of edges.get(node) ?? []) found.add(next);
  return found;
}

/** Removes nodes from `left` until each that remains has an edge to another. */
function peel(left: Set<Callee>, edges: Edges, reversed: Edges): void {
  const remaining = new Map([...left].map((node) => [node, (edges.get(node) ?? []).filter((next) => left.has(next)).length]));
  const ends = [...left].filter((node) => remaining.get(node) === 0);
  for (const node of ends) {
    left.delete(node);
    for (const previous of reversed.get(node) ?? []) {
      const count = remaining.get(previous);
      if (count === undefined) continue;
      remaining.set(previous, count - 1);
      if (count === 1) ends.push(previous);
    }
  }
}

/** What can start again before it has ended: by recursion, through native code that calls back, or from a destructor. */
export function findReentrant(reachability: Reachability, graph: CallGraph): Set<Callee> {
  const methods = [...reachability.methods];
  if (reachability.isExtensible) return new Set(methods);
  return new Set([
    ...graph.recursive(),
    ...graph.withCallers(methods.filter((method) => method.isNative && callsBack(method))),
    ...graph.withCallees(methods.filter((method) => method.name === "DESTROY")),
  ]);
}
