import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { childEnv, command, project, ROOT } from "../support/programs.ts";
import { sharedXdbg, XDBG } from "../support/xdbg.ts";

const shared = sharedXdbg();
const ENV = { DENO_SERVE_ADDRESS: "tcp:127.0.0.1:0" };
const RUN = ["run", "--runtime=deno", `--config=${join(ROOT, "deno.json")}`];
const APP = `import { Debug } from "@x/debug";
function share(total: bigint, people: bigint) { return total / people; }
class App {
  fetch = () => {
    try { share(5n, 0n); } catch (error) { Debug.debugException(error); }
    const { state } = Deno.permissions.querySync({ name: "net", host: "localhost:1" });
    return Response.json([import.meta.main, Deno.mainModule, Deno.args, state]);
  };
}
const app = new App();
`;

/** Starts `xdbg run`, makes one request, and ends it. */
async function visit(source: string, flags: string[], env = {}) {
  const cwd = project({ "app.ts": source });
  const [binary, ...args] = command(XDBG, { args: [...RUN, ...flags, "app.ts", "--port", "x"] });
  const child = spawn(binary, args, { cwd, env: childEnv({ ...ENV, ...env }) });
  const closed = once(child, "close");
  let stderr = "";
  try {
    const origin = await new Promise<string>((resolve, reject) => {
      closed.then(() => reject(new Error(stderr)));
      child.stderr.on("data", (chunk) => {
        const found = /Listening on (http:\/\/127\.0\.0\.1:\d+)\//.exec(stderr += chunk);
        if (found) resolve(found[1]);
      });
    });
    const answer = await (await fetch(origin)).json();
    assert.deepEqual(readdirSync(cwd).sort(), ["app.ts", "package.json"]);
    const url = pathToFileURL(join(cwd, "app.ts")).href;
    assert.deepEqual(answer, [true, url, ["--port", "x"], "prompt"]);
  } finally {
    child.kill();
    await closed;
  }
  assert.match(stderr, /local: people \(bigint\) -> 0n/);
  assert.doesNotMatch(stderr, /Hint|\.xdbg-|did you mean/);
}

test("serves with the flags of deno serve, and gives variables", async () => {
  const source = `${APP}export default { fetch: app.fetch };`;
  await visit(source, ["--host", "127.0.0.1", "--port", "0", "-R"], { DENO_SERVE_ADDRESS: "" });
});

test("serves a default export that turns out to have fetch, with no flag", async () => {
  await visit(`#!/usr/bin/env -S deno serve\n${APP}export { app as default };`, ["-R"]);
});

const NOT_SERVED: Record<string, [string, string[]]> = {
  "a default export without fetch": ["export default { port: 1 };", []],
  "a server, with --no-serve": ["export default { fetch() {} };", ["--no-serve"]],
  "a script that starts its own server": [
    `await Deno.serve({ onListen() {} }, () => new Response()).shutdown();
    export default { fetch() {} };`,
    [],
  ],
};

for (const [name, [source, flags]] of Object.entries(NOT_SERVED)) {
  test(`only runs ${name}`, async () => {
    const cwd = project({ "app.ts": `console.log(import.meta.main);\n${source}` });
    const { code, stdout, stderr } = await shared([...RUN, ...flags, "app.ts"], { cwd, env: ENV });
    assert.deepEqual([code, stdout], [0, "true\n"], stderr);
  });
}

test("refuses --serve on Node, and --no-serve beside a port", async () => {
  const cwd = project({ "app.mjs": "" });
  const onNode = await shared(["run", "--runtime=node", "--serve", "app.mjs"], { cwd });
  assert.match(onNode.stderr, /Node serves no default export: add --runtime=deno/);
  const both = await shared([...RUN, "--no-serve", "--port=0", "app.mjs"], { cwd });
  assert.match(both.stderr, /--no-serve does not go with --port=0/);
  assert.deepEqual([onNode.code, both.code], [2, 2]);
});
