// @ts-nocheck: tests are untyped
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { request } from "node:http";
import { test } from "node:test";
import { project, RUNTIME, tempDir } from "../support/programs.ts";
import { debugged, SHOP } from "../support/web_debugger.ts";
import { sharedXdbg, xdbg } from "../support/xdbg.ts";

const shared = sharedXdbg();

function ask(address: string, path: string, headers = {}, body?: string) {
  const { port, search } = new URL(address);
  const options = {
    host: "127.0.0.1",
    port,
    path: path.replace("?TOKEN", search),
    method: body === undefined ? "GET" : "POST",
    headers,
    agent: false,
  };
  return new Promise<{ status; text; headers }>((done, fail) =>
    request(options, async (response) => {
      let text = "";
      for await (const chunk of response) text += chunk;
      done({ status: response.statusCode, text, headers: response.headers });
    }).on("error", fail).end(body)
  );
}

async function blocks(address: string, count: number) {
  for (let version = -1;;) {
    const data = JSON.parse((await ask(address, `/data?TOKEN&after=${version}`)).text);
    const found = data.records.filter((record) => record.error).map((record) => record.error);
    if (found.length >= count || data.ended) return found;
    version = data.version;
  }
}

async function evaluate(address: string, key: string, source: string) {
  const headers = { origin: new URL(address).origin };
  const { text } = await ask(address, "/evaluate?TOKEN", headers, JSON.stringify({ key, source }));
  return JSON.parse(text);
}

const keyOf = (error, name: string) =>
  error.frames.findLast((one) => one.function === name).console;
const WAIT = `process.stdin.on("end", () => process.exit(0)).resume(); console.log("up");`;

test("a failed request's frames have consoles, and only the page's own requests reach them", async () => {
  const flags = RUNTIME === "deno" ? ["--allow-net=127.0.0.1:0", "--allow-read=."] : [];
  const { address, said, stop } = await debugged({ "app.mjs": SHOP }, flags);
  try {
    assert.equal(await (await fetch(said + "tea")).text(), "sorry");
    const [error] = await blocks(address, 1);
    const key = keyOf(error.related[0].error, "total");
    const value = async (source: string, at = key) => (await evaluate(address, at, source)).text;
    assert.equal(await value("count * 21"), "42");
    assert.match(await value("item.toUpperCase()", keyOf(error, "checkOut")), /TEA/);
    assert.match(await value("nothing"), /^ReferenceError/);
    assert.match(await value("1 +"), /^SyntaxError/);
    assert.equal(await (await fetch(said + "jam")).text(), "sorry");
    assert.equal(await value("served"), "2");

    const { origin, port } = new URL(address);
    const code = JSON.stringify({ key, source: "count = 0" });
    const refused = [
      ["/", {}],
      ["/data", {}],
      ["/?token=", {}],
      [`/?token=${"0".repeat(48)}`, {}],
      ["/?TOKEN", { host: `shop.example:${port}` }],
      ["/data?TOKEN", { origin: "null" }],
      ["/evaluate", { origin }, code],
      ["/evaluate?TOKEN", {}, code],
      ["/evaluate?TOKEN", { origin: new URL(said).origin }, code],
    ] as const;
    for (const [path, headers, body] of refused) {
      const { status, text } = await ask(address, path, headers, body);
      assert.deepEqual([path, headers, status, text.slice(0, 8)], [path, headers, 403, "Refused:"]);
    }
    assert.equal(await value("count"), "2");
    assert.equal((await ask(address, "/evaluate?TOKEN", { origin }, "null")).status, 400);
    assert.equal((await ask(address, "/evaluate?TOKEN", { origin }, " ".repeat(2e5))).status, 413);
    const page = await ask(address, "/?TOKEN");
    assert.equal(page.headers["referrer-policy"], "no-referrer");
    assert.match(page.text, /cannot check out/);
    assert.doesNotMatch(page.text, /hunter2-secret/);
  } finally {
    await stop();
  }
});

test("only the last ten errors keep their frames, and each call of a recursion has its own", async () => {
  const { address, stop, child } = await debugged({
    "app.mjs": `import { Debug } from "@x/debug";
      Debug.setConfig({ FOLD_REPEATS: false });
      function descend(depth, round) {
        if (depth === 0) throw new Error("bottom");
        descend(depth - 1, round);
        return depth;
      }
      function fail(round) {
        try { descend(30, round); } catch (error) { Debug.debugException(error); }
      }
      fail(0);
      process.stdin.on("data", () => { for (let round = 1; round <= 10; round++) fail(round); });
      ${WAIT}`,
  });
  try {
    const [first] = await blocks(address, 1);
    const calls = first.frames.filter((frame) => frame.function === "descend");
    const depthIn = async (frame) => (await evaluate(address, frame.console, "depth")).text;
    assert.deepEqual([await depthIn(calls[0]), await depthIn(calls.at(-1))], ["30", "0"]);
    child.stdin.write("more\n");
    const all = await blocks(address, 11);
    assert.equal(keyOf(all[0], "descend"), undefined);
    assert.match(await depthIn(calls[0]), /Only the last 10/);
    assert.equal((await evaluate(address, keyOf(all[1], "descend"), "round")).text, "1");
  } finally {
    await stop();
  }
});

test("a logger's own handler reaches the page, a fork does not, and no secret is given", async () => {
  const { address, said, output, stop } = await debugged({
    "child.mjs": `import { Debug } from "@x/debug";
      Debug.debugException(new Error("in the child"));`,
    "app.mjs": `import { fork } from "node:child_process";
      import { basicConfig, Debug, getLogger } from "@x/debug";
      basicConfig({ level: "INFO" });
      function pay(amount) { throw new Error("declined"); }
      fork("child.mjs").on("exit", () => {
        try { pay(41); } catch (error) { getLogger("shop").exception("cannot pay", error); }
        Debug.debugException(new Error("in the parent"));
        console.log(JSON.stringify([process.env, process.execArgv]));
        ${WAIT}
      });`,
  });
  try {
    const all = await blocks(address, 2);
    assert.deepEqual(all.map(({ message }) => message), ["declined", "in the parent"]);
    assert.equal((await evaluate(address, keyOf(all[0], "pay"), "amount + 1")).text, "42");
    assert.doesNotMatch(said, new RegExp(`TICKET|xdbg-web-|${address.split("=")[1]}`));
  } finally {
    await stop();
  }
  assert.match(output.stderr, /in the child/);
});

test("a crash reaches a waiting page, and ends xdbg with the program's code", async () => {
  const { address, child, closed } = await debugged({
    "app.mjs": `process.stdin.on("data", () => setTimeout(() => { throw new Error("fatal"); }));
      console.log("up");`,
  });
  const waiting = blocks(address, 1);
  await ask(address, "/?TOKEN");
  child.stdin.write("go\n");
  assert.equal((await waiting)[0].message, "fatal");
  assert.equal((await closed)[0], 1);
});

test("a finished program ends, and nothing but the flag starts the debugger", async () => {
  const cwd = project({ "app.mjs": `console.log("done");`, ".env": "XDBG_WEB=1" });
  const on = await shared(["run", "--web", "app.mjs"], { cwd });
  assert.deepEqual([on.code, on.stdout], [0, "done\n"]);
  assert.match(
    on.stderr,
    /^xdbg: the web debugger is at http:\/\/127\.0\.0\.1:\d+\/\?token=\w{48}\n$/,
  );
  const off = await shared(["run", "app.mjs", "--web"], { cwd, env: { XDBG_RUN_TICKET: "1" } });
  assert.deepEqual([off.code, off.stdout, off.stderr], [0, "done\n", ""]);
});

if (RUNTIME === "deno") {
  test("says so when it may not open a port, and leaves no folder behind", () => {
    const [cwd, env] = [project({ "app.mjs": "" }), { TMPDIR: tempDir() }];
    const permissions = ["-A", "--deny-net"];
    const { code, stderr } = xdbg(["run", "--web", "app.mjs"], { cwd, env, permissions });
    assert.equal(stderr, "xdbg run: the web debugger needs --allow-net=127.0.0.1\n");
    assert.deepEqual([code, readdirSync(env.TMPDIR)], [1, []]);
  });
}
