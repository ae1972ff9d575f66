// Installs the package outside the checkout, as a user would. Each step is done once in a run, by the first test that needs it.
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { inject } from "vitest";
import { folderWith, ROOT, run } from "./spvm.js";

const NODE_MAJORS = [20, 24];

async function succeed(command, args, cwd) {
  // `npm test` exports its own settings, and a git hook its repository.
  const inherited = Object.keys(process.env).filter((name) => /^(?:npm_(?:package|lifecycle|config_local_prefix)|GIT_)/.test(name));
  const env = { ...Object.fromEntries(inherited.map((name) => [name, undefined])), NODE_EXTRA_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS };
  const { status, stdout, stderr } = await run(command, args, { cwd, env, timeout: 230_000 });
  if (status !== 0) throw new Error(`${command} ${args.join(" ")} ended with ${status}\n${stdout}${stderr}`);
  return stdout;
}

/** A folder that `fill` has filled. Test files run in separate processes, so the one that makes the folder does the work. */
async function once(name, fill) {
  const folder = path.join(inject("runFolder"), name);
  const outcome = `${folder}.outcome`;
  if (fs.mkdirSync(folder, { recursive: true }) !== undefined) {
    fs.writeFileSync(`${outcome}.new`, await fill(folder).then(() => "", String));
    fs.renameSync(`${outcome}.new`, outcome);
  }
  while (!fs.existsSync(outcome)) await sleep(100);
  const failure = fs.readFileSync(outcome, "utf8");
  if (failure) throw new Error(failure);
  return folder;
}

function npmInstall(folder, specifier) {
  fs.writeFileSync(path.join(folder, "package.json"), '{ "private": true }');
  return succeed("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", specifier], folder);
}

/** A repository of the working tree. Packing the checkout itself would rebuild dist/ under the other tests. */
function snapshot() {
  return once("snapshot", async (folder) => {
    fs.cpSync(ROOT, folder, { recursive: true, filter: (file) => !/^(?:\.git|node_modules|dist|test)$/.test(path.relative(ROOT, file)) });
    await succeed("git", ["init", "--quiet"], folder);
    await succeed("git", ["add", "."], folder);
    const settings = ["user.name=test", "user.email=test@example.invalid", "commit.gpgsign=false"].flatMap((setting) => ["-c", setting]);
    await succeed("git", [...settings, "commit", "-qm", "Snapshot"], folder);
    fs.symlinkSync(path.join(ROOT, "node_modules"), path.join(folder, "node_modules"));
  });
}

/** A folder whose node_modules has spvm-js, installed from `npm pack` ("pack") or from a `git+file:` URL ("git"). */
export function installation(from = "pack") {
  return once(from, async (folder) => {
    const source = await snapshot();
    if (from === "git") return npmInstall(folder, `git+file://${source}`);
    await succeed("npm", ["pack", "--pack-destination", folder], source);
    return npmInstall(folder, `./${fs.readdirSync(folder).find((name) => name.endsWith(".tgz"))}`);
  });
}

/** A new project with these files, which can use the installed package. `bin(name)` is the script of one of its commands. */
export async function installedProject(files = {}, from = "pack") {
  const modules = path.join(await installation(from), "node_modules");
  const folder = folderWith(files);
  fs.symlinkSync(modules, path.join(folder, "node_modules"));
  return { folder, bin: (name) => path.join(modules, ".bin", name) };
}

/** The node_modules folder of a tool that only these tests need, such as `jest@30.2.0`. */
export async function installedTool(specifier) {
  return path.join(await once(specifier, (folder) => npmInstall(folder, specifier)), "node_modules");
}

/** The oldest Node that is supported and the current LTS. `executable()` installs one if it is not the one that is running. */
export const NODES = NODE_MAJORS.map((major) => ({
  major,
  executable: async () =>
    process.versions.node.startsWith(`${major}.`) ? process.execPath : path.join(await installedTool(`node@${major}`), "node/bin/node"),
}));
