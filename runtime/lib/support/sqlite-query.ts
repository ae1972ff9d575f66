// A connection, and the statements prepared on it.
//
// The bindings carry values as JavaScript does, and the one for Node 20 changes some on the way: it binds a whole or tiny
// double as an integer, and ends text at a NUL. So the statement that runs is the user's with small expressions around the
// placeholders and columns that need them. Values are still bound.
import { isUtf8 } from "node:buffer";
import { type Box, boxedNumber, currentRuntime, type Instance, IntBox, isBox, type SpvmObject, Str } from "#runtime";
import { quoted } from "./checks";
import { type Outline, outlineOf } from "./sql-text";
import { closeDatabase, type Column, type Database, failWithState, type Row, type SqlValue, type Statement, throwSqlError } from "./sqlite-binding";

/** What may stand for a placeholder. None has an affinity, just as a placeholder has none. */
const FORMS = ["?", "(? * 1.0)", "(? * -1.0)", "(+CAST(? AS TEXT))"];
const [PLAIN, REAL, NEGATED_REAL, BYTES_AS_TEXT] = [0, 1, 2, 3];

const NOT_PLAIN_ASCII = /[\0\x80-\xff]/; // oxlint-disable-line no-control-regex
const ROWS = "spvm rows";
const MOST_IDLE_QUERIES = 100;
const MOST_VARIANTS = 32;

/** Byte text as SQLite's C interface takes a path or SQL. */
export function toCText(text: string, name: string, state: string): string {
  if (!NOT_PLAIN_ASCII.test(text)) return text;
  const bytes = Buffer.from(text, "latin1");
  if (bytes.includes(0) || !isUtf8(bytes)) failWithState(state, `${name} must be UTF-8 without a NUL byte, but it is ${quoted(text)}`);
  return bytes.toString();
}

function disconnected(): never {
  return failWithState("08003", "the database handle has been disconnected");
}

let bindingCutsText: boolean | undefined;

export class Connection {
  /** Null after `close`. */
  private open: Database | null;
  /** Whether the binding ends the text that it reads at a NUL. */
  readonly cutsText: boolean;
  /** The queries that are part way through their rows, and so hold a lock. */
  readonly reading = new Set<Query>();
  /** The queries of handles that have gone, by their SQL, oldest first. */
  private readonly idle = new Map<string, Query>();

  constructor(database: Database) {
    this.open = database;
    this.cutsText = (bindingCutsText ??= this.compile("SELECT char(0)").all()[0][0] === "");
  }

  get isOpen(): boolean {
    return this.open !== null;
  }

  get database(): Database {
    return this.open ?? disconnected();
  }

  checkOpen(): void {
    if (this.open === null) disconnected();
  }

  compile(sql: string): Statement {
    const statement = this.database.prepare(sql);
    statement.setReturnArrays(true);
    return statement;
  }

  /** `text` is byte text. */
  prepare(text: string): Query {
    const query = this.idle.get(text);
    if (query === undefined) return new Query(this, text);
    this.idle.delete(text);
    return query;
  }

  recycle(query: Query): void {
    query.reset();
    // Other statements are rare, and a pragma may act when it is compiled.
    if (this.open === null || query.outline.kind === "other") return;
    this.idle.set(query.text, query);
    if (this.idle.size > MOST_IDLE_QUERIES) this.idle.delete(this.idle.keys().next().value as string);
  }

  schemaMayHaveChanged(): void {
    this.idle.clear();
  }

  close(): void {
    const database = this.open;
    if (database === null) return;
    for (const query of this.reading) query.finish();
    this.open = null;
    this.idle.clear();
    closeDatabase(database);
  }
}

export class Query {
  readonly connection: Connection;
  readonly text: string;
  readonly outline: Outline;
  /** What the last run changed. */
  changes = -1;
  private hasRun = false;
  /** The statement as the user wrote it. */
  private written: Statement;
  private width: number;
  /** The form for each bind value, and the statement that has those forms. */
  private readonly forms: number[];
  private current: Statement | null = null;
  private readonly variants = new Map<string, Statement>();
  private rows: Iterator<Row, unknown> | null = null;
  /** Reading stays one row ahead, so that fetching the last row gives up the lock. */
  private nextRow: Row | null = null;
  private nextError: unknown = null;

  constructor(connection: Connection, text: string) {
    this.connection = connection;
    this.text = text;
    this.outline = outlineOf(toCText(text, "$sql", "42000"));
    this.written = connection.compile(this.outline.sql);
    this.width = this.written.columns().length;
    this.forms = Array.from({ length: this.outline.valueCount }, () => PLAIN);
  }

  get columns(): Column[] {
    this.connection.checkOpen();
    return this.written.columns();
  }

  execute(objects: (SpvmObject | null)[], count: number): void {
    this.connection.checkOpen();
    const { valueCount, valueIndexes, sql } = this.outline;
    if (count !== valueCount) {
      failWithState("07001", `${quoted(this.text)} takes ${valueCount} bind value${valueCount === 1 ? "" : "s"}, but got ${count}`);
    }
    this.reset();
    // oxlint-disable-next-line no-new-array -- it is filled at once, and growing an empty one costs more
    const values = new Array<SqlValue>(valueIndexes.length);
    for (let i = 0; i < valueIndexes.length; i++) values[i] = this.toSql(objects[valueIndexes[i]], valueIndexes[i]);
    try {
      this.start(values);
    } catch (error) {
      this.reset();
      if (!String((error as Error).message).startsWith(`table ${ROWS} has`)) throw error;
      // A table behind `*` has gained or lost a column.
      this.written = this.connection.compile(sql);
      this.width = this.written.columns().length;
      this.current = null;
      this.variants.clear();
      this.execute(objects, count);
    }
    this.hasRun = true;
  }

  fetch(): Row | null {
    const row = this.nextRow;
    if (row === null) {
      this.connection.checkOpen();
      if (!this.hasRun) failWithState("HY010", `cannot fetch from ${quoted(this.text)} before it has been executed`);
      const error = this.nextError;
      this.nextError = null;
      return error === null ? null : throwSqlError(error);
    }
    try {
      this.advance();
    } catch (error) {
      this.finish();
      this.nextError = error;
    }
    return row;
  }

  finish(): void {
    const { rows } = this;
    this.nextError = null;
    if (rows === null) return;
    this.rows = this.nextRow = null;
    this.connection.reading.delete(this);
    rows.return?.();
  }

  reset(): void {
    this.finish();
    this.hasRun = false;
    this.changes = -1;
  }

  private start(values: SqlValue[]): void {
    const statement = (this.current ??= this.variant());
    const { kind } = this.outline;
    if (kind === "other") this.connection.schemaMayHaveChanged();
    if (this.width === 0) {
      const { changes } = statement.run(...values);
      this.changes = kind === "change" ? changes : 0;
      return;
    }
    if (kind === "query") {
      this.rows = statement.iterate(...values);
    } else {
      // A statement that writes must run to its end, whether or not its rows are fetched.
      const rows = statement.all(...values);
      if (kind === "change") this.changes = rows.length;
      this.rows = rows.values();
    }
    this.connection.reading.add(this);
    this.advance();
  }

  private advance(): void {
    const next = (this.rows as Iterator<Row, unknown>).next();
    if (next.done) this.finish();
    else this.nextRow = next.value;
  }

  private variant(): Statement {
    const { pieces, valueIndexes, kind, isCompound } = this.outline;
    const key = this.forms.join("");
    const known = this.variants.get(key);
    if (known !== undefined) return known;
    let sql = pieces.reduce((head, piece, i) => `${head}${FORMS[this.forms[valueIndexes[i - 1]]]}${/^\d/.test(piece) ? " " : ""}${piece}`);
    // As a subquery, a compound would turn the integers of one part into the reals of another.
    if (kind === "query" && !isCompound && this.connection.cutsText) sql = keepingWholeText(sql, this.width);
    const statement = sql === this.outline.sql ? this.written : this.connection.compile(sql);
    if (this.variants.size === MOST_VARIANTS) this.variants.clear();
    // A statement without rows gives only a count, which is quicker as a number.
    statement.setReadBigInts(this.width > 0);
    this.variants.set(key, statement);
    return statement;
  }

  private bind(index: number, form: number, value: SqlValue): SqlValue {
    if (this.forms[index] !== form) {
      this.forms[index] = form;
      this.current = null;
    }
    return value;
  }

  private toSql(object: SpvmObject | null, index: number): SqlValue {
    if (object === null) return null;
    if (object instanceof Str) return this.textToSql(object.toText(), index);
    if (isBox(object)) return object.integerBits === 0 ? this.realToSql((object as Box).$value, index) : this.integerToSql(object, index);
    if (!currentRuntime().basicType("DBI::BindData::Blob").accepts(object.type)) {
      failWithState("07006", `bind value ${index + 1} is ${object.type.name}: it must be a number, a string, DBI->blob(...) or undef`);
    }
    return this.bind(index, PLAIN, ((object as Instance).$value as Str | null)?.readBytes() ?? null);
  }

  private integerToSql(box: SpvmObject, index: number): SqlValue {
    if (box instanceof IntBox && box.$unsigned === 0) return this.bind(index, PLAIN, BigInt(box.$value));
    const value = BigInt(boxedNumber(box));
    if (BigInt.asIntN(64, value) !== value) failWithState("22003", `bind value ${index + 1} is ${value}, but SQLite's integers end at 2**63 - 1`);
    return this.bind(index, PLAIN, value);
  }

  private realToSql(value: number, index: number): SqlValue {
    if (Number.isNaN(value)) failWithState("22003", `bind value ${index + 1} is NaN, which SQLite cannot hold`);
    const fraction = value - Math.floor(value);
    // Most doubles need no help.
    if (fraction >= Number.EPSILON && this.forms[index] === PLAIN) return value;
    const isTakenForInteger = fraction === 0 ? Object.is(value, -0) : fraction < Number.EPSILON;
    return isTakenForInteger ? this.bind(index, NEGATED_REAL, -value) : this.bind(index, REAL, value);
  }

  private textToSql(text: string, index: number): SqlValue {
    if (!NOT_PLAIN_ASCII.test(text)) return this.bind(index, PLAIN, text);
    const bytes = Buffer.from(text, "latin1");
    // As text it would come back changed, and other programs could not read it. As a blob it comes back the same string.
    if (!isUtf8(bytes)) return this.bind(index, PLAIN, bytes);
    return text.includes("\0") ? this.bind(index, BYTES_AS_TEXT, bytes) : this.bind(index, PLAIN, bytes.toString());
  }
}

/** A query with the same rows, in which text that holds a NUL is a blob. OFFSET keeps SQLite from computing a column twice. */
function keepingWholeText(sql: string, width: number): string {
  const names = Array.from({ length: width }, (_, i) => `c${i}`);
  const columns = names.map((name) => `iif(typeof(${name}) = 'text' AND instr(${name}, char(0)), CAST(${name} AS BLOB), ${name})`);
  return `WITH "${ROWS}"(${names.join()}) AS (${sql}) SELECT ${columns.join()} FROM (SELECT * FROM "${ROWS}" LIMIT -1 OFFSET 0)`;
}
