// What spvmcc builds, in Chromium. The pages forbid eval. CHROMIUM names the browser if it is not `chromium` on the PATH.
import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { NODES } from "./support/install.js";
import { SLOW, spvmccProject } from "./support/spvmcc.js";

const FLAGS = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync"];

const FILES = {
  "main.spvm": String.raw`use Regex; use Shop::Cart; use Sys;
    my $cart = Shop::Cart->new("Zoë");
    $cart->add(350);
    say $cart->receipt;
    say Regex->new("(\d+)-(\d+)")->match("a 12-34")->cap2 . Fn->sprintf(" %.2f %ld", 0.125, 1L << 62);
    eval { Sys->unlink("file"); }
    say eval_error_id is_error Error::NotSupported;
    print "no line end";
    $cart->add(-1);`,
  "user.mjs": `import Cart from "./cart.mjs";
    const cart = Cart.new("Al");
    cart.add(5);
    console.log(String(await cart.total.async()));
    try { cart.add(-2); } catch (error) { console.log(error.stack.split("\\n")[1].trim()); }
    cart[Symbol.dispose]();
    console.log("done");`,
};

let browser;

beforeAll(async () => {
  const onPath = process.env.PATH.split(path.delimiter).map((folder) => path.join(folder, "chromium")).find((file) => fs.existsSync(file));
  const executablePath = process.env.CHROMIUM ?? onPath;
  if (!executablePath) throw new Error("these tests need chromium on the PATH, or CHROMIUM set to a browser");
  browser = await chromium.launch({ executablePath, args: FLAGS });
});

afterAll(() => browser?.close());

/** What a page with this script tag shows on its console, once that is `count` lines. */
async function consoleOf(folder, tag, count) {
  const server = http.createServer(({ url }, response) => {
    const isScript = /\.[cm]js$/.test(url);
    response.writeHead(200, { "content-type": `text/${isScript ? "javascript" : "html"}; charset=utf-8`, "content-security-policy": "script-src 'self'" });
    response.end(isScript ? fs.readFileSync(path.join(folder, path.basename(url))) : `<!doctype html>${tag}`);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const page = await browser.newPage();
  try {
    const lines = [];
    const shown = new Promise((resolve, reject) => {
      page.on("console", (message) => lines.push(`${message.type()}: ${message.text()}`) === count && resolve());
      page.on("pageerror", reject);
      setTimeout(resolve, 60_000).unref();
    });
    await Promise.all([shown, page.goto(`http://127.0.0.1:${server.address().port}/`)]);
    return lines;
  } finally {
    await page.close();
    server.close();
  }
}

describe.each(NODES)("built on Node $major", SLOW, ({ major, executable }) => {
  const [name, tag] = major === 20 ? ["main.cjs", "<script"] : ["main.mjs", '<script type="module"'];

  test(`a program, as ${name}`, async () => {
    const { folder, build } = await spvmccProject(FILES, { withShop: true, executable });
    await build(`-I lib -o ${name} main.spvm`);
    expect(await consoleOf(folder, `${tag} src="${name}"></script>`, 7)).toEqual([
      "log: Zoë: €3.50",
      "log: 34 0.12 4611686018427387904",
      "log: 1",
      "log: no line endZoë left",
      "error: a price cannot be -1",
      "error:   Shop::Cart#add at lib/SPVM/Shop/Cart.spvm line 16",
      "error:   eval::anon_class::0#main at main.spvm line 9",
    ]);
  });

  test("a library", async () => {
    const { folder, build } = await spvmccProject(FILES, { withShop: true, executable });
    await build("-I lib -o cart.mjs --class Shop::Cart");
    expect(await consoleOf(folder, '<script type="module" src="user.mjs"></script>', 4)).toEqual([
      "log: 5", expect.stringMatching(/^log: at Shop::Cart#add \(lib\/SPVM\/Shop\/Cart.spvm:16:\d+\)$/), "log: Al left", "log: done",
    ]);
  });
});
