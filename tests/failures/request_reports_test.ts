// @ts-nocheck: tests are untyped
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { project, run, RUNTIME } from "../support/programs.ts";

const APP = `
import { Debug, getLogger, withContext } from "@x/debug";
import { failLater, failNow } from "./node_modules/library/index.js";

let open, arrived = 0;
const gate = new Promise((resolve) => open = resolve);
const together = () => (++arrived === 4 && open(), gate);
let shared;

function priceOf(item) {
  return item.missing.price;
}

export const routes = {
  ok: () => 200,
  sync: (item) => priceOf(item),
  async late(item) {
    getLogger("shop").debug("looking for " + item);
    await together();
    return await withContext({ user: item }, async () => priceOf(await item));
  },
  async shared(item) {
    shared ??= gate.then(() => failNow());
    together();
    await shared;
  },
  async text(item) {
    await together();
    throw "no stock";
  },
  async library(item) {
    await failLater();
  },
  handled(item) {
    try { priceOf(item); } catch { return 200; }
  },
  missing() {
    throw Object.assign(new Error("no such page"), { status: 404 });
  },
  busy: () => 503,
  second(item) {
    try { JSON.parse(item); } catch {}
    priceOf(item);
  },
  cleanup(item) {
    try { priceOf(item); } catch (error) {
      try { JSON.parse(item); } catch {}
      return 502;
    }
  },
  debug(item) {
    try { priceOf(item); } catch (error) { Debug.debugException(error); throw error; }
  },
  logger(item) {
    try { priceOf(item); } catch (cause) {
      getLogger("shop").error("no price", cause);
      throw new Error("wrapped", { cause });
    }
  },
};

export function route(url) {
  const [, name, item] = url.replace(/^http:..[^/]*/, "").split(/[/?]/);
  return routes[name](item);
}

export async function visit(port) {
  const paths = JSON.parse(process.env.PATHS);
  const answers = await Promise.all(paths.map(async (path) => {
    const headers = { "x-request-id": "id-" + path.split(/[/?]/)[2], ...JSON.parse(process.env.HEADERS) };
    const response = await fetch("http://127.0.0.1:" + port + path, { headers });
    await response.text();
    return response.status;
  }));
  console.log(answers.join());
  // The timers that a closed connection has set come first.
  await new Promise((resolve) => setTimeout(resolve));
  process.exit();
}`;

const LIBRARY = `
export function failNow() { throw new RangeError("refused"); }
export async function failLater() { await 0; failNow(); }
export async function answer(work) {
  try { return await work(); } catch (error) { return error.status ?? 500; }
}`;

const HEAD = `import process from "node:process";
import { route, visit } from "./app.js";
import { answer } from "./node_modules/library/index.js";
const local = { hostname: "127.0.0.1", port: 0 };
const respond = (status) => new Response("", { status });
const caught = async (request) => respond(await answer(() => route(request.url)));
function bare(request) {
  const status = route(request.url);
  return status.then ? status.then(respond) : respond(status);
}
const hook = (error) => respond(error.status ?? 500);
`;

const NODE_HTTP = `import { createServer } from "node:http";
const server = createServer(async (request, response) => {
  response.statusCode = await answer(() => route(request.url));
  response.end();
}).listen(0, "127.0.0.1", () => visit(server.address().port));`;

const SERVERS = {
  "node:http": NODE_HTTP,
  ...{
    node: {},
    deno: {
      "Deno.serve": `visit(Deno.serve({ ...local, onListen() {} }, caught).addr.port);`,
      "Deno.serve with onError": `const options = { ...local, handler: bare, onError: hook };
        visit(Deno.serve(Object.freeze({ ...options, onListen() {} })).addr.port);`,
    },
    bun: {
      "Bun.serve": `visit(Bun.serve(Object.freeze({ ...local, fetch: caught })).port);`,
      "Bun.serve with routes, reloaded": `
        const server = Bun.serve({ ...local, fetch: () => respond(418), error: hook });
        const routes = { "/fixed": respond(200), "/late/*": bare, "/*": { GET: bare } };
        visit(server.reload({ routes, error: hook }).port);`,
    },
  }[RUNTIME],
};

function serve(server, paths, { env = {}, headers = {}, preload = true } = {}) {
  const folder = project({
    "main.js": HEAD + server,
    "app.js": `import process from "node:process";${APP}`,
    "node_modules/library/index.js": LIBRARY,
    "node_modules/library/package.json": '{"type":"module"}',
  });
  const file = join(folder, "debug.log");
  const { stdout, stderr } = run(join(folder, "main.js"), {
    preload,
    env: {
      XDBG_DEBUG_FILE: file,
      // The rewrite keeps the frames that Bun would drop as tail calls.
      BUN_JSC_useTailCalls: "0",
      XDBG_FOLD_REPEATS: "false",
      PATHS: JSON.stringify(paths),
      HEADERS: JSON.stringify(headers),
      ...env,
    },
  });
  const log = existsSync(file) ? readFileSync(file, "utf8") : "";
  const blocks = log.split(/^(?=-- START OF )/m).filter(Boolean);
  const blockFor = (path) => {
    const found = blocks.filter((block) => block.includes(`"path":"${path}"`));
    assert.equal(found.length, 1, `${path} in:\n${log}${stderr}`);
    return found[0];
  };
  return { statuses: stdout.trim(), stderr: stderr.replaceAll(folder, ""), log, blocks, blockFor };
}

for (const [name, server] of Object.entries(SERVERS)) {
  describe(`a failed request of ${name}`, () => {
    it("leaves one block with the error that failed it, and others leave none", () => {
      const failing = ["/sync/a", "/library/b", "/second/c", "/cleanup/d"];
      const others = ["/ok/e", "/handled/f", "/missing/g", "/busy/h"];
      const { statuses, blocks, blockFor, log } = serve(server, [...failing, ...others]);
      assert.equal(statuses, "500,500,500,502,200,200,404,503");
      assert.equal(blocks.length, 4, log);
      assert.match(blockFor("/sync/a"), /"method":"GET",.*"status":500,"requestId":"id-a"/);
      assert.match(blockFor("/library/b"), /RangeError[^]*item \(string\) -> "b"/);
      assert.match(blockFor("/cleanup/d"), /"status":502/);
      assert.doesNotMatch(log, /SyntaxError/);
    });

    for (const route of ["late", "shared", "text"]) {
      it(`is not mixed with concurrent ones: ${route}`, () => {
        const items = ["a", "b", "c", "d"];
        const { blocks, blockFor } = serve(server, items.map((item) => `/${route}/${item}`));
        assert.equal(blocks.length, 4);
        for (const item of items) {
          const block = blockFor(`/${route}/${item}`);
          const shown = [...block.matchAll(/item \(string\) -> "(.)"/g)].map(([, value]) => value);
          assert.deepEqual([...new Set(shown)], [item], block);
          if (route === "late") assert.ok(block.includes(`"user":"${item}"`), block);
        }
      });
    }

    it("is not logged again after the program has logged it", () => {
      const { statuses, log } = serve(server, ["/debug/a", "/logger/b"]);
      assert.equal(statuses, "500,500");
      assert.match(log, /item \(string\) -> "a"/);
      assert.doesNotMatch(log, /"status":500/);
    });

    it("has its trace ID, and no secret of its query", () => {
      const trace = "0123456789abcdef".repeat(2);
      const headers = { traceparent: `00-${trace}-0123456789abcdef-01` };
      const { log } = serve(server, ["/sync/a?page=2&access_token=opensesame1"], { headers });
      assert.ok(log.includes(`"traceId":"${trace}"`), log);
      assert.match(log, /"path":"\/sync\/a\?page=2&access_token=/);
      assert.doesNotMatch(log, /opensesame1/);
    });

    it("ends with its own quiet events", () => {
      const items = ["a", "b", "c", "d"];
      const env = { XDBG_HISTORY: "5" };
      const { blockFor } = serve(server, items.map((item) => `/late/${item}`), { env });
      for (const item of items) {
        assert.deepEqual(blockFor(`/late/${item}`).match(/looking for \w/g), [
          `looking for ${item}`,
        ]);
      }
    });

    it("is not logged with LOG_REQUESTS off", () => {
      const { statuses, log } = serve(server, ["/sync/a"], { env: { XDBG_LOG_REQUESTS: "false" } });
      assert.deepEqual([statuses, log], ["500", ""]);
    });
  });
}

describe("a handler that throws to the runtime", () => {
  it("has its request in the one block under node:http", () => {
    const server = `process.on("uncaughtException", () => process.exit());` +
      NODE_HTTP.replace("async (", "(").replace(
        "await answer(() => route(request.url))",
        "route(request.url)",
      );
    const { blocks, blockFor } = serve(server, ["/sync/a"]);
    assert.match(blockFor("/sync/a"), /item \(string\) -> "a"/);
    assert.equal(blocks.length, 1);
  });

  if (RUNTIME === "node") return;
  const host = RUNTIME === "bun" ? "Bun" : "Deno";

  it("is logged, and printed as without the preload", () => {
    const server = `console.error(${host}.serve.name, ${host}.serve.length);
      const server = ${host}.serve({ ...local, fetch: bare, handler: bare, onListen() {}, development: false });
      visit(server.port ?? server.addr.port);`;
    for (const path of ["/sync/a", "/library/a"]) {
      const [plain, watched] = [false, true].map((preload) => serve(server, [path], { preload }));
      assert.match(watched.blockFor(path), /"status":500/);
      const calls = ({ stderr }) => stderr.match(/^serve \d|^\w+Error.*|^ +at [^:]*/gm);
      assert.deepEqual(calls(watched), calls(plain));
    }
  });
});
