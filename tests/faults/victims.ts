// Programs to which faults are done, and reading what they leave. It all takes Linux.
import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { readLog } from "../../src/reader/reader.ts";
import { childEnv, command, project, type RunOptions, RUNTIME } from "../support/programs.ts";

/** `open(kind, path, lines)` gives a function that logs a message in one of the public ways. */
const PRELUDE = `
  import * as fs from "node:fs";
  import process from "node:process";
  import { setTimeout as sleep } from "node:timers/promises";
  import * as x from "@x/debug";
  const { Debug } = x;
  const KINDS = ["debug", "plain", "rolling", "rotated"];
  function open(kind, path, lines = 1000, backupCount = 3) {
    if (kind === "debug") {
      Debug.setConfig({ DEBUG_FILE: path, ROLLER_LINES: lines });
      return (message) => Debug.debugLog(message, "log");
    }
    const logger = x.getLogger(kind);
    logger.setLevel("INFO");
    logger.addHandler(
      kind === "plain" ? new x.FileHandler(path)
        : kind === "rolling" ? new x.RollingFileHandler(path, { maxLines: lines })
        : new x.RotatingFileHandler(path, { maxBytes: lines * 64, backupCount }),
    );
    return (message) => logger.info(message);
  }
`;

export const KINDS = ["debug", "plain", "rolling", "rotated"];

/** The options of a test whose seconds of work a busy machine can turn into minutes. */
export const PATIENT = { timeout: 600_000 };

/** Writes a program that starts with the prelude, and returns its path. */
export function victim(source: string) {
  return join(project({ "main.ts": PRELUDE + source }), "main.ts");
}

/** Runs a line of bash in the script's folder, with `"$@"` as the command that runs the script. */
export function inShell(line: string, script: string, options: RunOptions = {}) {
  const folder = dirname(script);
  const { status, stdout, stderr } = spawnSync(
    "bash",
    ["-o", "pipefail", "-c", line, "bash", ...command(script, options)],
    { cwd: folder, env: childEnv(options.env), input: "", encoding: "utf8", timeout: 100_000 },
  );
  return { folder, code: status, stdout, stderr };
}

/** Runs a script that is killed if it takes more than `megabytes`, or a minute of processor time. */
export async function capped(script: string, megabytes: number) {
  const heap = `--max-old-space-size=${megabytes}`;
  const flags = { deno: [`--v8-flags=${heap}`], node: [heap], bun: [] }[RUNTIME];
  const [program, ...args] = command(script, { flags });
  const child = spawn(program, args, { cwd: dirname(script), env: childEnv() });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    child[name].setEncoding("utf8").on("data", (text) => output[name] += text);
  }
  const deadline = Date.now() + PATIENT.timeout;
  let peak = 0;
  // Bun has no limit on its heap, and no runtime starts under a small limit on address space.
  const watch = setInterval(() => {
    const status = readProc(child.pid!, "status");
    // Hundredths of a second in user mode, which a busy machine does not stretch.
    const ticks = Number(readProc(child.pid!, "stat").split(") ").at(-1)!.split(" ")[11]);
    peak = Math.max(peak, Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? 0) >> 10);
    if (peak > megabytes || ticks > 6000 || Date.now() > deadline) child.kill("SIGKILL");
  }, 20);
  const [code] = await once(child, "close");
  clearInterval(watch);
  const report = `${peak} MB, after:\n${output.stdout.slice(-1500)}${output.stderr.slice(-1500)}`;
  assert.ok(code === 0 && peak > 0 && peak <= megabytes, report);
  return { folder: dirname(script), ...output };
}

function readProc(pid: number, name: string) {
  try {
    return readFileSync(`/proc/${pid}/${name}`, "utf8");
  } catch {
    return "";
  }
}

/** The records of a log and its backups, and how many lines belonged to none. */
export async function readAll(path: string, backups = true) {
  const log = readLog(path, { backups });
  const records = [];
  for await (const record of log) records.push(record);
  return { records, messages: records.map(({ message }) => message), skipped: log.skipped };
}

/** The lines in which the library speaks of its own trouble. */
export function notices(stderr: string) {
  return stderr.match(/^@x\/debug: .*/gm) ?? [];
}

/** The messages of one-line records in console output. */
export function messagesIn(text: string) {
  return [...text.matchAll(/ L 0x[\da-f]{8} \[\w*\] (?:<INFO> )?(.*)/g)].map((match) => match[1]);
}
