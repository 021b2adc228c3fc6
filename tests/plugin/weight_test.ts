import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import xdbg from "../../src/plugin/plugin.ts";
import { bundleSize, importSize } from "../support/bundle_sizes.ts";
import { project, ROOT, runSource, testOnce } from "../support/programs.ts";

const LIMITS = { hexdump: 6000, hexdumpStream: 6000, MemoryFileSystem: 2000, repr: 32_000 };

for (const [name, limit] of Object.entries(LIMITS)) {
  testOnce(`importing only ${name} takes at most ${limit} bytes`, async () => {
    const size = await importSize(name);
    assert.ok(size <= limit, `it takes ${size}`);
  });
}

testOnce(
  "the plugin adds at most 25 KB to what a page loads, where the build has chunks",
  async () => {
    const folder = project({ "page.js": "globalThis.half = (n) => n.value / 2;" });
    const page = { entryPoints: [join(folder, "page.js")], splitting: true };
    const plain = await bundleSize(page);
    const { atLoad, whole } = await bundleSize({ ...page, plugins: [xdbg.esbuild()] });
    assert.ok(atLoad - plain.atLoad <= 25_000, `it adds ${atLoad - plain.atLoad}`);
    assert.ok(whole > atLoad, "no chunk is left for the first error");
  },
);

test("bundlers are told to keep each module that is imported for its effect", () => {
  const { sideEffects } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const starts = readdirSync(join(ROOT, "src/plugin")).filter((name) => name.startsWith("start_"));
  const files = ["locals/register.ts", "cli/xdbg.ts", ...starts.map((name) => `plugin/${name}`)]
    .flatMap((file) => [`./src/${file}`, `./dist/src/${file.replace(/ts$/, "js")}`]);
  assert.deepEqual(files.filter((file) => !sideEffects.includes(file)), []);
  // Bun 1.2 shakes nothing out of a package that has a wildcard here.
  assert.doesNotMatch(sideEffects.join(), /\*/);
});

test("a page's start that runs on a server has its writer before a crash", () => {
  const { stderr } = runSource(`
    import "@x/debug/src/plugin/start_browser.ts";
    const { crashWriter } = await import("@x/debug/src/failures/crash_listeners.ts");
    setInterval(() => { if (crashWriter.write) throw new RangeError("full"); }, 1);`);
  assert.match(stderr, /START OF CRITICAL ERROR[^]*RangeError: full/);
});
