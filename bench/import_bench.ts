// Whole processes that import one package and end, with the runtime's caches warm.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { project, ROOT, run } from "../tests/support/programs.ts";
import { compare } from "./compare.ts";

function program(script: string): () => void {
  return (): void => {
    const { code, stderr } = run(script);
    if (code !== 0) throw new Error(`${script} failed: ${stderr}`);
  };
}

// The same code in one module shows what the count of modules costs.
const folder = project({ "empty.js": "", "import_bundle.js": 'import "./bundle.js";' });
const entryPoints = [join(ROOT, "mod.ts")];
const { outputFiles } = buildSync({ entryPoints, bundle: true, format: "esm", write: false });
writeFileSync(join(folder, "bundle.js"), outputFiles[0].text);

compare({
  name: "importing the package, whole process",
  cases: {
    "@x/debug": program(join(ROOT, "bench/import/ours.js")),
    pino: program(join(ROOT, "bench/import/pino.js")),
  },
  references: {
    "@x/debug, bundled into one module": program(join(folder, "import_bundle.js")),
    "floor: an empty program": program(join(folder, "empty.js")),
  },
  target: { speedup: 1 },
});
