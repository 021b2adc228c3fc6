import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";

/**
 * Writes a `.d.cts` for each entry point. Under `module: node16`, TypeScript lets no CommonJS file
 * import the types of an ES module, although the runtimes can `require` this one.
 */
export function writeCommonJsTypes(root) {
  const { exports } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  for (const { types } of Object.values(exports)) {
    const target = `./${basename(types.types, ".d.ts")}.js`;
    const declared = readFileSync(join(root, types.types), "utf8");
    const clauses = /^export default |\bas default\b/m.test(declared)
      ? ["*", "{ default }"]
      : ["*"];
    const lines = clauses.map((clause) =>
      `// @ts-ignore: require() can load this ES module.\nexport ${clause} from "${target}";\n`
    );
    writeFileSync(join(root, types.require), lines.join(""));
  }
}
