import { HOST_PATHS } from "./paths.ts";

/** A word as it is pasted into a shell. `cmd.exe` knows only double quotes. */
export function shellWord(word: string, windows: boolean = HOST_PATHS.windows): string {
  if (windows) return /^[\w+=:./\\-]+$/.test(word) ? word : `"${word.replaceAll('"', '""')}"`;
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}
