// Help for syntax that is not SPVM's but looks as if it were: what older versions had, and what Perl has.
import type { Parser } from "./parser";

const REMOVED_KEYWORDS: Record<string, string> = {
  has_impl: "write OPERAND can METHOD",
  ref: "write type_name",
  refcnt: "nothing replaces it: reference counts cannot be read",
  class_id: "write basic_type_id",
  error: "write eval_error_id, which gives a basic type ID",
  error_code: "read eval_error_id, which die CLASS MESSAGE or die ID, MESSAGE sets",
  set_error_code: "write die CLASS MESSAGE or die ID, MESSAGE",
  __CLASS__: "write __PACKAGE__",
  remui: "write mod_uint",
  remul: "write mod_ulong",
  divui: "write div_uint",
  divul: "write div_ulong",
};

const PERL_WORDS: Record<string, string> = {
  sub: "declare a method as: static method name : int ($x : int) { ... }; an anon method is: method : void () { ... }",
  package: "declare a class as: class Name { ... }",
  foreach: "write: for my $item (@$array) { ... }",
  until: "write: while (!CONDITION) { ... }",
  do: "there is no do block; write: while (1) { ... unless (CONDITION) { last; } }",
  and: "write &&",
  or: "write ||",
  not: "write !",
  x: "repeat a string with Fn->repeat",
  qw: 'write an array: ["a", "b"]',
  defined: "an object is true when it is defined, so test it directly, or compare it with undef",
  local: "declare a variable with my, or a class variable with our",
  push: "arrays have no push; use a List, or set_length",
  printf: "write: print Fn->sprintf(FORMAT, ...);",
  sprintf: "write Fn->sprintf(FORMAT, ...)",
  join: "write Fn->join(SEPARATOR, STRINGS)",
  split: "write Fn->split(SEPARATOR, STRING)",
  substr: "write Fn->substr(STRING, OFFSET, LENGTH)",
  keys: "write $hash->keys",
  shift: "parameters are declared in the method's signature: ($x : int)",
  bless: "make an object with: new Class",
  continue: "write next",
  null: "write undef",
};

const MODIFIERS = new Set(["if", "unless", "while", "for"]);

export function helpForWord(word: string): string | undefined {
  if (Object.hasOwn(REMOVED_KEYWORDS, word)) return `"${word}" is no longer a keyword of SPVM; ${REMOVED_KEYWORDS[word]}`;
  return Object.hasOwn(PERL_WORDS, word) ? PERL_WORDS[word] : undefined;
}

/** What to write instead, if the coming tokens are a known slip. */
export function helpForSlip(parser: Parser): string | undefined {
  const { kind, text, start } = parser.peek();
  const before = parser.source.text.slice(Math.max(start - 40, 0), start);
  if (kind === "name") {
    if (MODIFIERS.has(text) && !/\n\s*$/.test(before)) {
      return text === "if" && /\belse\s+$/.test(before) ? "write elsif" : `there are no statement modifiers; write: ${text} (...) { ... }`;
    }
    return helpForWord(text);
  }
  if (kind !== "symbol") return undefined;
  if (/\b(?:my|our)\s*$/.test(before)) {
    if (text === "@") return "an array is held in a $ variable: my $items = [1, 2, 3];";
    if (text === "%") return "a hash is held in a $ variable: my $table = Hash->new;";
    if (text === "(") return "declare one variable with each my";
  }
  if (text === "[" && /\$\w+$/.test(before)) return "index an array with an arrow: $array->[0]";
  if (text === "{" && /\$\w+$/.test(before)) return "use an arrow: $object->{field}";
  if (text === "~" && before.endsWith("=")) return "there is no =~ operator; use the Regex class";
  if (text === "*" && before.endsWith("*")) return "there is no ** operator; use Math->pow or Fn->powi";
  if (text === "." && /\.\s*$/.test(before)) return "there is no .. operator; use a for loop, or Fn->range";
  return undefined;
}
