// C structs as bytes, laid out by the platform's table.
import { allocate, type Instance, type Numeric } from "#runtime";
import type { StructName } from "./linux";
import { type Layout, layoutOf } from "./platform";

/** V8 moves a small typed array out of its heap when C first sees it, which is slow. Storage of this size is outside from the start. */
const OUTSIDE_HEAP_BYTES = 72;

export class Struct {
  readonly layout: Layout;
  /** What to pass to C. */
  readonly view: DataView;

  /** A zeroed struct, or one over `bytes`. */
  constructor(name: StructName, bytes?: ArrayBufferView) {
    this.layout = layoutOf(name);
    const storage = bytes ?? allocate(Int8Array, Math.max(this.layout.size, OUTSIDE_HEAP_BYTES));
    this.view = new DataView(storage.buffer, storage.byteOffset, this.layout.size);
  }

  /** A bigint for a 64-bit field. */
  get<T extends Numeric = number>(field: string): T {
    const [offset, kind] = this.layout.fields[field];
    if (kind === "i64") return this.view.getBigInt64(offset, true) as T;
    if (kind === "i32") return this.view.getInt32(offset, true) as T;
    return (kind === "i16" ? this.view.getInt16(offset, true) : this.view.getUint16(offset, true)) as T;
  }

  set(field: string, value: Numeric): this {
    const [offset, kind] = this.layout.fields[field];
    if (kind === "i64") this.view.setBigInt64(offset, BigInt(value), true);
    else if (kind === "i32") this.view.setInt32(offset, value as number, true);
    else this.view.setInt16(offset, value as number, true);
    return this;
  }

  /** A field that is a run of bytes, to read or to change. */
  bytes(field: string): Int8Array {
    const [offset, length] = this.layout.fields[field];
    return new Int8Array(this.view.buffer, this.view.byteOffset + offset, length as number);
  }

  /** Takes each field from the field of the same name of an SPVM object. */
  copyFrom(object: Instance): this {
    for (const field in this.layout.fields) this.set(field, object[`$${field}`] as Numeric);
    return this;
  }

  copyTo<T extends Instance>(object: T): T {
    for (const field in this.layout.fields) (object as Instance)[`$${field}`] = this.get(field);
    return object;
  }
}
