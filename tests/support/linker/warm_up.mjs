// Does what most programs of the tests do, and saves the functions that V8 compiled for it.
import { readFileSync, writeFileSync } from "node:fs";
import { cache, script } from "./code.mjs";
import { link } from "./link.mjs";

// On Node the hooks rewrite in another thread, which has a script of its own.
link("src/locals/loading/transform.ts").createTransformer().transform({
  source: readFileSync(new URL("link.mjs", import.meta.url), "utf8"),
  url: "file:///link.mjs",
  syntax: "js",
  followsMaps: true,
});
link("src/locals/register.ts");
const { Debug, getLogger } = link("mod.ts");
// Outside src/, where it counts as a program's own file.
const sample = new URL(`${cache.href.replace("/src/linker/", "/")}.mjs`);
writeFileSync(sample, "export const total = (rows) => rows.map((row) => row.price.cents);");
const { total } = await import(sample.href);
Debug.setDebugFile(new URL(`${sample}.log`));
try {
  total([{ name: "a", tags: new Map(), price: null }]);
} catch (error) {
  Debug.debugCritical(error);
}
getLogger("sample").warning("sample", { a: 1 });
writeFileSync(cache, script.createCachedData());
