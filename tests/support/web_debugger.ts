// A program under `xdbg run --web`.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { childEnv, command, project, type Runtime } from "./programs.ts";
import { XDBG } from "./xdbg.ts";

/** A server whose every request fails. It ends with its input. */
export const SHOP = `import { createServer } from "node:http";
import process from "node:process";
let served = 0;
function total(order, password) {
  const count = order.items.length;
  return order.price.net * count + password.length;
}
function checkOut(item) {
  const order = { items: [item, "<b>milk</b>"] };
  try {
    return total(order, ["hunter2", "secret"].join("-"));
  } catch (cause) {
    throw new Error("cannot check out", { cause });
  }
}
const server = createServer((request, response) => {
  served++;
  try {
    checkOut(request.url.slice(1));
  } catch {
    response.writeHead(500).end("sorry");
  }
}).listen(0, "127.0.0.1", () => console.log("http://127.0.0.1:" + server.address().port + "/"));
process.stdin.on("end", () => process.exit(0)).resume();`;

/** Starts `app.mjs`, and waits for the address and for the program's first line. */
export async function debugged(
  files: Record<string, string>,
  flags: string[] = [],
  runtime?: Runtime,
) {
  const [binary, ...args] = command(XDBG, { runtime, args: ["run", "--web", ...flags, "app.mjs"] });
  const child = spawn(binary, args, { cwd: project(files), env: childEnv() });
  const output = { stdout: "", stderr: "" };
  const closed = once(child, "close");
  const find = (stream: "stdout" | "stderr", pattern: RegExp) =>
    new Promise<string>((found, fail) => {
      child[stream].on("data", (chunk) => {
        const match = pattern.exec(output[stream] += chunk);
        if (match) found(match[1]);
      });
      closed.then(() => fail(new Error(output.stderr)));
    });
  const [address, said] = await Promise.all([
    find("stderr", /debugger is at (\S+)\n/),
    find("stdout", /(.*)\n/),
  ]);
  return { address, said, output, closed, child, stop: () => (child.stdin.end(), closed) };
}
