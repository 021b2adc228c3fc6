// The `xdbg` command, in a child process.
import { once } from "node:events";
import { join } from "node:path";
import type { Readable } from "node:stream";
import { after } from "node:test";
import { fileURLToPath } from "node:url";
import { entryUrl, project, run, type RunOptions, start, tempDir } from "./programs.ts";

/** The command's entry file. */
export const XDBG = fileURLToPath(entryUrl("@x/debug/cli"));

/** Runs command lines, one JSON line each, and ends both outputs of each with its exit code. */
const SERVER = String.raw`import process from "node:process";
import { runCommandLine } from "@x/debug/src/cli/dispatch.ts";
import { readBytes, STDIN } from "@x/debug/src/reader/read_bytes.ts";
import { consoleStream } from "@x/debug/src/runtime/console_streams.ts";

function nextRequest() {
  const [buffer, decoder] = [new Uint8Array(1 << 16), new TextDecoder()];
  let text = "";
  while (!text.endsWith("\n")) {
    const length = readBytes(STDIN, buffer);
    if (length === 0) return undefined;
    text += decoder.decode(buffer.subarray(0, length), { stream: true });
  }
  return JSON.parse(text);
}

for (let request; (request = nextRequest());) {
  const { args, cwd, env } = request;
  const before = { ...process.env };
  process.chdir(cwd);
  Object.assign(process.env, env);
  const code = await runCommandLine(args);
  for (const name in env) {
    if (name in before) process.env[name] = before[name];
    else delete process.env[name];
  }
  for (const name of ["stdout", "stderr"]) consoleStream(name).write("\0" + code + "\0");
}`;

/** Runs `xdbg` to its end, by default in an empty folder. */
export function xdbg(args: string[], options: RunOptions = {}) {
  return run(XDBG, { cwd: options.cwd ?? tempDir(), ...options, args });
}

/** One command's output, and its exit code if the process has outlived it. */
function outputOf(stream: Readable) {
  let text = "";
  return new Promise<[string, number?]>((resolve) => {
    function finish() {
      stream.off("data", take).off("end", finish);
      const [output, code] = text.split("\0");
      resolve([output, code === undefined ? undefined : Number(code)]);
    }
    function take(chunk: string) {
      text += chunk;
      if (chunk.endsWith("\0") && text.split("\0").length > 2) finish();
    }
    stream.setEncoding("utf8").on("data", take).on("end", finish);
  });
}

/**
 * Like `xdbg`, but a test file's commands take turns in one process, which spares each the start of
 * a runtime. It is for commands that read no input and get no signal. Call it at the file's top.
 */
export function sharedXdbg() {
  let child: ReturnType<typeof start> | undefined;
  after(async () => {
    if (!child) return;
    child.stdin.end();
    await once(child, "close");
  });
  return async (
    args: string[],
    { cwd = tempDir(), env = {} }: Pick<RunOptions, "cwd" | "env"> = {},
  ) => {
    child ??= start(join(project({ "server.mjs": SERVER }), "server.mjs"));
    const outputs = Promise.all([outputOf(child.stdout), outputOf(child.stderr)]);
    child.stdin.write(`${JSON.stringify({ args, cwd, env })}\n`);
    const [[stdout, code], [stderr]] = await outputs;
    if (code !== undefined) return { code, stdout, stderr };
    child = undefined;
    throw new Error(`xdbg ${args.join(" ")} crashed:\n${stderr}`);
  };
}
