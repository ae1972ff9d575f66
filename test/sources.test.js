// Sources as people save them, and text that must stay text.
import { parse } from "acorn";
import { test } from "vitest";
import { folderWith, runScript, spvm } from "./support/spvm.js";

const SOURCE = `# café
my $text = <<'END_TEXT';
one 日本
\ttwo
END_TEXT
print $text . "a
b";

=pod

=cut

say " " . __LINE__;
`;
const OUTPUT = "one 日本\n\ttwo\na\nb 13\n";

const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");

test.concurrent.for([
  ["as it is", SOURCE],
  ["with a byte-order mark", `\ufeff${SOURCE}`],
  ["with CRLF", SOURCE.replaceAll("\n", "\r\n")],
  ["with CR", SOURCE.replaceAll("\n", "\r")],
  ["in UTF-16LE with CRLF", utf16(SOURCE.replaceAll("\n", "\r\n"))],
  ["in UTF-16BE", utf16(SOURCE).swap16()],
  ["without a final newline", SOURCE.trimEnd()],
  ["with tabs", SOURCE.replace("my $text = ", "my\t$text\t=\t")],
])("a source %s", async ([, source], { expect }) => {
  expect(await runScript(source)).toEqual({ status: 0, stdout: OUTPUT, stderr: "" });
});

test.concurrent("paths with spaces and accents", async ({ expect }) => {
  const cwd = folderWith({
    "mes données/1 été.spvm": '#lib "$FindBin::Bin/bibliothèque"\nuse Where;\nsay __FILE__;\nWhere->fail;',
    "mes données/bibliothèque/SPVM/Where.spvm": 'class Where { static method fail : void () { die "ici"; } }',
  });
  const { stdout, stderr } = await spvm(["mes données/1 été.spvm"], { cwd });
  expect(stdout).toBe("mes données/1 été.spvm\n");
  expect(stderr).toContain(`Where#fail at ${cwd}/mes données/bibliothèque/SPVM/Where.spvm line 1`);
});

test.concurrent.for([
  ["Latin-1", Buffer.from('say 1;\nsay "café";', "latin1"), /main\.spvm:2:9: error: the byte 0xE9 is not valid UTF-8.*save it as UTF-8/],
  ["UTF-16 without a mark", Buffer.from("say 1;", "utf16le"), /main\.spvm:1:2: error: .*UTF-16 without a byte-order mark/],
  ["UTF-32", Buffer.from("\xff\xfe\0\0s\0\0\0", "latin1"), /main\.spvm:1:1: error: .*UTF-32/],
  ["with typographic quotes", "say “a”;", /main\.spvm:1:5: error: the character "“" \(U\+201C\)/],
])("a source in %s is refused with the cause and the place", async ([, source, message], { expect }) => {
  expect(await runScript(source)).toEqual({ status: 255, stdout: "", stderr: expect.stringMatching(message) });
});

test.concurrent("carets line up under wide characters, marks and tabs", async ({ expect }) => {
  const lines = (await runScript('\tsay "日本語e\u0301" . $lost;')).stderr.split("\n");
  expect(lines[0]).toContain("main.spvm:1:16:");
  expect(lines[1]).toBe('    1 |     say "日本語e\u0301" . $lost;');
  expect(lines[2]).toBe(`      | ${" ".repeat(4 + 5 + 6 + 1 + 4)}^^^^^`);
});

const HOSTILE = "*/ `${process.exit(7)}` \\\" </script> \u2028\u2029 //# sourceMappingURL=x ');process.exit(7);//";

test.concurrent("no literal, comment or path can change the generated code", async ({ expect }) => {
  const name = `${HOSTILE.replaceAll("/", "|")}\n.spvm`;
  const source = `# ${HOSTILE}\nmy $text = <<'EOS';\n${HOSTILE}\nEOS\nprint $text;\nsay __FILE__;\ndie "stop";`;
  const cwd = folderWith({ [name]: source });
  const { status, stdout, stderr } = await spvm([name], { cwd });
  expect([status, stdout, stderr]).toEqual([255, `${HOSTILE}\n${name}\n`, `stop\n  eval::anon_class::0#main at ${name} line 7\n`]);
  expect(await spvm([name], { cwd, env: { NODE_OPTIONS: "--enable-source-maps" } })).toMatchObject({ status, stdout });

  const comments = [];
  const code = (await spvm(["--emit-js", name], { cwd })).stdout;
  parse(code, { ecmaVersion: 2022, onComment: comments });
  expect(comments).toEqual([]);
  expect(code).toMatch(/^[\n -~]*$/);
});

test.concurrent("classes may have the names of what generated code uses", async ({ expect }) => {
  const names = ["Str", "IntBox", "BigInt", "BigInt64Array", "NaN", "Infinity", "TRUE", "Link", "Object", "Function"];
  const classes = Object.fromEntries(names.map((name) => [name, `class ${name} : public { has type : public long; has refCount : public string; }`]));
  const each = names.map((name) => `use ${name}; { my $o = new ${name}; $o->{type} += 2; $o->{refCount} = "x" . (int)(object)1; print $o->{type} . $o->{refCount}; }`);
  const { stdout, stderr } = await runScript(`${each.join("\n")} my $runtime = 1e999; my $link = 1L; $link <<= 2; say " $runtime $link " . !!true;`, classes);
  expect(stdout + stderr).toBe(`${"2x1".repeat(names.length)} inf 4 1\n`);
});
