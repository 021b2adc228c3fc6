import assert from "node:assert/strict";
import { type AddressInfo, createServer } from "node:net";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { command, entryUrl, project, RUNTIME } from "../support/programs.ts";
import { sharedXdbg } from "../support/xdbg.ts";
import { isOpen, LiveProcess, xdbg } from "./live_process.ts";

const shared = sharedXdbg();

function launch(source: string) {
  const folder = project({ "app.ts": source });
  const flags = RUNTIME === "bun" ? ["--preload", fileURLToPath(entryUrl("@x/debug/pdb"))] : [];
  const permissions = ["--allow-sys", "--allow-net=127.0.0.1"];
  const words = command("app.ts", { flags, permissions });
  return { folder, app: new LiveProcess(words, folder, { XDBG_PREPARE: "listen" }) };
}

/** Types at a stop in the program's own code. A program that got no time to run is only `<idle>`. */
async function attached(port: string, folder: string, input: string) {
  for (let tries = 1;; tries++) {
    const client = new LiveProcess(xdbg("attach", port), folder);
    await client.expect(/\(Pdb\) /);
    const again = client.text.includes("<idle>") && tries < 20;
    client.child.stdin.end(again ? "q\n" : input);
    const code = await client.ended();
    if (!again) return { code, text: client.text.replaceAll(`${folder}/`, "") };
  }
}

async function ownServer() {
  const server = createServer((socket) => socket.on("error", () => {}).resume().end("hello\n"));
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const close = () => new Promise((resolve) => server.close(resolve));
  return { port: (server.address() as AddressInfo).port, close };
}

test("leaving lets the program go on, and a debugger can attach again", async () => {
  const { folder, app } = launch(`import { breakpoint, listen } from "@x/debug/pdb";
const state: { word: string } = { word: "first" };
console.log("port", listen(0));
breakpoint();
const timer = setInterval(() => {
  console.log(state.word), state.word === "last" && clearInterval(timer);
}, 30);`);
  try {
    const [, port] = await app.expect(/port (\d+)\n/);
    await app.expect(/first\n/);
    assert.match(
      app.text,
      new RegExp(`listening on 127.0.0.1:${port}. Run: xdbg attach ${port}\n`),
    );
    const one = await attached(port, folder, 'state.word = "second"\nq\n');
    assert.match(one.text, /> app.ts\([56]\)<anonymous>\(\)\n/);
    assert.equal(one.code, 0);
    await app.expect(/second\nsecond\n/);
    const two = await attached(
      port,
      folder,
      'state.word\nstate.word = "last"\nc\n',
    );
    assert.match(two.text, /\(Pdb\) "second"\n/);
    assert.deepEqual([two.code, await app.ended(), await isOpen(Number(port))], [0, 0, false]);
  } finally {
    app.child.kill("SIGKILL");
  }
});

test("with wait, the program waits for the debugger, and survives a debugger that is killed", async () => {
  const { folder, app } = launch(`import { listen } from "@x/debug/pdb";
globalThis.state = { eggs: 1 };
listen(0, { wait: true });
const poll = setInterval(() => state.eggs > 1 && clearInterval(poll, console.log("eggs", state.eggs)), 20);`);
  try {
    const [, port] = await app.expect(/waiting on 127.0.0.1:(\d+)\./);
    const client = new LiveProcess(xdbg("attach", port), folder);
    await client.answer("state.eggs = 2\n");
    await client.expect(/\(Pdb\) /);
    client.child.kill("SIGKILL");
    await client.ended();
    assert.match(client.text, RUNTIME === "bun" ? /app.ts\(/ : /app.ts\([34]\)<module>/);
    await app.expect(/eggs 2\n/);
    assert.equal(await app.ended(), 0);
  } finally {
    app.child.kill("SIGKILL");
  }
});

test("listen throws for a port that is taken or is none, and keeps no program alive", async () => {
  const { port, close } = await ownServer();
  const { app } = launch(`import { listen } from "@x/debug/pdb";
for (const port of [${port}, -1, "80"]) {
  try {
    listen(port);
  } catch (error) {
    console.log(error.message);
  }
}
console.log("same", listen() === listen());`);
  const code = await app.ended().finally(close);
  assert.match(app.text, new RegExp(`Cannot open 127.0.0.1:${port}: `));
  assert.equal(app.text.match(/Cannot listen: expected a port from 0 to 65535/g)?.length, 2);
  assert.match(app.text, /same true/);
  assert.equal(code, 0);
});

test("attach says when a port has something else on it, or nothing", async () => {
  const { port, close } = await ownServer();
  const attach = () => shared(["attach", String(port)]);
  assert.match(
    (await attach().finally(close)).stderr,
    /does not answer as a debuggable program\n$/,
  );
  assert.deepEqual(await attach(), {
    code: 1,
    stdout: "",
    stderr: `xdbg attach: nothing is listening on 127.0.0.1:${port}. ` +
      `Has the program called listen(${port})?\n`,
  });
});

test("attach takes only a port", async () => {
  const { code, stderr } = await shared(["attach", "far:away"]);
  assert.match(stderr, /expected a port from 1 to 65535, got far:away. .*SSH tunnel/);
  assert.equal(code, 2);
});
