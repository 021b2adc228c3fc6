// Does what most programs of the tests do, and saves the functions that V8 compiled for it.
import { readFileSync, writeFileSync } from "node:fs";
import { cache, script } from "./code.mjs";
import { link } from "./link.mjs";

link("src/locals/loading/transform.ts").createTransformer().transform({
  source: readFileSync(new URL("link.mjs", import.meta.url), "utf8"),
  url: "file:///sample.js",
  syntax: "js",
  followsMaps: true,
});
const { Debug, getLogger, MemoryFileSystem } = link("mod.ts");
Debug.setFileSystem(new MemoryFileSystem());
Debug.setDebugFile("/sample.log");
Debug.debugException(new Error("sample"), { locals: { list: [1, "a", { b: new Map() }] } });
getLogger("sample").debug("sample", { a: 1 });
writeFileSync(cache, script.createCachedData());
