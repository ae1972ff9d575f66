import {
  type Box, bytesToText, DoubleBox, encodeUtf8, FloatBox, type Instance, INT_ARRAY, isBox, LongBox, type NumberArray, numberArrayOf,
  OBJECT_ARRAY, type ObjectArray, objectArrayOf, OWN_FLAGS, type Ref, type SpvmObject, Str, STRING_ARRAY,
} from "#runtime";
import { declaredType } from "../../../support/sql-text";
import { failWithState, lockedOrThrow, type Row, type SqlValue } from "../../../support/sqlite-binding";
import type { Connection, Query } from "../../../support/sqlite-query";

interface Handle extends Instance {
  pointer: Query;
}

export function _try_prepare(self: Handle, database: Instance, sql: Str | null): number {
  if (sql === null) failWithState("HY009", "$sql must not be undef");
  try {
    self.pointer = (database.pointer as Connection).prepare(sql.toText());
    return 1;
  } catch (error) {
    return lockedOrThrow(error);
  }
}

export function _try_execute(self: Handle, values: ObjectArray | null): number {
  try {
    self.pointer.execute(values?.data ?? [], values?.length ?? 0);
    return 1;
  } catch (error) {
    return lockedOrThrow(error);
  }
}

function toByteText(value: string | Uint8Array | Int8Array): string {
  return typeof value === "string" ? encodeUtf8(value) : bytesToText(value);
}

function toObject(value: SqlValue): SpvmObject | null {
  if (value === null) return null;
  if (typeof value === "bigint") return new LongBox(value);
  return typeof value === "number" ? new DoubleBox(value) : new Str(toByteText(value));
}

/** Puts a value into an object of the caller's, if that can hold it exactly. */
function storeIn(vessel: SpvmObject, value: NonNullable<SqlValue>): boolean {
  if (typeof value !== "bigint" && typeof value !== "number") {
    if (!(vessel instanceof Str) || vessel.flags & OWN_FLAGS) return false;
    vessel.setText(toByteText(value));
    return true;
  }
  if (!isBox(vessel) || vessel.$is_read_only !== 0 || (vessel.$unsigned !== 0 && value < 0)) return false;
  const bits = vessel.integerBits as number;
  if (typeof value === "number") {
    if (bits !== 0 || ((vessel as Box) instanceof FloatBox && Math.fround(value) !== value)) return false;
    vessel.$value = value;
  } else if (bits === 64) {
    vessel.$value = value;
  } else {
    const number = Number(value);
    const narrowed = (number << (32 - bits)) >> (32 - bits);
    if (bits === 0 || (vessel.$unsigned === 0 ? narrowed !== number : number >= 2 ** bits)) return false;
    vessel.$value = narrowed;
  }
  return true;
}

export function _fetch(self: Handle, vessels: ObjectArray | null, into: ObjectArray | null, created: Ref | null, extended: Ref | null): ObjectArray | null {
  const values = self.pointer.fetch();
  if (values === null) return null;
  if (vessels !== null || into !== null || created !== null) return fillRow(values, vessels, into, created, extended);
  // The binding's own array becomes the row.
  const objects = values as unknown[] as (SpvmObject | null)[];
  for (let i = 0; i < values.length; i++) objects[i] = toObject(values[i]);
  return objectArrayOf(OBJECT_ARRAY, objects);
}

function fillRow(values: Row, vessels: ObjectArray | null, into: ObjectArray | null, created: Ref | null, extended: Ref | null): ObjectArray {
  const row = into ?? objectArrayOf<SpvmObject>(OBJECT_ARRAY, values.map(() => null));
  if (row.length < values.length) {
    row.resize(values.length);
    if (extended !== null) extended[0]++;
  }
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    const vessel = vessels?.data[i] ?? null;
    const isReused = value !== null && vessel !== null && storeIn(vessel, value);
    if (!isReused && value !== null && created !== null) created[0]++;
    const object = isReused ? vessel : toObject(value);
    if (row.data[i] !== object) row.set(i, object);
  }
  return row;
}

export function rows(self: Handle): bigint {
  return BigInt.asIntN(64, BigInt(self.pointer.changes | 0));
}

export function NUM_OF_FIELDS(self: Handle): number {
  return self.pointer.columns.length;
}

function strings(texts: (string | null)[]): ObjectArray<Str> {
  return objectArrayOf(STRING_ARRAY, texts.map((text) => (text === null ? null : Str.fromUnicode(text))));
}

export function NAME(self: Handle): ObjectArray<Str> {
  return strings(self.pointer.columns.map(({ name }) => name));
}

export function _origin(self: Handle, index: number): ObjectArray<Str> {
  const { table, database, column } = self.pointer.columns[index];
  return strings([table, database, column]);
}

function partOfTypes(self: Handle, part: "code" | "size" | "scale"): NumberArray {
  return numberArrayOf(INT_ARRAY, self.pointer.columns.map(({ type }) => declaredType(type)[part] ?? 0));
}

export function TYPE(self: Handle): NumberArray {
  return partOfTypes(self, "code");
}

export function PRECISION(self: Handle): NumberArray {
  return partOfTypes(self, "size");
}

export function SCALE(self: Handle): NumberArray {
  return partOfTypes(self, "scale");
}

export function finish(self: Handle): void {
  self.pointer.finish();
}

export function DESTROY({ pointer }: Partial<Handle>): void {
  pointer?.connection.recycle(pointer);
}
