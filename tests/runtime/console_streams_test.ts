import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { childEnv, command, project, type RunOptions, runSource } from "../support/programs.ts";

const PRELUDE = `import { consoleStream } from "@x/debug/src/runtime/console_streams.ts";
  const out = consoleStream("stdout"), err = consoleStream("stderr");`;
const FLOOD = `for (let i = 0; i < 1000; i++) out.write("x".repeat(999) + "\\n");`;

function commandLine(source: string, options?: RunOptions) {
  const script = join(project({ "main.ts": PRELUDE + source }), "main.ts");
  return command(script, options).map((word) => `'${word}'`).join(" ");
}

function shell(line: string) {
  return spawnSync("sh", ["-c", line], { env: childEnv(), encoding: "utf8", timeout: 60_000 });
}

test("writes in order with console.log and needs no permission", () => {
  const { stdout, stderr } = runSource(
    `${PRELUDE} console.log("a"); out.write("é\\n"); console.log("c"); err.write("" + out.colour);`,
    { permissions: [], env: { NO_COLOR: "" } },
  );
  assert.deepEqual({ stdout, stderr }, { stdout: "a\né\nc\n", stderr: "false" });
});

test("a closed pipe does not disturb the program", () => {
  const { stderr } = shell(`(${commandLine(FLOOD)}; echo "code $?" >&2) | head -c 1`);
  assert.equal(stderr, "code 0\n");
});

/** How many bytes of the flood reach a reader that starts only once the program is past it. */
function readLate(ending: string) {
  const done = join(project({}), "done");
  const line = commandLine(`${FLOOD}
    process.getBuiltinModule("node:fs").writeFileSync(${JSON.stringify(done)}, ""); ${ending}`);
  return shell(`${line} | (until [ -e '${done}' ]; do sleep 0.05; done; wc -c)`).stdout.trim();
}

test("a slow reader loses nothing, even when the program exits at once", () => {
  assert.equal(readLate("process.exit();"), "1000000");
});

test("a stalled reader does not hold the program up, and gets everything afterwards", () => {
  assert.equal(readLate(""), "1000000");
});

test("a terminal gets colour, unless NO_COLOR or TERM says otherwise", () => {
  const line = commandLine(`out.write("<" + out.colour + ">");`);
  const runs = ["NO_COLOR= TERM=xterm", "NO_COLOR=1 TERM=xterm", "NO_COLOR= TERM=dumb"]
    .map((env) => `${env} ${line}`).join("; ");
  const pty = process.platform === "linux"
    ? `-qc "${runs}" /dev/null`
    : `-q /dev/null sh -c "${runs}"`;
  const { stdout } = shell(`script ${pty} </dev/null`);
  assert.deepEqual(stdout.match(/<\w+>/g), ["<true>", "<false>", "<false>"]);
});
