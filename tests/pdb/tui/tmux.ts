// A command in a tmux server of its own, whose screen a test reads.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import process from "node:process";
import { childEnv, ROOT, tempDir } from "../../support/programs.ts";
import { shell, until } from "../live_process.ts";

function open(words: string[], cwd: string, extra: Record<string, string>) {
  const socket = join(tempDir(), "s");
  const DENO_DIR = process.env.DENO_DIR ?? join(ROOT, "node_modules/.cache/deno");
  const all = childEnv({ HOME: cwd, DENO_DIR, SHELL: "/bin/sh", NO_COLOR: "", TMUX: "", ...extra });
  const env = Object.fromEntries(Object.entries(all).filter(([, value]) => value !== ""));
  const tmux = (...args: string[]) =>
    execFileSync("tmux", ["-u", "-S", socket, "-f", "/dev/null", ...args], {
      cwd,
      env,
      encoding: "utf8",
      timeout: 30_000,
    });
  const line =
    `${extra.NO_COLOR ? "" : "unset NO_COLOR;"} before=$(stty -g); ${shell(words)}; code=$?; ` +
    `[ "$before" = "$(stty -g)" ] && echo "status $code, terminal restored"; read _`;
  tmux("new-session", "-d", "-x", "100", "-y", "30", line);
  const text = () => tmux("capture-pane", "-p");
  async function sees(...patterns: RegExp[]) {
    let shown = "";
    await until(
      () => (shown = text(), patterns.every((one) => one.test(shown))),
      () => `${patterns} in:\n${shown}`,
    );
    return shown;
  }
  return {
    tmux,
    sees,
    press: (...keys: string[]) => tmux("send-keys", ...keys),
    async restored(status: number | string) {
      const shown = await sees(new RegExp(`status ${status}, terminal restored`));
      assert.equal(tmux("display", "-p", "#{alternate_on} #{cursor_flag} #{wrap_flag}"), "0 1 1\n");
      return shown;
    },
  };
}

/** Runs `use` on a screen of 100 columns and 30 rows. */
export async function onScreen(
  words: string[],
  cwd: string,
  use: (screen: ReturnType<typeof open>) => Promise<unknown>,
  env = {},
) {
  const screen = open(words, cwd, env);
  try {
    await use(screen);
  } finally {
    screen.tmux("kill-server");
  }
}
