// Builds dist/: the commands, the compiler, the runtime and the standard library.
// Each is one file, since every file that Node loads adds to start-up.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import { isBuiltin } from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "rolldown";
import { bridgeTables } from "./bridge-tables.mjs";
import { expandFamily } from "./expand-family.mjs";

const root = fileURLToPath(new URL("..", import.meta.url));
const dist = path.join(root, "dist");
const library = path.join(root, "runtime/lib");
const { dependencies, optionalDependencies } = JSON.parse(fs.readFileSync(path.join(root, "package.json"), "utf8"));
const packages = Object.keys({ ...dependencies, ...optionalDependencies });

function filesUnder(folder) {
  return fs.readdirSync(folder, { recursive: true }).filter((name) => fs.statSync(path.join(folder, name)).isFile()).sort();
}

function write(file, content) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, content);
}

const libraryFiles = filesUnder(library);
const classFiles = libraryFiles
  .filter((name) => name.endsWith(".spvm"))
  .flatMap((name) => expandFamily(name, fs.readFileSync(path.join(library, name), "utf8")));
const classPaths = new Set(classFiles.map(([name]) => name));
const nativeFiles = libraryFiles.filter((name) => classPaths.has(name.replace(/\.ts$/, ".spvm")) && name.endsWith(".ts"));

fs.rmSync(dist, { recursive: true, force: true });
for (const [name, source] of classFiles) write(path.join(dist, "lib", name), source);

const nativeInputs = Object.fromEntries(nativeFiles.map((name) => [`lib/${name.slice(0, -".ts".length)}`, path.join(library, name)]));
const common = {
  cwd: root,
  platform: "node",
  external: (id) => isBuiltin(id) || packages.some((name) => id === name || id.startsWith(`${name}/`)),
};

await build({
  ...common,
  input: {
    spvm: "src/boot/spvm.ts",
    register: "src/boot/register.ts",
    load: "src/boot/load.ts",
    command: "src/cli/spvm.ts",
    hook: "src/host/register.ts",
    index: "src/host/index.ts",
    jest: "src/host/jest.ts",
    types: "src/cli/types.ts",
    loader: "src/host/loader.ts",
    compiler: "src/host/compiler.ts",
    runtime: "runtime/index.ts",
    "native-builder": "src/native/builder.ts",
    "native-runtime": "runtime/c/index.ts",
    ...nativeInputs,
  },
  preserveEntrySignatures: "allow-extension",
  output: {
    dir: dist, format: "cjs", strict: true, comments: false, chunkFileNames: "shared/[name].js", minifyInternalExports: false, hoistTransitiveImports: false,
    // These are needed together, and each would otherwise be a file of its own.
    codeSplitting: {
      includeDependenciesRecursively: false,
      groups: [
        { name: "session", test: /src[\\/](?:host[\\/](?:session|cache|evaluate|folders|installation|native-file)|cli[\\/]options|check[\\/]read-file)\.ts$/ },
        { name: "os", test: /lib[\\/]os[\\/](?:linux|platform|libc|errors|structs|buffers|descriptors|streams|sleep|windows|path-natives|descriptor-natives)\.ts$/ },
      ],
    },
  },
});

// Each on its own, so that what it shares with `spvm` is not split off into more files for that to load.
for (const input of ["src/cli/spvmcc.ts", "src/ship/vite.ts"]) {
  await build({ ...common, input, output: { file: path.join(dist, `${path.basename(input, ".ts")}.js`), format: "cjs", strict: true } });
}

// One character past ASCII makes Node decode a whole file slowly, into a string of twice the size.
for (const file of filesUnder(dist).filter((name) => name.endsWith(".js")).map((name) => path.join(dist, name))) {
  write(file, fs.readFileSync(file, "utf8").replace(/[\u0080-\uffff]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`));
}

// What spvmcc makes its bundles of. Outside Node, stand-ins take the place of Node's globals.
const standIn = (name) => [path.join(root, "runtime/standalone/builtins.ts"), name];
const standalone = ["builtins", "carried", "carried-classes", "start"].map((name) => `runtime/standalone/${name}.ts`);
await build({
  ...common,
  input: ["runtime/index.ts", "runtime/call-stack.ts", ...standalone, ...Object.values(nativeInputs)],
  optimization: { inlineConst: false },
  transform: { inject: { process: standIn("nodeProcess"), Buffer: standIn("NodeBuffer") } },
  output: {
    dir: path.join(dist, "modules"), preserveModules: true, preserveModulesRoot: "runtime", entryFileNames: "[name].mjs", polyfillRequire: false,
  },
});

// The bridge to C is compiled on the user's machine, when a native class first needs it.
const cSources = Object.fromEntries(filesUnder(path.join(root, "runtime/c"))
  .filter((name) => /\.[ch]$/.test(name))
  .map((name) => [name.replaceAll(path.sep, "/"), fs.readFileSync(path.join(root, "runtime/c", name), "utf8")]));
const cTables = bridgeTables(cSources["include/spvm_native.h"] + cSources["include/spvm_native_groups.h"], cSources["bridge_functions.h"]);
for (const [name, text] of Object.entries({ ...cSources, ...cTables })) write(path.join(dist, "c", name), text);

fs.cpSync(path.join(root, "src/package"), dist, { recursive: true });
for (const command of ["spvm.js", "spvmcc.js"]) fs.chmodSync(path.join(dist, command), 0o755);

// Cached programs name the build that compiled them.
const hash = createHash("sha256");
for (const name of filesUnder(dist)) hash.update(name).update(fs.readFileSync(path.join(dist, name)));
write(path.join(dist, "build-id"), hash.digest("hex").slice(0, 32));

execFileSync(process.execPath, [path.join(root, "scripts/make-code-caches.cjs")], { stdio: "inherit", env: { ...process.env, NODE_OPTIONS: "" } });
