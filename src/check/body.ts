// Checks one method's body.
import { Context } from "./context";
import type { ClassDef, MethodBody, MethodDef } from "./model";
import { statement } from "./nodes";
import type { Program } from "./program";
import { checkBlock } from "./statements";
import type { Statement } from "./typed";
import { typeOf, VOID } from "./types";

/** The classes with INIT or END blocks that `owner` depends on, nearest last, not counting itself. */
export function initDependencies(owner: ClassDef, seen = new Set([owner])): ClassDef[] {
  return owner.used.flatMap((used) => {
    if (seen.has(used)) return [];
    seen.add(used);
    return [...initDependencies(used, seen), ...(hasLifeBlocks(used) ? [used] : [])];
  });
}

export function hasLifeBlocks({ decl }: ClassDef): boolean {
  return decl.initBlocks.length > 0 || decl.endBlocks.length > 0;
}

function initCalls(context: Context, at: number): Statement[] {
  return initDependencies(context.method.owner).flatMap(({ methods, decl }) => {
    const method = methods.get("INIT");
    if (!method || decl.initBlocks.length === 0) return [];
    context.uses.calls.push({ method });
    return statement({ kind: "call", type: VOID, method, args: [], at });
  });
}

/** Returns undefined for a method without a body. `enclosing` is where an anon method is written. */
export function checkBody(program: Program, method: MethodDef, enclosing?: Context): MethodBody | undefined {
  const { source, owner, span } = method;
  if (method.body || !source) return method.body;
  const context = new Context(program, method, enclosing);
  const parameters = [
    ...(method.isStatic ? [] : [context.declareLocal({ ...span, text: "$self" }, typeOf(owner))]),
    ...method.parameters.map((parameter) => context.declareLocal({ ...parameter.span, text: parameter.name }, parameter.type)),
  ];
  const block = checkBlock(context, typeof source === "function" ? source() : source);
  if (method.name === "INIT") block.statements.unshift(...initCalls(context, block.at));
  for (const field of context.fieldsWritten) {
    if (field.owner === owner && !owner.origin.library && !method.isStatic && context.fieldsRead.has(field)) field.updatedInPlace = true;
  }
  return (method.body = { parameters, block, uses: context.uses });
}
