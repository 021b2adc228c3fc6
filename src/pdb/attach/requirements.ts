/** What a runtime needs at start to be debugged from within, and the command that gives it. */
import { isAbsolute, relative } from "node:path";
import process from "node:process";
import { attempt, deno, type Permission, permitted, readEnv } from "../../runtime/platform.ts";
import { shellWord } from "../../runtime/shell_word.ts";
import { moduleArgument, ownModule } from "./own_module.ts";
import { EXACT_VARIABLES, PREPARE_VARIABLE } from "./variables.ts";

/** A way in from the program's own code. */
export type Way = "breakpoint" | "listen";

const TEST_FILE = /[._](?:test|spec)\.[cm]?[jt]sx?$/;

function nearby(path: string): string {
  const short = attempt(() => relative(process.cwd(), path));
  return short && !short.startsWith("..") && !isAbsolute(short) && !path.includes("://")
    ? `./${short}`
    : path;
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
      "bun",
      ...isTest ? ["test", ...preload] : [...preload, ...process.execArgv],
      main,
      ...process.argv.slice(2),
    ];
  const variables = host ? [] : [[PREPARE_VARIABLE, way], ["BUN_JSC_useTailCalls", "0"]];
  const settings = variables.map(([name, value]) =>
    process.platform === "win32" ? `$env:${name}="${value}";` : `${name}=${value}`
  );
  return [...settings, ...words.map((word) => shellWord(word))].join(" ");
}
