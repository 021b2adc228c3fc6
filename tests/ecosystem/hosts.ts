// Logging, the decorators and `xdbg` on the oldest versions, the newest and the troublesome ones.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { launch, requests } from "./support/launch.ts";
import { installation, project } from "./support/project.ts";
import {
  binary,
  command,
  label,
  NODE_20,
  NODE_24,
  type Runtime,
  RUNTIMES,
} from "./support/runtimes.ts";

const deno = (version: string): Runtime => ({ name: "deno", version });
const OLD: Runtime[] = [
  deno("2.1.0"),
  deno("2.8.0"),
  { name: "bun", version: "1.2.0" },
  { name: "bun", version: "1.3.14" },
  { name: "node", version: "20.16.0" },
  { name: "node", version: "22.17.0" },
];

const DECORATED = `import { catchAndLog, Debug, getLogger, traced, withContext } from "@x/debug";
const tax = traced(function tax(price) { return price * 2; });
const total = traced(async function total(price) {
  await new Promise((done) => setTimeout(done, 1));
  return tax(price);
});
const parse = catchAndLog(function parse(text) { return JSON.parse(text); }, { default: "none" });
const totals = await Promise.all([1, 2].map((id) => withContext({ id }, () => total(id))));
Debug.debugLog("outside");
getLogger("shop").warning("low stock");
console.log(totals.join(), parse("{"));`;

for (const runtime of [...OLD, ...RUNTIMES]) {
  test(`${label(runtime)} logs, and keeps contexts across await`, async () => {
    const cwd = await project(undefined, { "app.mjs": DECORATED });
    const { code, stdout, stderr, log } = await launch(await command(runtime, ["app.mjs"]), {
      cwd,
    });
    assert.deepEqual([code, stdout], [0, "2,4 none\n"], stderr);
    for (const id of [1, 2]) {
      assert.ok(log.includes(`]   -> tax(price=${id}) | {"id":${id}}\n`), log);
    }
    assert.match(log, /outside\n[^]*low stock[^]*local: text \(string\) -> "\{"/);
  });
}

async function xdbg(runtime: Runtime, args: string) {
  const entry = join(await installation(), "node_modules/@x/debug/bin/xdbg.js");
  return await command(runtime, [entry, ...args.split(" ")]);
}

test("xdbg run logs a crash on a Deno without --preload, and leaves no file", async () => {
  const cwd = await project(undefined, {
    "app.ts": `console.log(Deno.mainModule === import.meta.url, Deno.args.join());
      throw new RangeError("late");`,
  });
  const { code, stdout, log } = await launch(await xdbg(deno("2.1.0"), "run app.ts a b"), { cwd });
  assert.deepEqual([code, stdout, readdirSync(cwd).sort()], [1, "true a,b\n", [
    "app.ts",
    "package.json",
  ]]);
  assert.match(log, /START OF CRITICAL[^]*RangeError: late/);
  assert.doesNotMatch(log, /global: (?:Buffer|setTimeout)|--preload/);
});

test("xdbg run keeps import.meta.main true there, and names the version to get", async () => {
  const cwd = await project(undefined, { "app.ts": "console.log(import.meta.main);" });
  const { stdout, stderr } = await launch(await xdbg(deno("2.1.0"), "run app.ts"), { cwd });
  assert.equal(stdout, "true\n");
  assert.match(stderr, /^@x\/debug: .*Upgrade to Deno 2\.8\.3.*\n$/);
});

test("xdbg run serves a default export on the oldest Deno", async () => {
  const cwd = await project(undefined, {
    "app.ts": `export default { fetch: () => new Response("hello") };`,
  });
  const line = await xdbg(deno("2.1.0"), "run --host 127.0.0.1 --port 0 app.ts");
  const { responses, stderr } = await launch(line, { cwd, visit: requests("/") });
  assert.equal(responses?.[0].body, "hello", stderr);
});

test("an old Deno is told to upgrade, by xdbg pdb and by the hint", async () => {
  const cwd = await project(undefined, { "app.mjs": DECORATED });
  const { code, stderr } = await launch(await xdbg(deno("2.1.0"), "pdb app.mjs"), { cwd });
  assert.deepEqual([code, stderr], [1, "xdbg pdb: needs Deno 2.8.0 or newer, and this is 2.1.0\n"]);
  const { log } = await launch(await command(deno("2.1.0"), ["app.mjs"]), { cwd });
  assert.match(log, /Hint: .*upgrade to Deno 2\.8\.3/);
});

const TYPED = `import { Debug } from "@x/debug";
function share(total: bigint, people: bigint) { return total / people; }
try { share(5n, 0n); } catch (error) { Debug.debugException(error); }`;
const VARIABLE = /local: people \(bigint\) -> 0n/;

test("xdbg run says how to run TypeScript on a Node that cannot, and that works", async () => {
  const cwd = await project(undefined, { "app.ts": TYPED });
  const { code, stderr } = await launch(await xdbg(NODE_20, "run app.ts"), { cwd });
  assert.equal(code, 1);
  const [flag] = /--import=\S+/.exec(stderr) ?? assert.fail(stderr);
  assert.match((await launch(await xdbg(NODE_20, `run ${flag} app.ts`), { cwd })).log, VARIABLE);
  assert.match((await launch(await xdbg(NODE_24, "run app.ts"), { cwd })).log, VARIABLE);
});

test("under tsx, the command in the hint gives variables", async () => {
  const cwd = await project(undefined, { "app.ts": TYPED });
  for (const start of [["tsx"], [await binary(NODE_20), "--import", "tsx"]]) {
    const { log } = await launch([...start, "app.ts"], { cwd });
    const [, hinted] = /start with: (.*) <file>/.exec(log) ?? assert.fail(log);
    assert.match((await launch([...hinted.split(" "), "app.ts"], { cwd })).log, VARIABLE);
  }
});
