// Runs the command lines of `sharedXdbg`, one JSON line each, and ends both outputs with the code.
import process from "node:process";
import { runCommandLine } from "../../src/cli/dispatch.ts";
import { readBytes, STDIN } from "../../src/reader/read_bytes.ts";
import { consoleStream } from "../../src/runtime/console_streams.ts";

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
  for (const name of ["stdout", "stderr"] as const) consoleStream(name).write(`\0${code}\0`);
}
