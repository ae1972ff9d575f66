import { isUtf8 } from "node:buffer";
import fc from "fast-check";
import { expect, test } from "vitest";
import { textFromJs, textToJs } from "../runtime/boundary/text.ts";

const OPTIONS = { seed: 8, numRuns: 3000 };

// The bytes at which the rules of UTF-8 change.
const edgeByte = fc.constantFrom(0, 0x7f, 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xb2, 0xbd, 0xbf, 0xc0, 0xc1, 0xc2, 0xdf, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5, 0xff);
const unicode = fc.string({ unit: "binary" });

test("any bytes come back unchanged, and only invalid ones are escaped", () => {
  fc.assert(fc.property(fc.array(edgeByte, { maxLength: 8 }), (numbers) => {
    const bytes = Buffer.from(numbers);
    const string = textToJs(bytes.toString("latin1"));
    expect(textFromJs(string)).toBe(bytes.toString("latin1"));
    expect(string.isWellFormed()).toBe(isUtf8(bytes));
  }), OPTIONS);
});

test("text around an invalid byte is still UTF-8", () => {
  fc.assert(fc.property(unicode, unicode, (before, after) => {
    const text = Buffer.concat([Buffer.from(before), Buffer.of(0xff), Buffer.from(after)]).toString("latin1");
    expect([textToJs(text), textFromJs(`${before}\udcff${after}`)]).toEqual([`${before}\udcff${after}`, text]);
  }), OPTIONS);
});

test("another lone surrogate becomes U+FFFD", () => {
  expect(textFromJs("\udcff \ud800")).toBe("\xff \xef\xbf\xbd");
});
