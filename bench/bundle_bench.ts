// Sizes, minified and gzipped: single imports, the plugin's run-time, and the growth of rewritten code.
import { join } from "node:path";
import type { Plugin } from "esbuild";
import xdbg from "../src/plugin/plugin.ts";
import { bundleSize, importSize } from "../tests/support/bundle_sizes.ts";
import { ROOT } from "../tests/support/programs.ts";

const IMPORTS = ["hexdump", "hexdumpStream", "withContext", "repr", "ic", "getLogger", "Debug"];
const PROGRAMS = { hono: "hono/dist/index.js", "lodash-es": "lodash-es/lodash.js" };

const kilobytes = (bytes: number): string => `${(bytes / 1000).toFixed(1)} KB`.padStart(10);

function row(label: string, bytes: number, note: string = ""): void {
  console.log(`  ${label.padEnd(44)}${kilobytes(bytes)}   ${note}`.trimEnd());
}

const verdict = (bytes: number, limit: number): string =>
  `${bytes <= limit ? "met" : "MISSED"}: target ${limit / 1000} KB`;

console.log("\na bundle of one import");
for (const name of IMPORTS) {
  const bytes = await importSize(name);
  row(name, bytes, name === "hexdump" ? verdict(bytes, 6000) : "");
}

console.log("\nwhat the plugin adds to a page");
const entryPoints = [join(ROOT, "src/plugin/start_browser.ts")];
const split = await bundleSize({ entryPoints, splitting: true });
const single = await bundleSize({ entryPoints: [join(ROOT, "src/plugin/start_browser_eager.ts")] });
row("in chunks: at load", split.atLoad, verdict(split.atLoad, 25_000));
row("in chunks: at the first error", split.whole - split.atLoad);
row("in one file", single.whole, verdict(single.whole, 25_000));

const withoutRunTime: Plugin = {
  name: "without the run-time",
  setup: (build) => build.onLoad({ filter: /start_browser\w*\.ts$/ }, () => ({ contents: "" })),
};

console.log("\nthe program's own code, without the run-time");
for (const [name, file] of Object.entries(PROGRAMS)) {
  const entryPoints = [join(ROOT, "node_modules", file)];
  const plain = (await bundleSize({ entryPoints })).whole;
  row(name, plain);
  for (const source of [false, true]) {
    const plugins = [
      withoutRunTime,
      xdbg.esbuild({ include: `**/node_modules/${name}/**`, source }),
    ];
    const { whole } = await bundleSize({ entryPoints, plugins });
    row(`${name}, rewritten, source: ${source}`, whole, `${(whole / plain).toFixed(2)}x`);
  }
}
