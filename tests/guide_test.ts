// @ts-nocheck: tests are untyped
// Follows docs/guide.md step by step, and compares what each command prints with the page.
import assert from "node:assert/strict";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { test } from "node:test";
import { setTimeout as pause } from "node:timers/promises";
import { project, ROOT, RUNTIME, start } from "./support/programs.ts";
import { XDBG, xdbg } from "./support/xdbg.ts";

const GUIDE = readFileSync(join(ROOT, "docs/guide.md"), "utf8");
const BUG = /(?<=^Bug: )0x\w{8}/gm;
const TYPED = /(?<=^\(Pdb\) ).*\n/gm;

/** Each command with what it prints, and each diff as the command `patch`. */
const STEPS = [...GUIDE.matchAll(/^```(console|diff)\n([^]*?)^```/gm)].flatMap(([, kind, body]) =>
  (kind === "diff" ? [`patch\n${body}`] : body.split(/^\$ /m).slice(1))
    .map((step) => /(.*)\n([^]*)/.exec(step).slice(1))
);

/** Takes out what differs between runs and, on Bun, what comes from its engine's wording. */
function steady(output) {
  const anyRun = output
    .replace(/\d\d\/\d\d\/\d{4}, [\d:]+|\d{4}-\d\d-\d\d[T ][\d:.]+Z?|\d{8}T\d\dZ/g, "<time>")
    .replace(/127\.0\.0\.1:\d+/g, "<address>")
    .replace(/\d+ library frames?/g, "library frames");
  if (RUNTIME !== "bun") return anyRun;
  return anyRun.replace(/TypeError: .*/g, "TypeError").replaceAll("Server.<", "<")
    .replace(/(bug:? |postmortem |0x\w{8}-)0x\w{8}/gi, "$1<bug>");
}

test("every step of the guide prints what the page shows", async () => {
  const [, name, source] = /^```js (\S+)\n([^]*?)^```/m.exec(GUIDE);
  const cwd = project({ [name]: source });
  const read = (file) => existsSync(join(cwd, file)) ? readFileSync(join(cwd, file), "utf8") : "";
  const bugs = () => read("shop.log").match(BUG) ?? [];
  let server, ended, origin;
  let failures = 0;

  async function stop() {
    server?.kill();
    await ended;
  }

  const commands = {
    async "xdbg run"(args) {
      server = start(XDBG, { cwd, args, env: { PORT: "0" } });
      ended = once(server, "close");
      const failed = text(server.stderr).then((stderr) => [`The server ended: ${stderr}`]);
      const [printed] = await Promise.race([once(server.stdout, "data"), failed]);
      origin = String(printed).trim();
      return String(printed);
    },
    async curl([url]) {
      const headers = { host: new URL(origin).host, "user-agent": "curl/8", accept: "*/*" };
      const request = get(origin + url.slice(url.indexOf("/")), { agent: false, headers });
      const [response] = await once(request, "response");
      const body = await text(response);
      if (response.statusCode === 500) failures++;
      // The block is written just after the response.
      for (let tries = 0; bugs().length < failures && tries < 6000; tries++) await pause(10);
      return body;
    },
    cat: ([file]) => read(file),
    "xdbg errors": (args) => xdbg(args, { cwd }).stdout,
    async "xdbg postmortem"([command, bug, log], shown) {
      await stop();
      const typed = shown.match(TYPED);
      const args = [command, RUNTIME === "bun" ? bugs()[0] : bug, log];
      const { stdout, stderr } = xdbg(args, { cwd, input: typed.join("") });
      return stderr + stdout.replace(/\(Pdb\) /g, (prompt) => prompt + typed.shift());
    },
    patch(_, shown) {
      const [before, after] = shown.split("\n").map((line) => line.slice(1));
      writeFileSync(join(cwd, name), read(name).replace(before, after));
      return shown;
    },
  };

  const unused = new Set(Object.keys(commands));
  try {
    for (const [line, shown] of STEPS) {
      const command = Object.keys(commands).find((each) => line.startsWith(each));
      assert.ok(command, `Cannot follow the step: ${line}`);
      const printed = await commands[command](line.split(" ").slice(1), shown);
      assert.equal(steady(printed), steady(shown));
      unused.delete(command);
    }
  } finally {
    await stop();
  }
  assert.deepEqual([...unused], []);
});
