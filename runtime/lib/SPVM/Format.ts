import {
  addressText, type Box, type BoxClass, boxToText, ByteBox, DoubleBox, fail, FloatBox, formatExponential, formatFixed, formatGeneral, formatInt,
  IntBox, isBox, LongBox, type Numeric, type ObjectArray, type SpvmObject, Str,
} from "#runtime";
import { quoted, textOf } from "../support/checks";
import { encodeCodePoint } from "../support/utf8";

/** One `%...` of a format, with the plain text before it. */
interface Directive {
  before: string;
  source: string;
  /** With its `l`, if it has one. */
  conversion: string;
  leftAligned: boolean;
  zeroPadded: boolean;
  /** What stands before a number that is not negative. */
  plus: string;
  width: number;
  /** -1 when there is none. */
  precision: number;
}

interface Template {
  directives: Directive[];
  tail: string;
}

const DIRECTIVE = /%(?:%|([-+0 ]*)(\d*)(?:\.(\d*))?(l?[duxXo]|[fegcsp])|[-+ \d.]*l?[^]?)/g;

/** Programs use a few formats many times. The limits stop formats made from data from filling the memory. */
const templates = new Map<string, Template>();
const MOST_TEMPLATES = 500;
const LONGEST_KEPT_FORMAT = 1000;

function parseFormat(format: string): Template {
  const directives: Directive[] = [];
  let before = "";
  let end = 0;
  for (const match of format.matchAll(DIRECTIVE)) {
    const [source, flags, width, precision, conversion] = match;
    before += format.slice(end, match.index);
    end = match.index + source.length;
    if (source === "%%") {
      before += "%";
      continue;
    }
    if (conversion === undefined) fail(`${quoted(source)} is not a valid conversion, in the format ${quoted(format)}`);
    directives.push({
      before,
      source,
      conversion,
      leftAligned: flags.includes("-"),
      zeroPadded: flags.includes("0"),
      plus: ["+", " "].find((flag) => flags.includes(flag)) ?? "",
      width: Number(width),
      precision: precision === undefined ? -1 : Number(precision),
    });
    before = "";
  }
  const template = { directives, tail: before + format.slice(end) };
  if (templates.size >= MOST_TEMPLATES) templates.clear();
  if (format.length <= LONGEST_KEPT_FORMAT) templates.set(format, template);
  return template;
}

function pad({ width, leftAligned }: Directive, sign: string, body: string, withZeros: boolean): string {
  const missing = width - sign.length - body.length;
  if (missing <= 0) return sign + body;
  if (leftAligned) return sign + body + " ".repeat(missing);
  return withZeros ? sign + "0".repeat(missing) + body : " ".repeat(missing) + sign + body;
}

function wrongType(directive: Directive, expected: string, value: SpvmObject | null): never {
  return fail(`${directive.source} needs ${expected}, but its argument is ${value?.type.name ?? "undef"}`);
}

function isBoxOf<T extends Numeric>(value: SpvmObject | null, Class: BoxClass<T>): value is Box<T> {
  return value !== null && value.type === Class.prototype.type;
}

function intOf(directive: Directive, value: SpvmObject | null): number {
  if (isBoxOf(value, IntBox)) return value.$value;
  return value === null ? 0 : wrongType(directive, "an Int", value);
}

function longOf(directive: Directive, value: SpvmObject | null): bigint {
  if (isBoxOf(value, LongBox)) return value.$value;
  return value === null ? 0n : wrongType(directive, "a Long", value);
}

function padInteger(directive: Directive, sign: string, digits: string): string {
  const { precision } = directive;
  if (precision < 0) return pad(directive, sign, digits, directive.zeroPadded);
  return pad(directive, sign, (digits === "0" ? "" : digits).padStart(precision, "0"), false);
}

function formatSigned(directive: Directive, text: string): string {
  return text[0] === "-" ? padInteger(directive, "-", text.slice(1)) : padInteger(directive, directive.plus, text);
}

function formatUnsigned(directive: Directive, value: Numeric): string {
  const letter = directive.conversion.at(-1);
  const digits = letter === "u" ? String(value) : value.toString(letter === "o" ? 8 : 16);
  return padInteger(directive, "", letter === "X" ? digits.toUpperCase() : digits);
}

function formatFloating(directive: Directive, value: SpvmObject | null, format: (value: number, precision: number) => string): string {
  if (!isBoxOf(value, DoubleBox) && !isBoxOf(value, FloatBox)) return wrongType(directive, "a Double or a Float", value);
  const text = format(value.$value, directive.precision < 0 ? 6 : directive.precision);
  const withZeros = directive.zeroPadded && Number.isFinite(value.$value);
  return text[0] === "-" ? pad(directive, "-", text.slice(1), withZeros) : pad(directive, directive.plus, text, withZeros);
}

function stringText(directive: Directive, value: SpvmObject | null): string {
  let text = "";
  if (value instanceof Str) text = value.toText();
  else if (value !== null) text = isBox(value) ? boxToText(value) : wrongType(directive, "a string or a number", value);
  return directive.precision < 0 ? text : text.slice(0, directive.precision);
}

function characterText(directive: Directive, value: SpvmObject | null): string {
  if (!isBoxOf(value, IntBox) && !isBoxOf(value, ByteBox)) return wrongType(directive, "an Int or a Byte", value);
  return encodeCodePoint(value.$value) ?? "?";
}

function formatValue(directive: Directive, value: SpvmObject | null): string {
  switch (directive.conversion) {
    case "d": return formatSigned(directive, formatInt(intOf(directive, value)));
    case "s": return pad(directive, "", stringText(directive, value), directive.zeroPadded);
    case "f": return formatFloating(directive, value, formatFixed);
    case "g": return formatFloating(directive, value, formatGeneral);
    case "e": return formatFloating(directive, value, formatExponential);
    case "ld": return formatSigned(directive, String(longOf(directive, value)));
    case "u": case "x": case "X": case "o": return formatUnsigned(directive, intOf(directive, value) >>> 0);
    case "c": return pad(directive, "", characterText(directive, value), directive.zeroPadded);
    case "p": return pad(directive, "", addressText(value), false);
    default: return formatUnsigned(directive, BigInt.asUintN(64, longOf(directive, value)));
  }
}

export function sprintf(format: Str | null, args: ObjectArray | null): Str {
  const source = textOf(format, "$format");
  const { directives, tail } = templates.get(source) ?? parseFormat(source);
  const given = args === null ? 0 : args.length;
  if (given < directives.length) fail(`too few arguments for the format ${quoted(source)}: it needs ${directives.length}, but got ${given}`);
  let text = "";
  for (let i = 0; i < directives.length; i++) text += directives[i].before + formatValue(directives[i], (args as ObjectArray).data[i]);
  return new Str(text + tail);
}
