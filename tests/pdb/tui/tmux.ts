// A command in a tmux server of its own, whose screen a test reads.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { childEnv, tempDir } from "../../support/programs.ts";
import { denoCache, News, shell } from "../live_process.ts";

/** One client in control mode takes all commands, and tells of each change on the screen. */
function controlClient(first: string[], cwd: string, env: Record<string, string>) {
  const flags = ["-u", "-C", "-S", join(tempDir(), "s"), "-f", "/dev/null"];
  const client = spawn("tmux", [...flags, ...first], {
    cwd,
    env,
    stdio: ["pipe", "pipe", "inherit"],
  });
  const news = new News();
  const waiting: ((answer: string) => void)[] = [];
  const nextAnswer = () => new Promise<string>((answer) => waiting.push(answer));
  let block: { end: string; text: string } | undefined;
  createInterface({ input: client.stdout }).on("line", (line) => {
    if (line.startsWith("%begin ")) block = { end: line.slice("%begin".length), text: "" };
    else if (!block) news.tell();
    else if (line !== `%end${block.end}` && line !== `%error${block.end}`) {
      block.text += `${line}\n`;
    } else {
      waiting.shift()?.(block.text);
      block = undefined;
    }
  });
  const [started, closed] = [nextAnswer(), once(client, "close")];
  client.stdin.on("error", () => {});
  async function tmux(...args: string[]) {
    await Promise.race([started, closed]);
    client.stdin.write(`${shell(args)}\n`);
    return await Promise.race([nextAnswer(), closed.then(() => "")]);
  }
  return { tmux, news, close: () => tmux("kill-server").then(() => closed) };
}

function open(words: string[], cwd: string, extra: Record<string, string>) {
  const all = childEnv({
    HOME: cwd,
    ...denoCache(),
    SHELL: "/bin/sh",
    NO_COLOR: "",
    TMUX: "",
    ...extra,
  });
  const env = Object.fromEntries(Object.entries(all).filter(([, value]) => value !== ""));
  const line =
    `${extra.NO_COLOR ? "" : "unset NO_COLOR;"} before=$(stty -g); ${shell(words)}; code=$?; ` +
    `[ "$before" = "$(stty -g)" ] && echo "status $code, terminal restored"; read _`;
  const { tmux, news, close } = controlClient(
    ["new-session", "-x", "100", "-y", "30", line],
    cwd,
    env,
  );
  async function sees(...patterns: RegExp[]) {
    let shown = "";
    await news.until(
      async () => (shown = await tmux("capture-pane", "-p"),
        patterns.every((one) => one.test(shown))),
      () => `${patterns} in:\n${shown}`,
    );
    return shown;
  }
  return {
    tmux,
    sees,
    close,
    press: (...keys: string[]) => void tmux("send-keys", ...keys),
    async restored(status: number | string) {
      const shown = await sees(new RegExp(`status ${status}, terminal restored`));
      const modes = await tmux("display", "-p", "#{alternate_on} #{cursor_flag} #{wrap_flag}");
      assert.equal(modes, "0 1 1\n");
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
    await screen.close();
  }
}
