// Whole processes that import one installed package and end, with the runtime's caches warm.
import { join } from "node:path";
import { buildSync } from "esbuild";
import { ROOT } from "../tests/support/programs.ts";
import { compare } from "./compare.ts";
import { installedProject } from "./installed.ts";

// No build of this code can load faster than one minified module.
const entryPoints = [join(ROOT, "mod.ts")];
const { outputFiles } = buildSync({
  entryPoints,
  bundle: true,
  minify: true,
  format: "esm",
  write: false,
});

const run = await installedProject({
  "ours.js": 'import "@x/debug";',
  "pino.js": 'import "pino";',
  "bundle.js": outputFiles[0].text,
  "import_bundle.js": 'import "./bundle.js";',
  "empty.js": "",
}, ["pino"]);

compare({
  name: "importing the installed package, whole process",
  cases: {
    "@x/debug": () => run(["ours.js"]),
    pino: () => run(["pino.js"]),
  },
  references: {
    "floor: the library as one minified module": () => run(["import_bundle.js"]),
    "floor: an empty program": () => run(["empty.js"]),
  },
  target: { speedup: 1.15 },
});
