// A source file: one class, or the bare statements of a script.
import type { Block, Body, ClassDecl, EnumDecl, MethodDecl, Name, Parameter, VariableDecl } from "./ast";
import { type Diagnostic, diagnosticAt, renderDiagnostic, SyntaxFault } from "./diagnostic";
import { parseExpression } from "./parse-expressions";
import { parseBlock, parseStatements } from "./parse-statements";
import { parseType } from "./parse-types";
import { GiveUp, Parser } from "./parser";
import type { SourceFile, Span } from "./source";

export const ATTRIBUTES = new Set([
  "public", "protected", "private", "static", "native", "precompile", "required", "ro", "wo", "rw", "cache", "virtual",
  "interface_t", "mulnum_t", "pointer",
]);

export interface ParseResult {
  decl: ClassDecl;
  diagnostics: Diagnostic[];
}

export function emptyClassDecl(source: SourceFile, keyword: Span): ClassDecl {
  return {
    source, keyword, isBareScript: false, attributes: [], uses: [], aliases: [], allows: [], interfaces: [], versions: [], versionFroms: [],
    enums: [], classVars: [], fields: [], methods: [], initBlocks: [], endBlocks: [], libDirectories: [],
  };
}

/** With `deferBodies`, for the standard library, a method's body is parsed only when it is needed. */
export function parseSource(source: SourceFile, deferBodies = false): ParseResult {
  const parser = new Parser(source);
  const decl = { ...emptyClassDecl(source, { start: 0, end: 0 }), uses: parser.uses, libDirectories: parser.lexer.libDirectories };
  if (source.encodingFault) {
    const { offset, message } = source.encodingFault;
    return { decl, diagnostics: [diagnosticAt(source, { start: offset, end: offset + 1 }, message)] };
  }
  try {
    if (parser.at("class")) parseClass(parser, decl, deferBodies);
    else parseBareScript(parser, decl);
    if (parser.peek().kind !== "end" && parser.diagnostics.length === 0) {
      throw decl.isBareScript ? new SyntaxFault(parser.peek(), "this } closes nothing") : parser.unexpected("the end of the file after the class");
    }
  } catch (fault) {
    if (fault instanceof SyntaxFault) parser.report(fault);
    else if (!(fault instanceof GiveUp)) throw fault;
  }
  return { decl, diagnostics: parser.diagnostics };
}

function parseBareScript(parser: Parser, decl: ClassDecl): void {
  decl.isBareScript = true;
  const { start, end } = parser.peek();
  const word = (text: string): Name => ({ text, start, end });
  const body: Block = { kind: "block", statements: parseStatements(parser), start, end: parser.lastEnd };
  const returnType = { kind: "named", name: word("void"), dimension: 0, start, end } as const;
  decl.keyword = { start, end };
  decl.methods.push({ name: word("main"), attributes: [word("static")], returnType, parameters: [], body });
}

function parseUsedName(parser: Parser): Name {
  const name = parser.name("a class name");
  parser.uses.push({ name, optional: false });
  return name;
}

function parseClass(parser: Parser, decl: ClassDecl, deferBodies: boolean): void {
  decl.keyword = parser.next();
  if (parser.peek().kind === "name" && !parser.at("extends")) decl.name = parser.next();
  if (parser.accept("extends")) decl.parent = parseUsedName(parser);
  if (parser.accept(":")) decl.attributes = parseAttributes(parser);
  if (parser.accept(";")) return;
  const open = parser.expect("{", "to start the class");
  parser.repeat(() => {
    if (parser.peek().kind === "end") throw new SyntaxFault(open, "this { is never closed", undefined, true);
    if (parser.accept("}")) return false;
    parseMember(parser, decl, deferBodies);
    return true;
  });
}

export function parseAttributes(parser: Parser): Name[] {
  const attributes: Name[] = [];
  while (parser.peek().kind === "name" && ATTRIBUTES.has(parser.peek().text)) attributes.push(parser.next());
  return attributes;
}

function parseMember(parser: Parser, decl: ClassDecl, deferBodies: boolean): void {
  const attributes = parseAttributes(parser);
  if (parser.at("method")) decl.methods.push(parseMethod(parser, attributes, deferBodies));
  else if (parser.accept("enum")) decl.enums.push(parseEnum(parser, attributes));
  else if (attributes.length > 0) throw parser.unexpected('"method" or "enum"');
  else if (parser.accept("INIT")) decl.initBlocks.push(parseBlock(parser));
  else if (parser.accept("END")) decl.endBlocks.push(parseBlock(parser));
  else {
    parseDeclaration(parser, decl);
    parser.expectSemicolon();
  }
}

function parseDeclaration(parser: Parser, decl: ClassDecl): void {
  if (parser.accept("has")) decl.fields.push(parseVariableDecl(parser, parser.name("a field name")));
  else if (parser.accept("our")) decl.classVars.push(parseVariableDecl(parser, parser.variable()));
  else if (parser.accept("allow")) decl.allows.push(parseUsedName(parser));
  else if (parser.accept("interface")) decl.interfaces.push(parseUsedName(parser));
  else if (parser.accept("version_from")) decl.versionFroms.push(parseUsedName(parser));
  else if (parser.accept("use")) {
    const target = parseUsedName(parser);
    if (parser.accept("as")) decl.aliases.push({ target, alias: parser.name("an alias") });
  } else if (parser.accept("alias")) {
    const target = parser.name("a class name");
    parser.expect("as");
    decl.aliases.push({ target, alias: parser.name("an alias") });
  } else if (parser.accept("version")) {
    if (parser.peek().kind !== "string") throw parser.unexpected('a version string such as "1.001"');
    decl.versions.push(parser.next());
  } else {
    throw parser.unexpected("a member of the class, such as has, our, method or use");
  }
}

function parseEnum(parser: Parser, attributes: Name[]): EnumDecl {
  parser.expect("{");
  const items = parser.list("}", () => ({ name: parser.name("a name"), value: parser.accept("=") ? parseExpression(parser) : undefined }));
  return { attributes, items };
}

function parseVariableDecl(parser: Parser, name: Name): VariableDecl {
  parser.expect(":", "and a type");
  const decl: VariableDecl = { name, attributes: parseAttributes(parser), type: parseType(parser) };
  if (parser.accept("get")) decl.getter = parseBlock(parser);
  if (!parser.at("set")) return decl;
  const { start, end } = parser.next();
  const returnType = parser.accept(":") ? parseType(parser) : undefined;
  const parameter = parser.accept("(") ? parseParameter(parser) : undefined;
  if (parameter) parser.expect(")");
  decl.setter = { returnType, parameter, body: returnType && !parameter ? undefined : parseBlock(parser), start, end };
  return decl;
}

function parseParameter(parser: Parser): Parameter {
  const name = parser.variable();
  if (parser.at("=")) {
    throw new SyntaxFault(parser.peek(), "the type comes before the default value", `older SPVM had the other order; write ${name.text} : TYPE = VALUE`);
  }
  parser.expect(":", "and the parameter's type");
  return { name, type: parseType(parser), defaultValue: parser.accept("=") ? parseExpression(parser) : undefined };
}

export function parseMethod(parser: Parser, attributes: Name[], deferBody = false): MethodDecl {
  const keyword = parser.expect("method");
  const name = parser.at(":") ? { ...keyword, text: "" } : parser.name("a method name");
  parser.expect(":", "and the return type");
  const returnType = parseType(parser);
  parser.expect("(", "to start the parameters");
  const parameters = parser.list(")", () => parseParameter(parser));
  const body = parser.accept(";") ? undefined : (deferBody && skipBody(parser)) || parseBlock(parser);
  return { name, attributes, returnType, parameters, body };
}

/** In the library a body of several lines ends at the first brace that is indented like the method. */
function skipBody(parser: Parser): Body | undefined {
  const { source } = parser;
  const { start } = parser.peek();
  if (!source.text.startsWith("{\n", start)) return undefined;
  parser.skipTo(source.text.indexOf("\n  }\n", start) + "\n  }".length);
  return (): Block => {
    const bodyParser = new Parser(source, start);
    const block = parseBlock(bodyParser);
    if (bodyParser.diagnostics.length > 0) throw new Error(renderDiagnostic(bodyParser.diagnostics[0]));
    return block;
  };
}
