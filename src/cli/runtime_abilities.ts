/** What the binary that will run a script can do. It need not be the one that runs `xdbg`. */
import { spawnSync } from "node:child_process";
import process from "node:process";
import { denoVersion, isAtLeast } from "../runtime/versions.ts";
import { CommandError } from "./command.ts";

const LOADER_FLAG =
  /(?:^|\s)(?:-r|--(?:import|require|(?:experimental-)?(?:loader|(?:strip|transform)-types)))\b/;

const answers = new Map<string, string>();

/** Each binary is asked one question, and only once. */
function answerOf(binary: string, args: string[]): string {
  const answer = answers.get(binary) ??
    spawnSync(binary, args, { encoding: "utf8", stdio: ["ignore", "pipe", "ignore"] }).stdout ?? "";
  answers.set(binary, answer);
  return answer;
}

/** The version of a Deno, if it is older than `least`. One that does not say is taken for new. */
export function denoOlderThan(least: string, binary: string): string | undefined {
  const version = binary === process.execPath
    ? denoVersion()
    : /^deno (\S+)/.exec(answerOf(binary, ["--version"]))?.[1];
  return version && !isAtLeast(version, least) ? version : undefined;
}

/** Throws if the script is TypeScript that Node will refuse, saying what would run it. */
export function checkNodeRuns(binary: string, script: string, flags: string[]): void {
  const extension = /\.(?:[cm]?ts|tsx)$/.exec(script)?.[0];
  if (!extension || [...flags, process.env.NODE_OPTIONS ?? ""].some((f) => LOADER_FLAG.test(f))) {
    return;
  }
  const [version, strips] = binary === process.execPath
    ? [process.version, String((process.features as { typescript?: unknown }).typescript)]
    : answerOf(binary, ["-p", "process.version + ' ' + process.features.typescript"]).split(/\s/);
  const isJsx = extension === ".tsx";
  if (!version || !isJsx && /^(?:strip|transform)$/.test(strips)) return;
  const canStrip = !isJsx && isAtLeast(version.slice(1), "22.6.0");
  const ways = [
    ...canStrip ? ["put --experimental-strip-types before the script"] : [],
    "install tsx and put --import=tsx before the script",
    "use --runtime=deno or --runtime=bun",
    ...isJsx || canStrip ? [] : ["upgrade to Node 22.18 or newer"],
  ];
  throw new CommandError(`Node ${version} does not run ${extension} files: ${ways.join(", or ")}`);
}
