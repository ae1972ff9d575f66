import { isUtf8 } from "node:buffer";
import { encodeUtf8, type Instance, type ObjectArray, Str } from "#runtime";
import { quoted } from "../../support/checks";
import { declaredType } from "../../support/sql-text";
import { type Database, failWithState, lockedOrThrow, openDatabase, throwSqlError } from "../../support/sqlite-binding";
import { Connection, toCText } from "../../support/sqlite-query";

interface Handle extends Instance {
  /** Missing if opening failed. */
  pointer: Connection | undefined;
}

export function _open(self: Handle, path: Str | null, readOnly: number): void {
  if (path === null) failWithState("08001", 'the option "Database" is missing: give a path, or ":memory:"');
  const name = toCText(path.toText(), "the path of a database", "08001");
  let database: Database;
  try {
    database = openDatabase(name, readOnly !== 0);
  } catch (error) {
    failWithState("08001", `cannot open the database "${path.toText()}": ${encodeUtf8((error as Error).message.replace("Failed to open database: ", ""))}`);
  }
  self.pointer = new Connection(database);
}

export function disconnect(self: Handle): void {
  try {
    self.pointer?.close();
  } catch (error) {
    throwSqlError(error);
  }
}

export function ping(self: Handle): number {
  return self.pointer?.isOpen ? 1 : 0;
}

export function _in_transaction({ pointer }: Handle): number {
  return pointer?.isOpen && pointer.database.isTransaction ? 1 : 0;
}

export function _try_run(self: Handle, sql: Str): number {
  const connection = self.pointer as Connection;
  try {
    connection.database.exec(sql.toText());
  } catch (error) {
    return lockedOrThrow(error);
  }
  if (sql.toText() === "ROLLBACK") connection.schemaMayHaveChanged();
  return 1;
}

export function _now(): number {
  return performance.now() / 1000;
}

/** "'TABLE', 'VIEW'" as a JSON array, or undef for all types. */
export function _table_types(list: Str | null): Str | null {
  const text = list?.toUnicode() ?? "";
  if (text === "" || text === "%") return null;
  return Str.fromUnicode(JSON.stringify(text.split(",").map((type) => type.replaceAll("'", "").trim().toUpperCase())));
}

/** Adds the parts of each column's declared type, which is at index 3, to its array. */
export function _add_types(json: Str): Str {
  const columns = (JSON.parse(json.toUnicode()) as string[][]).map((column) => {
    const { code, name, size, scale } = declaredType(column[3]);
    return [...column, code, name, size, scale];
  });
  return Str.fromUnicode(JSON.stringify(columns));
}

// ODBC's type codes, and 30, which Perl's DBI calls SQL_BLOB.
const BINARY_TYPES = new Set([-2, -3, -4, 30]);
const NUMERIC_TYPES = new Set([-6, -5, 2, 3, 4, 5, 6, 7, 8]);

function literalOf(text: string, type: number): string {
  // After a minus sign, a bare negative number would start a comment.
  if (NUMERIC_TYPES.has(type) && /^-?\d+(\.\d+)?(e[-+]?\d+)?$/i.test(text)) return text.startsWith("-") ? `(${text})` : text;
  const bytes = Buffer.from(text, "latin1");
  if (BINARY_TYPES.has(type) || !isUtf8(bytes)) return `X'${bytes.toString("hex")}'`;
  return text.includes("\0") ? `CAST(X'${bytes.toString("hex")}' AS TEXT)` : `'${text.replaceAll("'", "''")}'`;
}

export function quote(_self: Handle, _context: Instance | null, string: Str | null, type: number): Str {
  return new Str(string === null ? "NULL" : literalOf(string.toText(), type));
}

export function _quote_names(names: ObjectArray<Str>): Str {
  const given = names.elements().flatMap((name) => name?.toText() ?? []);
  if (given.length === 0) failWithState("HY009", "quote_identifier needs a name, but all three are undef");
  for (const name of given) if (name.includes("\0")) failWithState("42000", `a name cannot hold a NUL byte, as ${quoted(name)} does`);
  return new Str(given.map((name) => `"${name.replaceAll('"', '""')}"`).join("."));
}
