// DBD::SQLite beside other processes: Python's sqlite3, a kill, and programs that never connect.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { ENV, folderWith, ROOT, run, SPVM, spvm } from "./support/spvm.js";

const INCLUDE = ["-I", path.join(ROOT, "test/programs/dbi/lib")];

async function python(cwd, source) {
  const { stdout, stderr } = await run("python3", ["-c", `import sqlite3\ndb = sqlite3.connect("größe.db")\n${source}`], { cwd });
  expect(stderr).toBe("");
  return stdout.trim();
}

async function runWithDatabase(cwd, source) {
  const { stdout, stderr } = await spvm([...INCLUDE, "-e", `use Db; my $dbh = DBI->connect(undef, "dbi:SQLite:größe.db"); ${source}`], { cwd });
  expect(stderr).toBe("");
  return stdout.trim();
}

test.concurrent("Python reads the values that were written here", async () => {
  const cwd = folderWith();
  await runWithDatabase(cwd, String.raw`
    Db->run($dbh, "CREATE TABLE t (v)");
    for my $value (@{[(object)Fn->LONG_MIN, Fn->LONG_MAX, 3.0, -0.0, 0.1, 1e-300, "é😀", "a\0b", "", DBI->blob("\0\xFF"), DBI->blob(""), undef]}) {
      Db->run($dbh, "INSERT INTO t VALUES (?)", [$value]);
    }`);
  expect(await python(cwd, `print(ascii([v for v, in db.execute("SELECT v FROM t")]))`))
    .toBe(String.raw`[-9223372036854775808, 9223372036854775807, 3.0, -0.0, 0.1, 1e-300, '\xe9\U0001f600', 'a\x00b', '', b'\x00\xff', b'', None]`);
});

test.concurrent("the values that Python wrote are read here", async () => {
  const cwd = folderWith();
  await python(cwd, String.raw`
db.execute("CREATE TABLE t (v)")
db.executemany("INSERT INTO t VALUES (?)", [(v,) for v in [2**63 - 1, 2.5, "\xe9\x00!", b"\x00bytes", None]])
db.commit()`);
  expect(await runWithDatabase(cwd, `say Db->all($dbh, "SELECT v FROM t");`)).toBe("9223372036854775807; 2.5; é\0!; \0bytes; -");
});

test.concurrent.for(["DELETE", "WAL"])("a kill in a transaction loses only that transaction, with journal mode %s", async (mode) => {
  const cwd = folderWith();
  // The small cache makes the open transaction spill into the file.
  const source = `use Db; use Go;
    my $dbh = Db->open("größe.db");
    Db->run($dbh, "PRAGMA journal_mode = ${mode}");
    Db->run($dbh, "PRAGMA cache_size = 5");
    Db->run($dbh, "CREATE TABLE t (n, state)");
    $dbh->begin_work(undef);
    for (my $i = 1; $i <= 1000; $i++) { Db->run($dbh, "INSERT INTO t VALUES (?, 'committed')", [(object)$i]); }
    $dbh->commit(undef);
    $dbh->begin_work(undef);
    Db->run($dbh, "UPDATE t SET state = zeroblob(2000)");
    warn "in the transaction";
    Go->sleep_sec(100);`;
  const child = spawn(process.execPath, [SPVM, ...INCLUDE, "-e", source], { cwd, env: ENV });
  const [said] = await once(child.stderr, "data");
  child.kill("SIGKILL");
  await once(child, "close");
  expect(String(said)).toContain("in the transaction");
  expect(fs.statSync(path.join(cwd, mode === "WAL" ? "größe.db-wal" : "größe.db")).size).toBeGreaterThan(1_000_000);

  expect(await runWithDatabase(cwd, `say Db->all($dbh, "SELECT count(*), sum(n), state FROM t GROUP BY state");`)).toBe("1000,500500,committed");
  expect(await python(cwd, `print(db.execute("PRAGMA integrity_check").fetchone()[0])`)).toBe("ok");
});

test.concurrent("after disconnect, the file alone has everything and is not locked", async () => {
  const cwd = folderWith();
  const said = await runWithDatabase(cwd, `use Sys;
    Db->run($dbh, "PRAGMA locking_mode = EXCLUSIVE");
    Db->run($dbh, "CREATE TABLE t (v)");
    $dbh->disconnect;
    $dbh = Db->open("größe.db", {BusyTimeout => 0});
    Db->run($dbh, "PRAGMA journal_mode = WAL");
    Db->run($dbh, "INSERT INTO t VALUES ('kept')");
    $dbh->disconnect;
    Sys->system("cp größe.db copy.db");
    say Db->all(Db->open("copy.db"), "SELECT v FROM t");`);
  expect(said).toBe("kept");
});

test.concurrent("SQLite and re2js are loaded only by a program that calls for them", async () => {
  const report = `process.on("exit", () => console.log([...Object.keys(require.cache), ...process.moduleLoadList].join("\\n")));`;
  const cwd = folderWith({ "report.cjs": report });
  const loadedBy = async (source) => (await run(process.execPath, ["-r", "./report.cjs", SPVM, "-e", `use DBI; use Re; ${source}`], { cwd })).stdout;
  const idle = await loadedBy(`say DBI->blob("ran")->value;`);
  expect(idle).toMatch(/^ran\n/);
  expect(idle).not.toMatch(/sqlite|re2js/i);
  const busy = await loadedBy(`DBI->connect(undef, "dbi:SQLite::memory:"); Re->m("a", "a");`);
  expect(busy).toMatch(/photostructure.sqlite|NativeModule sqlite/);
  expect(busy).toMatch(/re2js/);
  expect(busy).not.toMatch(/SPVM.Native/);
});
