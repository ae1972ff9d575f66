// Generates docs/library/ from the standard library's sources: `npm run docs`.
//
// The `#` lines directly above a class, or above a member indented by two spaces, are its documentation.
// Private members, fields without accessors, and names that start with an underscore, are left out.
// A per-type family is shown once.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { expandFamily } from "./expand-family.mjs";

const root = fileURLToPath(new URL("..", import.meta.url));
export const LIBRARY = path.join(root, "runtime/lib/SPVM");
export const PAGES = path.join(root, "docs/library");

const MEMBER = /^ {2}(?:\w+ )*?(method|has|our|enum)\b/;
const PLACEHOLDER = /__(type|Type|TYPE|wide|size|initial|suffix)__/g;

/** The lines of a source without its family markers. Each knows the types that it is repeated for, or limited to. */
function annotatedLines(source) {
  const lines = [];
  let each;
  for (const line of source.split("\n")) {
    const [, text, only] = /^(.*?)(?: *#only (.*))?$/s.exec(line);
    const opening = /^ *#each (.*)/.exec(line);
    if (opening || line.trim() === "#end") each = opening?.[1].split(" ");
    else lines.push({ text: text.replace(PLACEHOLDER, "{$1}"), each, only: only?.split(" ") });
  }
  return lines;
}

function commentAbove(lines, index) {
  let start = index;
  while (start > 0 && /^ *#/.test(lines[start - 1].text)) start--;
  const limit = String(lines[index].only);
  return lines.slice(start, index).map(({ text, only }) => {
    const sentence = text.replace(/^ *# ?/, "");
    return only && String(only) !== limit ? `For ${only.join(", ")}: ${sentence}` : sentence;
  }).join("\n").trim();
}

/** The text from a line up to the first match of `end` outside character literals, on one line. */
function textUntil(lines, index, end) {
  let text = "";
  for (let i = index; i < lines.length; i++) {
    text += ` ${lines[i].text.replace(/(^| )#.*/, "")}`;
    const found = text.replace(/'(?:\\.|[^'])'/g, (literal) => "_".repeat(literal.length)).search(end);
    if (found >= 0) return text.slice(0, found).replace(/\s+/g, " ").replace("( ", "(").replace(" )", ")").trim();
  }
  throw new Error(`this declaration does not end: ${lines[index].text}`);
}

function signatureAt(lines, index, kind) {
  // The braces of a placeholder do not open a body.
  if (kind === "method") return textUntil(lines, index, /;|\{(?!\w+\})/).replace(/\b(native|precompile) (?=.*\bmethod\b)/g, "");
  if (kind === "enum") return `${textUntil(lines, index, /(?<!\{\w+)\}/).replace(/,$/, "")} }`;
  return textUntil(lines, index, /;|(?<=:.*) [gs]et\b/).replace("virtual ", "");
}

function isShown(kind, signature, comment, isMulnum) {
  if (/^(\w+ )*private |^(\w+ )*(method|has) _|^our \$_/.test(signature)) return false;
  if (kind === "has" || kind === "our") return isMulnum || /:.*\b(ro|rw|wo|public) /.test(signature);
  return comment !== "" || !signature.startsWith("protected ");
}

function membersOf(lines, family, isMulnum) {
  return lines.flatMap(({ text, each, only }, index) => {
    const kind = MEMBER.exec(text)?.[1];
    if (kind === undefined) return [];
    const signature = signatureAt(lines, index, kind);
    const comment = commentAbove(lines, index);
    return isShown(kind, signature, comment, isMulnum) ? [{ signature, comment, types: only ?? (family ? undefined : each) }] : [];
  });
}

function readClass(file, source) {
  const lines = annotatedLines(source);
  const start = lines.findIndex(({ text }) => text.startsWith("class "));
  if (start < 0) throw new Error(`${file} has no line that starts with "class"`);
  const header = textUntil(lines, start, /;|\{(?!\w+\})/);
  const names = expandFamily(file, source).map(([name]) => name.slice(0, -".spvm".length).replaceAll(path.sep, "::"));
  return {
    names,
    page: `${names[0].replaceAll("::", "-")}.md`,
    header,
    interfaces: lines.flatMap(({ text }) => /^ {2}interface ([\w:]+);/.exec(text)?.[1] ?? []),
    comment: commentAbove(lines, start),
    family: lines[start].each,
    members: membersOf(lines, lines[start].each, header.includes("mulnum_t")),
  };
}

/** Puts `$name` in code style, since Markdown readers take dollar signs for mathematics. */
function prose(comment) {
  return comment.replace(/`[^`]*`|\$[\w@]+/g, (word) => (word.startsWith("`") ? word : `\`${word}\``));
}

function renderMember({ signature, comment, types }) {
  const limit = types ? ` (${types.join(", ")})` : "";
  return `- \`${signature}\`${limit}${comment ? `\\\n  ${prose(comment).replaceAll("\n", "\n  ")}` : ""}`;
}

function renderClass({ names, header, interfaces, comment, family, members }) {
  const paragraphs = [
    `# ${names.join(", ")}`,
    prose(comment),
    `\`${header}\`${interfaces.length > 0 ? `, with the interfaces ${interfaces.join(", ")}` : ""}`,
    family && `One class for each of ${family.join(", ")}. The [index](README.md) explains the words in braces.`,
    members.map(renderMember).join("\n"),
  ];
  return `${paragraphs.filter(Boolean).join("\n\n")}\n`;
}

const INTRODUCTION = `# Library reference

\`npm run docs\` generates these pages from the sources in \`runtime/lib/SPVM\`. [Differences](../differences.md) lists where the classes
depart from the reference implementation.

A class or method that exists for several types is shown once. \`{type}\` stands for each of those types (\`byte\`), \`{Type}\` for it with a
capital (\`Byte\`), \`{TYPE}\` for it in capitals, \`{initial}\` for its first letter and \`{size}\` for its size in bytes. \`{wide}\` is the type
itself, but \`int\` for \`byte\` and \`short\`. \`{suffix}\` is \`f\` for \`float\`, and otherwise nothing.

| Class | Purpose |
|---|---|
`;

function renderIndex(classes) {
  const rows = classes.map(({ names, page, comment }) => {
    const purpose = prose(/^.*?\.(?=\s|$)/s.exec(comment)?.[0] ?? comment).replaceAll("\n", " ").replaceAll("|", "\\|");
    return `| [${names.join(", ")}](${page}) | ${purpose} |\n`;
  });
  return INTRODUCTION + rows.join("");
}

/** The text of each page, by file name. */
export function libraryReference(library = LIBRARY) {
  const classes = fs.readdirSync(library, { recursive: true })
    .filter((file) => file.endsWith(".spvm"))
    .map((file) => readClass(file, fs.readFileSync(path.join(library, file), "utf8")))
    .sort((a, b) => (a.names[0] < b.names[0] ? -1 : 1));
  return new Map([["README.md", renderIndex(classes)], ...classes.map((type) => [type.page, renderClass(type)])]);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const pages = libraryReference();
  fs.rmSync(PAGES, { recursive: true, force: true });
  fs.mkdirSync(PAGES, { recursive: true });
  for (const [name, text] of pages) fs.writeFileSync(path.join(PAGES, name), text);
}
