// Servers that log nothing themselves, each with and without the preload.
import assert from "node:assert/strict";
import { join } from "node:path";
import { describe, it } from "node:test";
import { sh } from "../packages/installs.ts";
import { assertSame, assertWorks, SIDE_BY_SIDE } from "./support/comparison.ts";
import { launch, requests } from "./support/launch.ts";
import { installation, project } from "./support/project.ts";
import { binary, BUN, command, DENO, label, NODE_24, RUNTIMES } from "./support/runtimes.ts";

const OLD_BUN = { name: "bun", version: "1.3.14" };
const NEWER = [DENO, BUN, NODE_24];
const SERVERS = {
  hono: [...NEWER, OLD_BUN],
  elysia: NEWER,
  express: [...RUNTIMES, OLD_BUN],
  fastify: RUNTIMES,
  nestjs: RUNTIMES,
  node_http: RUNTIMES,
  default_export: [BUN],
};
const TOGETHER = ["/reserve/pan", "/reserve/pot", "/reserve/lid"];
const FAILING = ["/count/jug", "/parse/ten", ...TOGETHER];
const statuses = [500, 500, 500, 500, 500, 200, 200, 404];
const post = (...paths) => requests(...paths.map((path) => [path, {}]));

async function visit(origin) {
  const first = await post("/count/jug", "/parse/ten")(origin);
  const together = await Promise.all(TOGETHER.map((path) => post(path)(origin)));
  const last = await post("/count/cup", "/lenient/jug", "/none")(origin);
  return [...first, ...together.flat(), ...last];
}

function assertBlocks({ log }) {
  const blocks = log.split(/^(?=-- START)/m);
  assert.equal(blocks.length, FAILING.length, log);
  for (const path of FAILING) {
    const item = path.split("/")[2];
    const block = blocks.find((one) => one.includes(`"POST","path":"${path}","status":500`));
    assert.ok(block, `No block for ${path} in:\n${log}`);
    const shown = [...block.matchAll(/ item \(string\) -> "(\w+)"/g)].map(([, value]) => value);
    assert.deepEqual([...new Set(shown)], [item], block);
    assert.equal(block.includes(`"basket":"of-${item}"`), TOGETHER.includes(path), block);
  }
}

const CERTIFY = "openssl req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem " +
  "-subj /CN=shop -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=CA:FALSE";
const env = { XDBG_FOLD_REPEATS: "false" };

describe("each failed request leaves its own block", SIDE_BY_SIDE, () => {
  for (const [name, runtimes] of Object.entries(SERVERS)) {
    for (const runtime of runtimes) {
      it(`${name} on ${label(runtime)}`, async () => {
        const cwd = await project("servers");
        const run = async (preload) =>
          await launch(await command(runtime, [`${name}.js`], { preload }), { cwd, env, visit });
        const [plain, preloaded] = [await run(false), await run(true)];
        assertWorks(plain, { statuses });
        assertSame(preloaded, plain);
        assertBlocks(preloaded);
      });
    }
  }

  for (const runtime of RUNTIMES) {
    it(`node_https on ${label(runtime)}`, async () => {
      const cwd = await project("servers");
      await sh(cwd, CERTIFY);
      const line = await command(runtime, ["node_https.js"], { preload: true });
      const served = await launch(line, { cwd });
      assertWorks(served, { prints: /^500$/m });
      assert.match(served.log, /"path":"\/jug","status":500[^]*item \(string\) -> "jug"/);
    });
  }

  it("deno serve, through xdbg run", async () => {
    const cli = join(await installation(), "node_modules/@x/debug/dist/src/cli/xdbg.js");
    const args = ["run", "-A", "--host=127.0.0.1", "--port=0", "default_export.js"];
    const cwd = await project("servers");
    const served = await launch([await binary(DENO), "run", "-A", cli, ...args], {
      cwd,
      env,
      visit,
    });
    assertWorks(served, { statuses });
    assertBlocks(served);
  });
});
