// The work of rows.spvm, straight on the binding that DBD::SQLite uses. Rows are arrays and integers are numbers, its quickest form.
const { DatabaseSync } = process.getBuiltinModule?.("node:sqlite") ?? require("@photostructure/sqlite");

const database = new DatabaseSync(":memory:");
database.exec("CREATE TABLE items (id INTEGER PRIMARY KEY, price REAL, name TEXT)");

const start = performance.now();
database.exec("BEGIN IMMEDIATE");
const insert = database.prepare("INSERT INTO items VALUES (?, ?, ?)");
for (let i = 0; i < 100_000; i++) insert.run(i, i + 0.5, `item number ${i}`);
database.exec("COMMIT");
const inserted = performance.now();

let sum = 0;
const select = database.prepare("SELECT id, price, name FROM items");
select.setReturnArrays(true);
for (const row of select.iterate()) sum += row[0] + row[1] + row[2].length;
console.log((inserted - start) / 1000, (performance.now() - inserted) / 1000, sum);
