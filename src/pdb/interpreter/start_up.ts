/** The commands that run before any is typed. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { readEnv } from "../../runtime/platform.ts";
import { exists } from "../../runtime/source_files.ts";
import { PromptError } from "../target.ts";
import type { Terminal } from "../terminal.ts";
import { complain, messageOf } from "./output.ts";

function commandsIn(file: string): string[] {
  try {
    // `trim` takes off a byte order mark and a carriage return too.
    return readFileSync(file, "utf8").split("\n").map((line) => line.trim())
      .filter((line) => !/^(?:$|#|\/\/)/.test(line));
  } catch (failure) {
    const isMissing = (failure as { code?: string }).code === "ENOENT";
    throw new PromptError(
      `Cannot read ${file}: ${isMissing ? "no such file" : messageOf(failure)}`,
    );
  }
}

function homeCommands(terminal: Terminal): string[] {
  const home = readEnv("HOME") || readEnv("USERPROFILE");
  const file = home && join(home, ".xdbgrc");
  try {
    return file && exists(file) ? commandsIn(file) : [];
  } catch (failure) {
    complain(terminal, failure);
    return [];
  }
}

/** The lines of `~/.xdbgrc` and of `files`. Throws if one of `files` cannot be read. */
export function startUpCommands(terminal: Terminal, files: string[]): string[] {
  return [...homeCommands(terminal), ...files.flatMap(commandsIn)];
}
