/**
 * `deno serve` runs no preload, and old versions of Deno have none. There, a small entry imports the
 * preloads and then the script.
 */
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { ownModule } from "../../pdb/attach/own_module.ts";
import { notify } from "../../records/failures.ts";
import { mayExportServer } from "../../runtime/default_export.ts";
import { attempt, readEnv } from "../../runtime/platform.ts";
import { DENO_WITH_HOOKS, DENO_WITH_PRELOAD } from "../../runtime/versions.ts";
import { type Arguments, UsageError } from "../command.ts";
import { denoOlderThan } from "../runtime_abilities.ts";
import { type Additions, binaryOf, findAbove, moduleUrl, scriptOf } from "../runtime_command.ts";

const SERVE_FLAG = /^--(?:port|host|parallel|open)(?:=|$)/;
const LOADS_AGAIN = /^--(?:(?:unstable-)?hmr|watch|parallel)/;
const ASKS_IF_MAIN = /\bimport\.meta\b(?!\.(?:url|dirname|filename|resolve)\b)/;
const COMMON_JS_MAIN = /\b(?:require\.main|module\.parent)\b/;

/** How to start a script, and how to clear up afterwards. */
export interface Start {
  additions: Additions;
  finish?(): void;
}

/** `"maybe"`: only the value of the default export can tell. */
type Serving = "yes" | "maybe" | "no";

function servingOf(args: Arguments, source: string): Serving {
  const asked = args.has("serve") ? "--serve" : args.foreign.find((flag) => SERVE_FLAG.test(flag));
  if (asked && args.has("no-serve")) throw new UsageError(`--no-serve does not go with ${asked}`);
  if (asked) return "yes";
  return !args.has("no-serve") && mayExportServer(source) ? "maybe" : "no";
}

/** Where a server listens if no flag says. `deno serve` allows that without being asked. */
function defaultAddress(): string {
  return /^tcp:(.+)/.exec(readEnv("DENO_SERVE_ADDRESS") ?? "")?.[1] ?? "0.0.0.0:8000";
}

/** Deno looks for its configuration from the entry's folder, so that is the script's if possible. */
function writeEntry(script: string, text: string, flags: string[]): [string, string[]] {
  const name = `.xdbg-${crypto.randomUUID()}.mjs`;
  function writeIn(folder: string): string {
    writeFileSync(join(folder, name), text, { flag: "wx", mode: 0o600 });
    return join(folder, name);
  }
  const beside = attempt(() => writeIn(dirname(script)));
  if (beside) return [beside, []];
  const isChosen = flags.some((flag) => /^(?:-c|--(?:no-)?config)(?:=|$)/.test(flag));
  const config = isChosen ? undefined : findAbove(dirname(script), "deno.json", "deno.jsonc");
  return [writeIn(tmpdir()), config ? [`--config=${config}`] : []];
}

/** Starts a script on Deno through an entry, if the usual additions would not do. */
export function denoStart(args: Arguments, usual: Additions): Start {
  const [script, binary] = [scriptOf(args), binaryOf("deno")];
  const source = attempt(() => readFileSync(script, "utf8")) ?? "";
  const serving = servingOf(args, source);
  const lacksPreload = denoOlderThan(DENO_WITH_PRELOAD, binary);
  if (serving === "no" && !lacksPreload) return { additions: usual };

  const plain: Additions = { ...usual, preloads: [], serves: serving === "yes" };
  const asksIfMain = ASKS_IF_MAIN.test(source);
  const cannotBeMain = asksIfMain
    ? denoOlderThan(DENO_WITH_HOOKS, binary)
    : COMMON_JS_MAIN.test(source) && lacksPreload;
  if (cannotBeMain && !lacksPreload && serving === "maybe") return { additions: usual };
  if (cannotBeMain) {
    notify(
      `Deno ${cannotBeMain} runs this script as it is, because it asks whether it is the main ` +
        `module. Upgrade to Deno ${DENO_WITH_HOOKS} or newer, or call Debug.logUncaught() in it ` +
        "to log crashes",
    );
    return { additions: plain };
  }

  const url = JSON.stringify(pathToFileURL(script).href);
  const text = [
    ...usual.preloads.map((name) => `import ${JSON.stringify(moduleUrl(name, "deno"))};`),
    `import * as standIn from ${JSON.stringify(ownModule("cli/run/stand_in"))};`,
    args.foreign.some((flag) => LOADS_AGAIN.test(flag))
      ? ""
      : "standIn.removeEntry(import.meta.url);",
    `standIn.yieldTo(${url}, ${asksIfMain});`,
    // A static import would be loaded before the hooks are there.
    `const script = await import(${url});`,
    {
      yes: "export default script.default ?? {};",
      maybe: "standIn.serveIfServer(script.default);",
      no: "",
    }[serving],
  ].join("\n");
  const [entry, denoFlags] = writeEntry(script, text, args.foreign);
  const denoGrants = {
    ...usual.denoGrants,
    write: [usual.denoGrants?.write ?? [], entry].flat(),
    ...serving === "maybe" && { net: [usual.denoGrants?.net ?? [], defaultAddress()].flat() },
  };
  return {
    additions: { ...plain, entry, denoFlags, denoGrants },
    finish: (): void => rmSync(entry, { force: true }),
  };
}
