// How much later a program of 100 TypeScript files ends with the installed preload than without it.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { ROOT, RUNTIME, tempDir } from "../tests/support/programs.ts";
import { compare } from "./compare.ts";
import { installedProject, PRELOAD } from "./installed.ts";

const FILES = 100;
const FUNCTIONS_PER_FILE = 8;

const functionText = (index: number) => `
export function total${index}(orders: Order[], discount: number): number {
  let sum = 0;
  for (const order of orders) {
    const price = order.price * order.count;
    if (price < 0) throw new RangeError(\`Order \${order.id} has a negative price\`);
    sum += price;
  }
  const large = orders.filter((order) => order.count > ${index});
  return sum - large.length * discount;
}`;

const files: Record<string, string> = { "main.ts": "" };
for (let file = 1; file < FILES; file++) {
  files["main.ts"] += `import "./part${file}.ts";\n`;
  files[`part${file}.ts`] = `interface Order { id: string; price: number; count: number }
${Array.from({ length: FUNCTIONS_PER_FILE }, (_, index) => functionText(index)).join("\n")}
total0([{ id: "a", price: ${file}, count: 2 }], 1);\n`;
}

/** A preload that hands each file back as it is, after running `work` on its `source`. */
const bareHook = (head: string, work: string) =>
  RUNTIME === "bun"
    ? `${head}
      const { readFileSync } = process.getBuiltinModule("node:fs");
      function load({ path }) {
        const source = readFileSync(path, "utf8");
        ${work}
        return { contents: source, loader: "ts" };
      }
      Bun.plugin({ name: "floor", setup: (builder) => builder.onLoad({ filter: /\.ts$/ }, load) });`
    : `${head}
      function load(url, context, next) {
        const loaded = next(url, context);
        const { source } = loaded;
        ${work}
        return loaded;
      }
      process.getBuiltinModule("node:module").registerHooks({ load });`;

// Deno keeps one compiled form of each file, so cases that shared files would evict each other's.
const copies = ["plain", "hooked", "source"].flatMap((kind) =>
  Object.entries(files).map((
    [name, text],
  ) => [`${kind}_${name}`, text.replaceAll('"./', `"./${kind}_`)])
);
const run = await installedProject({
  ...files,
  ...Object.fromEntries(copies),
  "hook.js": bareHook("", ""),
  "parsing_hook.js": bareHook(
    'import { parse } from "@babel/parser";',
    'parse(source, { sourceType: "module", attachComment: false, plugins: globalThis.Bun ? ["typescript"] : [] });',
  ),
});

const plain = () => run(["plain_main.ts"]);
const hooked = (hook: string) => () => run(["--preload", hook, "hooked_main.ts"]);
const withCache = (XDBG_CACHE_DIR: string) => run([...PRELOAD, "main.ts"], { XDBG_CACHE_DIR });
const [warm, cold] = [tempDir(), tempDir()];
const fromSource = ["--preload", join(ROOT, "src/locals/register.ts"), "source_main.ts"];

compare({
  name: `start-up of ${FILES} files, warm cache`,
  cases: { "preload": () => withCache(warm), "no preload": plain },
  references: {
    "preload, from the source": () => run(fromSource, { XDBG_CACHE_DIR: warm }),
    "floor: a hook that changes nothing": hooked("./hook.js"),
  },
  target: { extraNs: 80e6 },
});

compare({
  name: `start-up of ${FILES} files, empty cache`,
  cases: {
    "preload": () => {
      rmSync(cold, { recursive: true, force: true });
      withCache(cold);
    },
    "no preload": plain,
  },
  references: {
    "preload, cache off": () => withCache("off"),
    "floor: a hook that only parses": hooked("./parsing_hook.js"),
  },
  target: { extraNs: 300e6 },
});
