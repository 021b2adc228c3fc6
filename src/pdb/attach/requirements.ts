/** What a runtime needs at start to be debugged from within, and the command that gives it. */
import { relative } from "node:path";
import process from "node:process";
import { attempt, deno, type Permission, permitted, readEnv } from "../../runtime/platform.ts";
import { moduleArgument, ownModule } from "./own_module.ts";
import { EXACT_VARIABLES, PREPARE_VARIABLE } from "./variables.ts";

/** A way in from the program's own code. */
export type Way = "breakpoint" | "listen";

const TEST_FILE = /[._](?:test|spec)\.[cm]?[jt]sx?$/;

function quote(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

function nearby(path: string): string {
  const short = attempt(() => relative(process.cwd(), path));
  return short && !short.startsWith("..") && !path.includes("://") ? `./${short}` : path;
}

/** Whether Deno lets the program open its inspector. */
export function mayOpenInspector(): boolean {
  return permitted({ name: "sys" }) && permitted({ name: "net", host: "127.0.0.1" });
}

/** Whether Deno lets the program open `/dev/tty`, which it does only with `-A`. */
export function hasAllPermissions(): boolean {
  const kinds = ["read", "write", "net", "env", "sys", "run", "ffi"];
  return kinds.every((name) => permitted({ name } as Permission));
}

/** Whether the user asked a preload to prepare for `way`. The program's children do not inherit it. */
export function takeRequest(way: Way): boolean {
  return readEnv(PREPARE_VARIABLE) === way && delete process.env[PREPARE_VARIABLE];
}

/** The command that starts this program again with what `way` needs, fit to paste into a shell. */
export function commandFor(way: Way): string {
  const host = deno<{ mainModule: string; args: string[] }>();
  const main = nearby(host ? moduleArgument(host.mainModule) : process.argv[1] ?? "");
  const isTest = TEST_FILE.test(main);
  const preload = ["--preload", nearby(moduleArgument(ownModule("pdb/pdb")))];
  const words = host
    ? ["deno", isTest ? "test" : "run", "-A", "-q", EXACT_VARIABLES, main, ...host.args]
    : [
      `${PREPARE_VARIABLE}=${way}`,
      "BUN_JSC_useTailCalls=0",
      "bun",
      ...isTest ? ["test", ...preload] : [...preload, ...process.execArgv],
      main,
      ...process.argv.slice(2),
    ];
  return words.map(quote).join(" ");
}
