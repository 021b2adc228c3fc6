// What the plugin starts in a page, split into chunks and served from loopback.
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { basename, join } from "node:path";
import { after, test } from "node:test";
import { build } from "esbuild";
import { rewrite } from "../../src/locals/rewrite/rewrite.ts";
import { project, ROOT } from "../support/programs.ts";
import { launch } from "./chromium.ts";

const browser = await launch();
after(() => browser.close());

const SHOP = `
  function total(order, password) {
    const count = order.items.length;
    return order.price.net * count + password.length;
  }
  async function pay(amount) {
    await amount;
    throw "declined";
  }
  globalThis.crash = () => void setTimeout(() => total({ items: ["tea"] }, "hunter2-secret"));
  globalThis.reject = () => void pay(41);`;

async function open(t, { start = "start_browser", main = "", lost = false } = {}) {
  const folder = project({
    "shop.js": rewrite({ source: SHOP, url: "/shop.js", syntax: "js", emitMap: false }).code,
  });
  const { outputFiles } = await build({
    stdin: {
      contents: `import "./src/plugin/${start}.ts";
        import ${JSON.stringify(join(folder, "shop.js"))}; ${main}`,
      resolveDir: ROOT,
    },
    bundle: true,
    minify: true,
    splitting: true,
    format: "esm",
    outdir: folder,
    write: false,
  });
  const fetched: string[] = [];
  const server = createServer(({ url }, response) => {
    fetched.push(url);
    if (url === "/") {
      return response.end('<!doctype html><script type="module" src="stdin.js"></script>');
    }
    const file = outputFiles.find(({ path }) => `/${basename(path)}` === url);
    const isThere = file && !(lost && url.includes("xdbg_blocks"));
    response.writeHead(isThere ? 200 : 404, { "content-type": "text/javascript" });
    response.end(isThere ? file.text : "");
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const page = await browser.newPage();
  t.after(() => page.close().then(() => void server.close()));
  const uncaught: string[] = [];
  page.on("pageerror", (error) => uncaught.push(error.message));
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  async function said(action: string, pattern = /END OF CRITICAL/) {
    const message = page.waitForEvent("console", (one) => pattern.test(one.text()));
    await page.evaluate(action);
    return (await message).text();
  }
  const hasWriter = () => fetched.some((url) => url.includes("xdbg_blocks"));
  return { page, said, uncaught, hasWriter };
}

test("fetches the writer at the first error, and shows masked variables", async (t) => {
  const { said, uncaught, hasWriter } = await open(t);
  assert.equal(hasWriter(), false);
  const block = await said("crash()");
  assert.equal(hasWriter(), true);
  assert.match(block, /count\b.* 1\n/);
  assert.match(block, /password.*\[REDACTED\]/);
  assert.match(block, /WARNING: objects and outer variables were read \d+ ms after/);
  assert.match(block, /browser.*Chrome/);
  assert.doesNotMatch(block, /hunter2|modules\(\)/);
  assert.equal(uncaught.length, 1);
  assert.doesNotMatch(await said("reject()"), /WARNING/);
});

test("keeps the variables of a rejected string while the writer loads", async (t) => {
  const { said } = await open(t);
  assert.match(await said("reject()"), /amount\b.* 41\n[^]*declined/);
});

test("gives the page's own handler the record at once, and only once", async (t) => {
  const { page, said, hasWriter } = await open(t, {
    main: `import { Debug } from "./mod.ts";
      globalThis.records = [];
      Debug.addHandler({ emit: (record) => records.push(record) });
      Debug.logUncaught();`,
  });
  assert.doesNotMatch(await said("crash()"), /WARNING/);
  const records = await page.evaluate("records");
  assert.deepEqual(records.map(({ error }) => error.type), ["TypeError"]);
  assert.doesNotMatch(JSON.stringify(records), /hunter2/);
  assert.equal(hasWriter(), false);
});

test("says so when the writer cannot be fetched, and adds no error", async (t) => {
  const { said, uncaught } = await open(t, { lost: true });
  assert.match(await said("crash()", /@x\/debug/), /xdbg_blocks did not load/);
  assert.equal(uncaught.length, 1);
});

test("writes no block for an event that has neither error nor place", async (t) => {
  const { said } = await open(t, { start: "start_browser_eager" });
  const block = await said(
    `dispatchEvent(new ErrorEvent("error", { message: "Script error." })); crash()`,
  );
  assert.match(block, /TypeError/);
  assert.doesNotMatch(block, /WARNING/);
});
