// Runs a command, and gathers all that can be seen of it from outside.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { childEnv, tempDir } from "../../support/programs.ts";
import { installation } from "./project.ts";

const ORIGIN = /http:\/\/127\.0\.0\.1:\d+(?=\D)/g;
const HANG_MS = 120_000;
const XDBG_CACHE_DIR = tempDir();

export interface LaunchOptions {
  cwd: string;
  env?: Record<string, string>;
  /**
   * For a server, which must listen on port 0 and print `http://127.0.0.1:<port>`. This is called
   * with that origin, and its result is the outcome's `responses`. The server then gets SIGTERM.
   */
  visit?: (origin: string) => Promise<unknown>;
}

/** Runs to the end, with the pinned packages' commands on the path and a debug log of its own. */
export async function launch([program, ...args]: string[], { cwd, env, visit }: LaunchOptions) {
  const logFile = join(tempDir(), "debug.log");
  const base = childEnv({ XDBG_DEBUG_FILE: logFile, XDBG_CACHE_DIR, DENO_NO_UPDATE_CHECK: "1" });
  const PATH = join(await installation(), "node_modules/.bin") + delimiter + base.PATH;
  const child = spawn(program, args, {
    cwd,
    env: { ...base, PATH, ...env },
    stdio: ["ignore", "pipe", "pipe"],
    timeout: HANG_MS,
    killSignal: "SIGKILL",
  });
  const printed = { stdout: "", stderr: "" };
  let visited: Promise<unknown> | undefined;
  for (const name of ["stdout", "stderr"]) {
    child[name].setEncoding("utf8").on("data", (text) => {
      printed[name] += text;
      const origin = visit && !visited && printed[name].match(ORIGIN)?.[0];
      if (!origin) return;
      visited = visit(origin).finally(() => child.kill());
      visited.catch(() => {});
    });
  }
  const [code, signal] = await once(child, "close");
  const responses = await visited?.catch((cause) => {
    throw new Error(`Cannot visit the server:\n${printed.stdout}${printed.stderr}`, { cause });
  });
  // A port, a folder and a process ID are new in each run.
  const steady = (text: string) =>
    text.replace(ORIGIN, "<origin>").replaceAll(cwd, "<project>").replace(
      /^\(node:\d+\)/gm,
      "(node)",
    );
  return {
    code,
    signal,
    stdout: steady(printed.stdout),
    stderr: steady(printed.stderr),
    responses,
    log: existsSync(logFile) ? readFileSync(logFile, "utf8") : "",
  };
}

export type Outcome = Awaited<ReturnType<typeof launch>>;

/** A `visit` that gets each path in turn, or posts to it where a JSON body follows the path. */
export function requests(...list: (string | [path: string, body: unknown])[]) {
  return async (origin: string) => {
    const responses = [];
    for (const request of list) {
      const [path, body] = typeof request === "string" ? [request] : request;
      const post = { method: "POST", headers: { "content-type": "application/json" } };
      const init = body === undefined ? {} : { ...post, body: JSON.stringify(body) };
      const response = await fetch(origin + path, { redirect: "manual", ...init });
      const headers = [...response.headers].filter(([name]) => name !== "date");
      responses.push({ path, status: response.status, headers, body: await response.text() });
    }
    return responses;
  };
}
