import {
  type Box, type BoxClass, BYTE_ARRAY, ByteBox, bytesToText, DOUBLE_ARRAY, DoubleBox, fail, FLOAT_ARRAY, FloatBox, type Instance, INT_ARRAY,
  IntBox, LONG_ARRAY, LongBox, newNumberArray, type NumberArray, type Numeric, OBJECT_ARRAY, type ObjectArray, objectArrayOf, SHORT_ARRAY,
  ShortBox, type SpvmObject, Str, type Type,
} from "#runtime";
import { defined, quoted, textOf } from "../support/checks";

interface NumberFormat {
  boxClass: BoxClass<Numeric>;
  arrayType: Type;
  size: number;
  /** Index 0 is the number whose bytes are at the start of `cellBytes`. */
  cell: { [index: number]: Numeric };
}

interface Field {
  source: string;
  letter: string;
  bigEndian: boolean;
  /** Undefined when the template gives none. */
  count: number | "*" | undefined;
}

const cellBytes = new Uint8Array(8);

function numberFormat(boxClass: BoxClass | BoxClass<bigint>, arrayType: Type, cell: NumberArray["store"]): NumberFormat {
  return { boxClass: boxClass as BoxClass<Numeric>, arrayType, size: cell.BYTES_PER_ELEMENT, cell };
}

const NUMBER_FORMATS: Record<string, NumberFormat | undefined> = {
  c: numberFormat(ByteBox, BYTE_ARRAY, new Int8Array(cellBytes.buffer)),
  s: numberFormat(ShortBox, SHORT_ARRAY, new Int16Array(cellBytes.buffer)),
  l: numberFormat(IntBox, INT_ARRAY, new Int32Array(cellBytes.buffer)),
  q: numberFormat(LongBox, LONG_ARRAY, new BigInt64Array(cellBytes.buffer)),
  f: numberFormat(FloatBox, FLOAT_ARRAY, new Float32Array(cellBytes.buffer)),
  d: numberFormat(DoubleBox, DOUBLE_ARRAY, new Float64Array(cellBytes.buffer)),
};

const FIELD = /([ahHcCsSlLqQfd])([<>]?)(\*|0*[1-9]\d*)?/y;

function parseTemplate(template: Str | null): Field[] {
  const text = textOf(template, "$template");
  const fields: Field[] = [];
  for (let at = 0; at < text.length; at = FIELD.lastIndex) {
    FIELD.lastIndex = at;
    const [source, letter, order, count] = FIELD.exec(text) ?? fail(`unexpected ${quoted(text[at])} at offset ${at} of the template ${quoted(text)}`);
    fields.push({ source, letter, bigEndian: order === ">", count: count === undefined || count === "*" ? count : Number(count) });
  }
  return fields;
}

/** How many items a field has, when `available` are at hand. */
function itemCount({ count }: Field, available: number): number {
  return count === "*" ? available : (count ?? 1);
}

function checkType(field: Field, value: SpvmObject | null, typeName: string): void {
  if (value?.type.name !== typeName) fail(`the field ${quoted(field.source)} needs ${typeName}, but its value is ${value?.type.name ?? "undef"}`);
}

function packNumbers(field: Field, { boxClass, arrayType, size, cell }: NumberFormat, value: SpvmObject | null): string {
  const isSingle = field.count === undefined;
  checkType(field, value, (isSingle ? boxClass.prototype.type : arrayType).name);
  const numbers: ArrayLike<Numeric> = isSingle ? [(value as Box).$value] : (value as NumberArray).view();
  const count = itemCount(field, numbers.length);
  const bytes = new Uint8Array(Math.min(count, numbers.length) * size);
  // Sizes are powers of two, so this turns an index into its mirror image.
  const mirror = field.bigEndian ? size - 1 : 0;
  for (let at = 0; at < bytes.length; at += size) {
    cell[0] = numbers[at / size];
    for (let i = 0; i < size; i++) bytes[at + i] = cellBytes[i ^ mirror];
  }
  return bytesToText(bytes).padEnd(count * size, "\0");
}

function packHex(field: Field, digits: string): string {
  if (/[^\da-f]/i.test(digits)) fail(`the field ${quoted(field.source)} needs hexadecimal digits, but its value is ${quoted(digits)}`);
  return digits.replace(/(.)(.?)/g, (_, first: string, second: string) =>
    String.fromCharCode(parseInt(field.letter === "H" ? first + (second || "0") : second + first, 16)));
}

function packField(field: Field, value: SpvmObject | null): string {
  const format = NUMBER_FORMATS[field.letter.toLowerCase()];
  if (format) return packNumbers(field, format, value);
  checkType(field, value, "string");
  const text = (value as Str).toText();
  const count = itemCount(field, text.length);
  if (field.letter === "a") return text.slice(0, count).padEnd(count, "\0");
  return packHex(field, text.slice(0, count)).padEnd(Math.ceil(count / 2), "\0");
}

export function pack(_self: Instance, template: Str | null, objects: ObjectArray | null): Str {
  const fields = parseTemplate(template);
  const { data, length } = defined(objects, "$objects");
  if (length < fields.length) fail(`too few values for the template: it needs ${fields.length}, but got ${length}`);
  return new Str(fields.map((field, i) => packField(field, data[i])).join(""));
}

function unpackNumbers(field: Field, { boxClass, arrayType, size, cell }: NumberFormat, bytes: string): SpvmObject {
  const mirror = field.bigEndian ? size - 1 : 0;
  const numberAt = (at: number): Numeric => {
    for (let i = 0; i < size; i++) cellBytes[i ^ mirror] = bytes.charCodeAt(at + i);
    return cell[0];
  };
  if (field.count === undefined) {
    const box = new boxClass(numberAt(0));
    if (field.letter < "a") box.$unsigned = 1;
    return box;
  }
  const array = newNumberArray(arrayType, bytes.length / size);
  const store: { [index: number]: Numeric } = array.store;
  for (let i = 0; i < array.length; i++) store[i] = numberAt(i * size);
  return array;
}

function unpackHex(field: Field, bytes: string): string {
  return bytes.replace(/[^]/g, (char) => {
    const digits = char.charCodeAt(0).toString(16).padStart(2, "0");
    return field.letter === "H" ? digits : digits[1] + digits[0];
  });
}

export function unpack(_self: Instance, template: Str | null, binary: Str | null): ObjectArray {
  const fields = parseTemplate(template);
  const data = textOf(binary, "$binary");
  let offset = 0;
  const values = fields.map((field): SpvmObject => {
    const format = NUMBER_FORMATS[field.letter.toLowerCase()];
    const itemSize = format?.size ?? (field.letter === "a" ? 1 : 0.5);
    const count = itemCount(field, Math.floor((data.length - offset) / itemSize));
    const size = Math.ceil(count * itemSize);
    if (offset + size > data.length) fail(`the field ${quoted(field.source)} needs ${size} bytes at offset ${offset}, but the data has ${data.length}`);
    const bytes = data.slice(offset, (offset += size));
    if (format) return unpackNumbers(field, format, bytes);
    return new Str(field.letter === "a" ? bytes : unpackHex(field, bytes).slice(0, count));
  });
  return objectArrayOf(OBJECT_ARRAY, values);
}
