// Loads SQLite on first use, and turns its errors into SQLSTATEs. Both bindings have the interface of node:sqlite.
import { encodeUtf8, Exception, fail } from "#runtime";

export type SqlValue = null | bigint | number | string | Uint8Array | Int8Array;
export type Row = SqlValue[];

export interface Column {
  name: string;
  /** The declared type. This and the rest are null for an expression. */
  type: string | null;
  database: string | null;
  table: string | null;
  column: string | null;
}

export interface Statement {
  run(...values: SqlValue[]): { changes: number };
  all(...values: SqlValue[]): Row[];
  iterate(...values: SqlValue[]): Iterator<Row, null>;
  columns(): Column[];
  setReadBigInts(on: boolean): void;
  setReturnArrays(on: boolean): void;
}

export interface Database {
  readonly isTransaction: boolean;
  prepare(sql: string): Statement;
  exec(sql: string): void;
  close(): void;
}

interface Binding {
  DatabaseSync: new (path: string, options: { readOnly: boolean }) => Database;
  StatementSync: { prototype: Partial<Statement> };
}

function builtInBinding(): Binding | undefined {
  // Some releases of Node warn that the module is experimental, which is nothing that a user of DBI can act on.
  const { emitWarning } = process;
  process.emitWarning = (): void => {};
  try {
    const builtIn = process.getBuiltinModule?.("node:sqlite") as Binding | undefined;
    return builtIn?.StatementSync.prototype.setReturnArrays ? builtIn : undefined;
  } finally {
    process.emitWarning = emitWarning;
  }
}

let binding: Binding | undefined;
let isBuiltIn = false;

export function openDatabase(path: string, readOnly: boolean): Database {
  if (binding === undefined) {
    const builtIn = builtInBinding();
    isBuiltIn = builtIn !== undefined;
    binding = builtIn ?? (require("@photostructure/sqlite") as Binding);
  }
  return new binding.DatabaseSync(path, { readOnly });
}

/** Closes a database whose statements are all finished. */
export function closeDatabase(database: Database): void {
  try {
    if (database.isTransaction) database.exec("ROLLBACK");
    if (!isBuiltIn) letGoEarly(database);
  } finally {
    database.close();
  }
}

/** The binding for Node 20 really closes only once its statements are collected. This does now what others would notice. */
function letGoEarly(database: Database): void {
  for (const pragma of ["locking_mode = NORMAL", "schema_version", "wal_checkpoint(PASSIVE)", "shrink_memory"]) {
    try {
      database.exec(`PRAGMA ${pragma}`);
    } catch {
      // The database is locked, read-only or no database at all, so this connection has nothing to write back.
    }
  }
}

/** `message` is byte text. */
export function failWithState(state: string, message: string): never {
  return fail(`${state}: ${message}`, "DBI::Error::SQLState");
}

const BUSY_SNAPSHOT = 517;

/**
 * Each state with SQLite's primary result code, if it has one of its own, and its messages.
 * One code covers all faults of SQL, and the binding for Node 20 gives no code for a statement with rows.
 */
const STATES: [state: string, code: number | null, messages: RegExp][] = [
  ["42S02", null, /^no such (table|view)/],
  ["42S22", null, /^no such column|^table .* has no column named/],
  ["42S01", null, / already exists$/],
  ["42000", null, /syntax error$|^(incomplete input|unrecognized token|no such |ambiguous column|wrong number of arguments)/],
  ["22003", null, /^integer overflow/],
  ["25000", null, /^cannot .*transaction/],
  ["HY001", 7, /^out of memory/],
  ["25006", 8, /^attempt to write a readonly database/],
  ["XX001", 11, /^database disk image is malformed/],
  ["53100", 13, /^database or disk is full/],
  ["08001", 14, /^unable to open database/],
  ["22001", 18, /^string or blob too big/],
  ["23000", 19, /^[A-Z ]+ constraint failed/],
  ["22018", 20, /^datatype mismatch/],
  ["XX001", 26, /^file is not a database/],
];

interface SqliteError extends Error {
  errcode?: number;
}

/** Returns 0 if another connection holds a lock, so that the caller can wait and try again. Throws any other error. */
export function lockedOrThrow(thrown: unknown): 0 {
  const isLocked = !(thrown instanceof Exception) && (thrown as Error).message === "database is locked";
  return isLocked && (thrown as SqliteError).errcode !== BUSY_SNAPSHOT ? 0 : throwSqlError(thrown);
}

export function throwSqlError(thrown: unknown): never {
  if (thrown instanceof Exception) throw thrown;
  const { errcode = 0, message } = thrown as SqliteError;
  if (errcode === BUSY_SNAPSHOT) failWithState("40001", "another connection has written since this transaction read: roll back and try again");
  const known = STATES.find(([, code]) => code === (errcode & 255)) ?? STATES.find(([, , messages]) => messages.test(message));
  return failWithState(known?.[0] ?? "HY000", encodeUtf8(message));
}
