// A child process that a test converses with, over pipes or on a pseudo-terminal.
import { spawn } from "node:child_process";
import { connect } from "node:net";
import { join } from "node:path";
import process from "node:process";
import { stripVTControlCharacters } from "node:util";
import { childEnv, command, ROOT, type RunOptions, RUNTIME } from "../support/programs.ts";
import { XDBG } from "../support/xdbg.ts";

const PATIENCE_MS = 100_000;

/** For a busy loop that is to be paused: Bun hears the debugger only when its event loop turns. */
export const BREATH = RUNTIME === "bun" ? "await new Promise(setImmediate)" : "0";

/** The command line of `xdbg`. */
export function xdbg(...args: string[]) {
  return command(XDBG, { args });
}

/** A command line as text for the shell. */
export function shell(words: string[]) {
  return words.map((word) => `'${word.replaceAll("'", `'\\''`)}'`).join(" ");
}

/** Lets a test wait for what a child's output brings about, without asking again and again. */
export class News {
  #wake = () => {};

  tell = () => this.#wake();

  /** Waits until `check` holds, trying it after each `tell`. */
  async until(check: () => unknown, describe: () => string) {
    let isLate = false;
    const timer = setTimeout(() => (isLate = true, this.tell()), PATIENCE_MS);
    try {
      for (;;) {
        const told = new Promise<void>((wake) => this.#wake = wake);
        if (await check()) return;
        if (isLate) throw new Error(`Gave up waiting for ${describe()}`);
        await told;
      }
    } finally {
      clearTimeout(timer);
    }
  }
}

/** Whether something accepts connections on a port that the test's own child opened. */
export function isOpen(port: number) {
  return new Promise<boolean>((resolve) => {
    const socket = connect(port, "127.0.0.1").on("error", () => resolve(false));
    socket.on("connect", () => {
      socket.destroy();
      resolve(true);
    });
  });
}

export class LiveProcess {
  /** Both streams, as they came. */
  raw = "";
  readonly child;
  readonly news = new News();
  #status: number | string | undefined;
  #seen = 0;

  constructor([program, ...args]: string[], cwd: string, env: RunOptions["env"] = {}) {
    const merged = Object.entries(childEnv({ HOME: cwd, ...denoCache(), ...env }));
    this.child = spawn(program, args, {
      cwd,
      env: Object.fromEntries(merged.filter(([, value]) => value !== "")),
      // A session of its own, so that it cannot reach the terminal of whoever runs the suite.
      detached: true,
    });
    this.child.stdin.on("error", () => {});
    for (const stream of [this.child.stdout, this.child.stderr]) {
      stream.setEncoding("utf8").on("data", (text: string) => this.raw += text).on(
        "data",
        this.news.tell,
      );
    }
    this.child.on("close", (code, signal) => this.#status = signal ?? code ?? undefined).on(
      "close",
      this.news.tell,
    );
  }

  /** The output without escape sequences. */
  get text() {
    return stripVTControlCharacters(this.raw).replaceAll("\r", "");
  }

  /** Waits for a match after the last one. */
  async expect(pattern: RegExp) {
    const find = () => pattern.exec(this.text.slice(this.#seen));
    await this.news.until(() => find() || this.#status !== undefined, () => this.#abandon(pattern));
    const match = find();
    if (!match) throw new Error(`It ended without ${pattern} in:\n${this.text}`);
    this.#seen += match.index + match[0].length;
    return match;
  }

  /** Waits for the prompt, and types. */
  async answer(keys: string) {
    await this.expect(/\(Pdb\) /);
    this.type(keys);
  }

  type(keys: string) {
    this.child.stdin.write(keys);
  }

  /** The exit code or signal, once nothing holds its output open any more. */
  async ended() {
    await this.news.until(() => this.#status !== undefined, () => this.#abandon("the end"));
    this.child.stdin.destroy();
    return this.#status;
  }

  #abandon(awaited: unknown) {
    this.child.kill("SIGKILL");
    return `${awaited} in:\n${this.text}`;
  }
}

/** Another HOME must not give Deno an empty cache each time. */
export function denoCache() {
  return { DENO_DIR: process.env.DENO_DIR ?? join(ROOT, "node_modules/.cache/deno") };
}

/** Runs a command on `input`, with stderr merged into stdout in the order written. */
export async function transcript(words: string[], cwd: string, input = "", env = {}) {
  const live = new LiveProcess(["sh", "-c", `exec ${shell(words)} 2>&1`], cwd, env);
  live.child.stdin.end(input);
  const code = await live.ended();
  return { code, text: live.text.replaceAll(`${cwd}/`, "") };
}

/**
 * Runs a shell command on a pseudo-terminal. The last line is `status <code>, terminal restored`
 * if the terminal's settings are as they were.
 */
export function onTerminal(line: string, cwd: string, env: RunOptions["env"] = {}) {
  const wrapped = `trap : INT; stty cols 200 rows 50; before=$(stty -g); ${line}; code=$?; ` +
    `[ "$before" = "$(stty -g)" ] && echo "status $code, terminal restored"`;
  const words = process.platform === "darwin"
    ? ["script", "-q", "/dev/null", "sh", "-c", wrapped]
    : ["script", "-qec", wrapped, "/dev/null"];
  return new LiveProcess(words, cwd, { SHELL: "/bin/sh", TERM: "xterm", ...env });
}
