// @ts-nocheck: tests are untyped
// Runs a test file under the runtime's own runner, with and without the preload.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { childEnv, command, project, ROOT, RUNTIME } from "../support/programs.ts";

export const FILE = "shop.test.js";

/** The command line of the runner. */
export function runner(preload: boolean, flags: string[] = []) {
  const [program, ...rest] = command(`./${FILE}`, { preload, flags });
  if (RUNTIME === "deno") return [program, "test", "--no-check", ...rest.slice(1)];
  if (RUNTIME === "bun") return [program, rest[0], "test", ...rest.slice(1)];
  return [program, "--test", ...rest.filter((flag) => flag !== "--enable-source-maps")];
}

/** The test and hook that each block in a text names. */
export function blockNames(text: string) {
  return [...text.matchAll(/ E 0x\w+ \[.*?\| (\{.*\})/g)]
    .map(([, fields]) => Object.values(JSON.parse(fields)).join(" @"));
}

export function runTests(source: string, { preload = true, flags = [], env = {} } = {}) {
  const cwd = project({ [FILE]: source });
  const [program, ...args] = runner(preload, flags);
  const XDBG_CACHE_DIR = join(ROOT, "node_modules/.cache/xdbg");
  const { status, stdout, stderr } = spawnSync(program, args, {
    cwd,
    env: childEnv({ XDBG_CACHE_DIR, XDBG_DEBUG_FILE: "tests.log", ...env }),
    encoding: "utf8",
    timeout: 100_000,
  });
  const read = (name) => existsSync(join(cwd, name)) ? readFileSync(join(cwd, name), "utf8") : "";
  const steady = (text) => text.replaceAll(cwd, "");
  return {
    code: status,
    stdout: steady(stdout),
    shown: steady(stdout + stderr),
    log: read("tests.log"),
    read: (name) => steady(read(name)),
  };
}
