// The `xdbg` command, in a child process.
import { once } from "node:events";
import type { Readable } from "node:stream";
import { after } from "node:test";
import { fileURLToPath } from "node:url";
import { entryUrl, run, type RunOptions, start, tempDir } from "./programs.ts";

/** The command's entry file. */
export const XDBG = fileURLToPath(entryUrl("@x/debug/cli"));

const SERVER = fileURLToPath(new URL("xdbg_server.ts", import.meta.url));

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
    child ??= start(SERVER, { cwd: tempDir() });
    const outputs = Promise.all([outputOf(child.stdout), outputOf(child.stderr)]);
    child.stdin.write(`${JSON.stringify({ args, cwd, env })}\n`);
    const [[stdout, code], [stderr]] = await outputs;
    if (code !== undefined) return { code, stdout, stderr };
    child = undefined;
    throw new Error(`xdbg ${args.join(" ")} crashed:\n${stderr}`);
  };
}
