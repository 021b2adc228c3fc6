// @ts-nocheck: tests are untyped
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, it } from "node:test";
import { project, run, RUNTIME } from "../support/programs.ts";

/** `serve(handler)` gives the origin of a server for a fetch handler, on every runtime. */
const HEAD = `import process from "node:process";
import { createServer } from "node:http";
async function serve(handler) {
  const local = { hostname: "127.0.0.1", port: 0 };
  const fail = () => new Response("", { status: 500 });
  const websocket = { message: (socket, text) => socket.send(text + "!") };
  const origin = (port) => "http://127.0.0.1:" + port;
  if (globalThis.Bun) return origin(Bun.serve({ ...local, fetch: handler, error: fail, websocket }).port);
  if (globalThis.Deno) return origin(Deno.serve({ ...local, onError: fail, onListen() {} }, handler).addr.port);
  const server = createServer(async (request, response) => {
    const left = new AbortController();
    response.on("close", () => left.abort());
    try {
      const { body } = await handler({ url: request.url, signal: left.signal });
      for await (const chunk of body) response.write(chunk);
    } catch {
      response.statusCode = 500;
    }
    response.end();
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return origin(server.address().port);
}
`;

function outcome(source, env = {}) {
  const folder = project({ "main.js": `${HEAD}${source}\nprocess.exit();`, "debug.log": "" });
  const file = join(folder, "debug.log");
  const { stdout, stderr } = run(join(folder, "main.js"), {
    preload: true,
    flags: { deno: ["--v8-flags=--expose-gc"], node: ["--expose-gc"] }[RUNTIME],
    env: { XDBG_DEBUG_FILE: file, ...env },
  });
  return { printed: stdout + stderr, log: readFileSync(file, "utf8") };
}

describe("a watched server", () => {
  it("sends a stream's first chunk before the stream has ended", () => {
    const seen = outcome(`let stream;
      const origin = await serve(() => new Response(new ReadableStream({
        start: (controller) => (stream = controller).enqueue(new Uint8Array([1])),
      })));
      const reader = (await fetch(origin)).body.getReader();
      console.log(String((await reader.read()).value));
      stream.close();
      console.log((await reader.read()).done);`);
    assert.deepEqual(seen, { printed: "1\ntrue\n", log: "" });
  });

  it("tells a handler that the client has left, and logs its failure after that", () => {
    const { printed, log } = outcome(`const client = new AbortController();
      let failing;
      const failed = new Promise((resolve) => failing = resolve);
      const origin = await serve(async ({ signal }) => {
        await new Promise((resolve) => {
          signal.addEventListener("abort", resolve);
          client.abort();
        });
        setTimeout(failing);
        throw new RangeError("too late");
      });
      await fetch(origin + "/slow", { signal: client.signal }).catch(({ name }) => console.log(name));
      await failed;`);
    assert.match(printed, /^AbortError$/m);
    assert.match(log, /\[RangeError\] .*"path":"\/slow"/);
  });

  it("holds no failed request, and keeps an earlier bug in the log, in a storm", () => {
    const { printed, log } = outcome(`const carts = [];
      // Time gives a folded error new blocks.
      performance.now = () => 1e6;
      const origin = await serve(({ url }) => {
        if (url.endsWith("/first")) throw new SyntaxError("the earlier bug");
        const cart = { url };
        carts.push(new WeakRef(cart));
        return cart.lines.length;
      });
      await (await fetch(origin + "/first")).text();
      for (let sent = 0; sent < 400; sent++) await (await fetch(origin + "/" + sent)).text();
      await new Promise((resolve) => setTimeout(resolve));
      globalThis.Bun ? Bun.gc(true) : gc();
      console.log(carts.length, carts.filter((cart) => cart.deref()).length < 40);`);
    assert.equal(printed, "400 true\n");
    assert.match(log, /SyntaxError: the earlier bug/);
    assert.ok(log.split("-- START").length < 20);
  });

  if (RUNTIME === "node") return;

  it("upgrades to a WebSocket", () => {
    const seen = outcome(`const origin = await serve((request, server) => {
        try { JSON.parse("{"); } catch {}
        if (globalThis.Bun) return void server.upgrade(request);
        const { socket, response } = Deno.upgradeWebSocket(request);
        socket.onmessage = ({ data }) => socket.send(data + "!");
        return response;
      });
      const socket = new WebSocket(origin.replace("http", "ws"));
      socket.onopen = () => socket.send("hello");
      console.log((await new Promise((resolve) => socket.onmessage = resolve)).data);`);
    assert.deepEqual(seen, { printed: "hello!\n", log: "" });
  });
});
