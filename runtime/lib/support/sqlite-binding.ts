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

/** By SQLite's primary result code. */
const STATES = new Map([
  [7, "HY001"], [8, "25006"], [11, "XX001"], [13, "53100"], [14, "08001"], [18, "22001"], [19, "23000"], [20, "22018"], [26, "XX001"],
]);

/** One result code covers most errors, and the binding for Node 20 gives none while it iterates. */
const STATES_BY_MESSAGE: [RegExp, string][] = [
  [/^no such (table|view)/, "42S02"],
  [/^no such column|^table .* has no column named/, "42S22"],
  [/ already exists$/, "42S01"],
  [/syntax error$|^(incomplete input|unrecognized token|no such |ambiguous column|wrong number of arguments)/, "42000"],
  [/^integer overflow/, "22003"],
  [/^cannot .*transaction/, "25000"],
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
  const state = STATES.get(errcode & 255) ?? STATES_BY_MESSAGE.find(([pattern]) => pattern.test(message))?.[1];
  return failWithState(state ?? "HY000", encodeUtf8(message));
}
