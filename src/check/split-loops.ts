// A loop over the result of Fn->split takes the parts one by one, if nothing else uses the array:
//
//   my $words = Fn->split(" ", $line);      becomes      my $words = Fn->split_lazily(" ", $line);
//   for my $word (@$words) { ... }                       while (my $word = Fn->next_part($words)) { ... }
import type { Context } from "./context";
import { absoluteName, type Local, type MethodDef } from "./model";
import { block, localPlace, statement } from "./nodes";
import type { Expr, ExprOf, Statement, StatementOf } from "./typed";
import { INT, OBJECT, STRING, UNDEF } from "./types";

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
  const [start, next] = ["split_lazily", "next_part"].map((name) => split.method.owner.methods.get(name) as MethodDef);
  context.uses.calls.push({ method: start }, { method: next });
  source.type = source.local.type = OBJECT;
  source.value = { ...split, type: OBJECT, method: start };
  item.value = { kind: "call", type: STRING, method: next, args: [localPlace(source.local, at)], at };
  const isOver: Expr = { kind: "compare", type: INT, operator: "==", left: item, right: { kind: "zero", type: UNDEF, at }, at };
  const { body, at: loopAt } = statements[statements.length - 1] as StatementOf<"loop">;
  body.statements[0] = { kind: "if", branches: [{ condition: isOver, body: block([{ kind: "jump", keyword: "last", at }], at) }], at };
  statements.splice(0, statements.length, ...(ownsSource ? [statement(source)] : []), { kind: "loop", body, at: loopAt });
}
