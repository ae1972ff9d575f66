// Checks the exports of a JavaScript file of native methods against the declarations, without running it.
import { readFileSync } from "node:fs";
import type * as acorn from "acorn";
import { type ClassInfo, decodeUtf8, encodeUtf8, type MethodInfo } from "#runtime";
import { type Diagnostic, diagnosticAt, diagnosticWithoutSource } from "../syntax/diagnostic";
import { SourceFile } from "../syntax/source";
import { closestName } from "../syntax/suggest";
import { nativeFileOf } from "./native-file";

interface Export {
  name: string;
  /** Where its name is. */
  start: number;
  end: number;
  value?: acorn.AnyNode | null;
}

function parse(text: string): acorn.Program {
  // Loading it takes as long as compiling a small script.
  const { parse } = require("acorn") as typeof acorn;
  try {
    return parse(text, { ecmaVersion: "latest", allowReturnOutsideFunction: true });
  } catch (error) {
    if (!/^(?:import|export)\b/m.test(text)) throw error;
    return parse(text, { ecmaVersion: "latest", sourceType: "module" });
  }
}

function nameOf(key: acorn.AnyNode, isComputed = false): string | undefined {
  if (key.type === "Literal") return String(key.value);
  return key.type === "Identifier" && !isComputed ? key.name : undefined;
}

function isExportsObject(node: acorn.AnyNode): boolean {
  if (node.type !== "MemberExpression") return nameOf(node) === "exports";
  return nameOf(node.object) === "module" && nameOf(node.property, node.computed) === "exports";
}

/** The exports that one statement plainly makes. */
function exportsIn(statement: acorn.Statement | acorn.ModuleDeclaration): Export[] {
  const named = (key: acorn.AnyNode, value?: acorn.AnyNode | null, isComputed = false): Export[] => {
    const name = nameOf(key, isComputed);
    return name === undefined ? [] : [{ name, start: key.start, end: key.end, value }];
  };
  if (statement.type === "ExportNamedDeclaration") {
    const { declaration, specifiers } = statement;
    if (declaration?.type === "VariableDeclaration") return declaration.declarations.flatMap(({ id, init }) => named(id, init));
    return declaration ? named(declaration.id, declaration) : specifiers.flatMap(({ exported }) => named(exported));
  }
  if (statement.type !== "ExpressionStatement" || statement.expression.type !== "AssignmentExpression") return [];
  const { left, right } = statement.expression;
  if (left.type !== "MemberExpression") return [];
  if (isExportsObject(left.object)) return named(left.property, right, left.computed);
  if (!isExportsObject(left) || right.type !== "ObjectExpression") return [];
  return right.properties.flatMap((property) => (property.type === "Property" ? named(property.key, property.value, property.computed) : []));
}

/** Whether the file may also export what its statements do not plainly show. */
function hasHiddenExports(text: string, { body }: acorn.Program): boolean {
  const others = body.filter((statement) => exportsIn(statement).length === 0).map(({ start, end }) => text.slice(start, end));
  return others.some((code) => /\bexports\b|^export\s*\*/.test(code)) || /module\.exports\s*=\s*\{[^]*\.\.\./.test(text);
}

function faultOfFunction({ value }: Export, label: string, { parameters }: MethodInfo): string | undefined {
  if (!value || !("params" in value)) return undefined;
  if (value.async || value.generator) return `${label} is called synchronously, so it cannot be ${value.async ? "async" : "a generator"}`;
  const taken = value.params.filter(({ type }) => type !== "RestElement" && type !== "AssignmentPattern").length;
  if (taken <= parameters.length || parameters.at(-1)?.type === "object...") return undefined;
  return `this function takes ${taken} argument${taken === 1 ? "" : "s"}, but ${label} passes ${parameters.length}`;
}

/** The warnings for one class, each with the native method that it is about. */
function checkClass(info: ClassInfo): [MethodInfo | undefined, Diagnostic][] {
  const natives = info.methods?.filter(({ native }) => native) ?? [];
  const file = info.library || natives.length === 0 ? undefined : nativeFileOf(info);
  if (file === undefined) return [];
  const source = new SourceFile(info.file.replace(/\.spvm$/, file.slice(file.lastIndexOf("."))), readFileSync(file, "latin1"));
  const text = decodeUtf8(source.text);
  const at = ({ start, end }: { start: number; end: number }, message: string, notes?: string[]): Diagnostic =>
    diagnosticAt(source, { start: encodeUtf8(text.slice(0, start)).length, end: encodeUtf8(text.slice(0, end)).length }, message, notes);
  let program: acorn.Program;
  try {
    program = parse(text);
  } catch (error) {
    const { pos = 0, message } = error as SyntaxError & { pos?: number };
    return [[undefined, at({ start: pos, end: pos + 1 }, `this is not valid JavaScript: ${message.replace(/ \(\d+:\d+\)$/, "")}`)]];
  }
  const found = program.body.flatMap(exportsIn);
  const spare = found.filter(({ name }) => !natives.some((method) => method.name === name));
  return natives.flatMap((method): [MethodInfo, Diagnostic][] => {
    const label = `${info.name}#${method.name}`;
    const exported = found.findLast(({ name }) => name === method.name);
    const fault = exported && faultOfFunction(exported, label, method);
    if (exported) return fault ? [[method, at(exported, fault, method.static ? [] : ["note: the object is this, not an argument"])]] : [];
    const close = closestName(method.name, spare.map(({ name }) => name));
    const misspelt = spare.find(({ name }) => name === close);
    if (misspelt) return [[method, at(misspelt, `${info.name} has no native method "${close}"`, [`help: did you mean "${method.name}"?`])]];
    if (hasHiddenExports(text, program)) return [];
    return [[method, diagnosticWithoutSource(source.name, `nothing here implements the native method ${label}`)]];
  });
}

export function checkNativeExports(classes: ClassInfo[]): Diagnostic[] {
  return classes.flatMap(checkClass).map(([, diagnostic]) => ({ ...diagnostic, isWarning: true }));
}

/** Points at the export that was probably meant to be the method. */
export function explainMissingNative(info: ClassInfo, name: string): string | undefined {
  const [, warning] = checkClass(info).find(([method, { notes }]) => method?.name === name && notes[0]?.startsWith("help:")) ?? [];
  if (!warning) return undefined;
  const { file, line, column, message } = warning;
  return `${file}:${line}:${column} exports ${/".*"/.exec(message)?.[0]}; did you mean "${name}"?`;
}
