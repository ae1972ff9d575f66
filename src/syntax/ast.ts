// The syntax tree. Every node carries its byte offsets in the source.
import type { NumericName } from "#runtime";
import type { SourceFile, Span } from "./source";

export interface Name extends Span {
  text: string;
}

export type TypeNode = NamedTypeNode | (Span & { kind: "union"; members: TypeNode[] });

export interface NamedTypeNode extends Span {
  kind: "named";
  name: Name;
  dimension: number;
  ref?: boolean;
  varargs?: boolean;
  mutable?: boolean;
  of?: TypeNode;
}

export type BinaryOperator =
  | "+" | "-" | "*" | "/" | "%" | "div_uint" | "div_ulong" | "mod_uint" | "mod_ulong"
  | "&" | "|" | "^" | "<<" | ">>" | ">>>" | "." | "&&" | "||" | "//"
  | "==" | "!=" | "<" | "<=" | ">" | ">=" | "<=>" | "eq" | "ne" | "lt" | "le" | "gt" | "ge" | "cmp";

/** Operators that are words and take one operand. */
export const WORD_OPERATORS = [
  "length", "capacity", "copy", "dump", "address", "type_name", "compile_type_name", "new_string_len",
  "is_read_only", "is_fixed_length", "is_options", "isweak", "exists",
] as const;

export type UnaryOperator = "+" | "-" | "~" | "!" | "@" | "\\" | "$" | (typeof WORD_OPERATORS)[number];
export type TypeTest = "isa" | "is_type" | "isa_error" | "is_error" | "is_compile_type";
export type Keyword = "undef" | "true" | "false" | "eval_error_id" | "args_width" | "__PACKAGE__" | "__FILE__" | "__LINE__" | "$@";

export type Expr = Span & (
  | { kind: "number"; type: NumericName; value: number | bigint }
  | { kind: "string"; text: string }
  | { kind: "keyword"; keyword: Keyword }
  | { kind: "variable"; name: string }
  | { kind: "my"; name: Name; type?: TypeNode }
  | { kind: "unary"; operator: UnaryOperator; operand: Expr }
  | { kind: "binary"; operator: BinaryOperator; operatorSpan: Span; left: Expr; right: Expr }
  | { kind: "conditional"; condition: Expr; whenTrue: Expr; whenFalse: Expr }
  | { kind: "assign"; operator?: BinaryOperator; target: Expr; value: Expr }
  | { kind: "increment"; operator: "+" | "-"; prefix: boolean; target: Expr }
  | { kind: "cast"; type: TypeNode; operand: Expr }
  | { kind: "typeTest"; test: TypeTest; operand: Expr; type: TypeNode }
  | { kind: "basicTypeId"; type: TypeNode }
  | { kind: "can"; operand: Expr; method: Name }
  | { kind: "caller"; level?: Expr }
  | { kind: "new"; type: NamedTypeNode }
  | { kind: "newArray"; elementType: NamedTypeNode; length: Expr }
  | { kind: "array"; items: Expr[] }
  | { kind: "options"; items: Expr[] }
  | { kind: "anonMethod"; captures: Capture[]; method: MethodDecl }
  | { kind: "classCall"; className?: Name; method: Name; args: Expr[] }
  | { kind: "instanceCall"; invocant: Expr; method: Name; args: Expr[] }
  | { kind: "element"; array: Expr; index: Expr }
  | { kind: "field"; object: Expr; name: Name }
  | { kind: "hashValue"; hash: Expr; key: Expr }
  | { kind: "sequence"; steps: Statement[]; value: Expr }
);

export type ExprOf<K extends Expr["kind"]> = Extract<Expr, { kind: K }>;

/** Statements that are a word and its operands. */
export type Command =
  | "print" | "say" | "warn" | "diag" | "warn_level" | "diag_level" | "weaken" | "unweaken" | "delete" | "make_read_only"
  | "make_fixed_length" | "enable_options" | "disable_options" | "set_length" | "set_capacity" | "break_point";

export interface Block extends Span {
  kind: "block";
  statements: Statement[];
}

export interface Branch {
  condition: Expr;
  negated: boolean;
  body: Block;
}

export type Statement = Block | (Span & (
  | { kind: "expression"; expression: Expr }
  | { kind: "if"; branches: Branch[]; otherwise?: Block }
  | { kind: "ifRequire"; className: Name; found: Block; otherwise?: Block }
  | { kind: "loop"; init?: Expr; condition?: Expr; step?: Expr; body: Block }
  | { kind: "foreach"; variable: ExprOf<"my">; list: Expr; body: Block }
  | { kind: "switch"; subject: Expr; cases: { value?: Expr; body?: Block }[] }
  | { kind: "eval"; body: Block }
  | { kind: "jump"; keyword: "next" | "last" | "break" }
  | { kind: "return"; value?: Expr }
  | { kind: "die"; errorClass?: NamedTypeNode; errorId?: Expr; message?: Expr }
  | { kind: "command"; command: Command; operands: Expr[]; toStderr?: boolean }
  | { kind: "copyFields"; to: Expr; from: Expr; type: TypeNode }
));

export type StatementOf<K extends Statement["kind"]> = Extract<Statement, { kind: K }>;

export interface Parameter {
  name: Name;
  type: TypeNode;
  defaultValue?: Expr;
}

export interface Capture {
  /** Without `$`. */
  name: Name;
  /** Written as `$name`, so the method also has it as a local variable. */
  isVariable: boolean;
  attributes: Name[];
  type: TypeNode;
  value?: Expr;
}

/** A method's body, or a function that parses it when it is first needed. */
export type Body = Block | (() => Block);

export interface MethodDecl {
  name: Name;
  attributes: Name[];
  returnType: TypeNode;
  parameters: Parameter[];
  body?: Body;
}

/** A field (`has`) or a class variable (`our`). */
export interface VariableDecl {
  name: Name;
  attributes: Name[];
  type: TypeNode;
  getter?: Block;
  setter?: Span & { returnType?: TypeNode; parameter?: Parameter; body?: Block };
}

export interface EnumDecl {
  attributes: Name[];
  items: { name: Name; value?: Expr }[];
}

export interface ClassDecl {
  source: SourceFile;
  /** The word `class`, or the start of a script of bare statements. */
  keyword: Span;
  isBareScript: boolean;
  name?: Name;
  parent?: Name;
  attributes: Name[];
  /** Every class named by `use`, `require`, `extends`, `interface`, `allow` or `version_from`, in order. */
  uses: { name: Name; optional: boolean }[];
  aliases: { target: Name; alias: Name }[];
  allows: Name[];
  interfaces: Name[];
  versions: Name[];
  versionFroms: Name[];
  enums: EnumDecl[];
  classVars: VariableDecl[];
  fields: VariableDecl[];
  methods: MethodDecl[];
  initBlocks: Block[];
  endBlocks: Block[];
  /** The operands of `#lib` directives, as byte text. */
  libDirectories: string[];
}
