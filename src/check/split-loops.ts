// A loop over the result of Fn->split takes the parts one by one, if nothing else uses the array:
//
//   my $words = Fn->split(" ", $line);      becomes      my $words = Fn->split_lazily(" ", $line);
//   for my $word (@$words) { ... }                       while (hasPart $words) { my $word = takePart $words; ... }
import type { Context } from "./context";
import { absoluteName, type Local, type MethodDef } from "./model";
import { localPlace, operation, statement } from "./nodes";
import type { Expr, ExprOf, Statement, StatementOf } from "./typed";
import { INT, OBJECT, STRING } from "./types";

type Declaration = ExprOf<"declare">;

function declarationIn(node: Statement): Declaration | undefined {
  return node.kind === "expression" && node.expression.kind === "declare" ? node.expression : undefined;
}

function isSplit(value: Expr | undefined): value is ExprOf<"call"> {
  return value?.kind === "call" && value.method.owner.origin.library === true && absoluteName(value.method) === "Fn#split";
}

/** Call it when a block has been checked, since only then are all uses of its variables known. */
export function fuseSplitLoops(context: Context, statements: Statement[]): void {
  const splits = new Map<Local, Declaration>();
  for (const node of statements) {
    const declared = declarationIn(node);
    if (declared && isSplit(declared.value) && declared.local.uses === 1) splits.set(declared.local, declared);
    if (node.kind !== "block") continue;
    const item = context.foreaches.get(node.statements);
    if (item?.value?.kind !== "element") continue;
    const list = declarationIn(node.statements[0]);
    const source = list?.value?.kind === "local" ? splits.get(list.value.local) : list;
    if (source && isSplit(source.value)) fuse(context, node.statements, item, source, source === list);
  }
}

function fuse(context: Context, statements: Statement[], item: Declaration, source: Declaration, ownsSource: boolean): void {
  const split = source.value as ExprOf<"call">;
  const { at } = split;
  const method = split.method.owner.methods.get("split_lazily") as MethodDef;
  context.uses.calls.push({ method });
  source.type = source.local.type = OBJECT;
  source.value = { ...split, type: OBJECT, method };
  const parts = localPlace(source.local, at);
  item.value = operation("takePart", STRING, [parts], at);
  const loop = statements[statements.length - 1] as StatementOf<"loop">;
  const fused: Statement = { ...loop, condition: operation("hasPart", INT, [parts], at), step: undefined };
  statements.splice(0, statements.length, ...(ownsSource ? [statement(source)] : []), fused);
}
