import "../src/locals/register.ts";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { inspect } from "node:util";
import { Debug } from "../mod.ts";
import { compare } from "./compare.ts";

const folder = mkdtempSync(join(tmpdir(), "xdbg-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
Debug.setConfig({ DEBUG_FILE: join(folder, "debug.log"), FOLD_REPEATS: false });

// Imported late, so that the preload rewrites it.
const route = new URL("./blocks/fastify_route.js", import.meta.url).href;
const { error, report } = await (await import(route)).failedRequest(Debug);

function block(DETAIL: "focused" | "full"): () => unknown {
  return () => {
    if (Debug.getConfig().DETAIL !== DETAIL) Debug.setConfig({ DETAIL });
    return report();
  };
}

compare({
  name: "a block for a failed Fastify request, written to the log",
  cases: { "focused": block("focused"), "full": block("full") },
  references: { "node:util inspect of the error alone": () => inspect(error) },
  target: { maxNs: 2e6 },
});
