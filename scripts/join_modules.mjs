// A runtime pays for each module that it loads, so those of the main entry point and the preload are
// joined into a few files. Each keeps its path, as a module that exports its part of a joined file:
// however a program reaches it, there is one copy.
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, posix, relative } from "node:path";
import { build } from "esbuild";

const MAIN = "mod.js";
const PRELOAD = "src/locals/register.js";
/** It reads the environment and may warn, which the command and a loader's thread must not do. */
const SETTINGS = "src/core/state.js";
const FOLDER = "src/joined";

/** For each module that the two entry points load: what it imports and what it exports. */
async function survey(dist) {
  const options = { absWorkingDir: dist, format: "esm", outdir: ".", write: false, metafile: true };
  const entryPoints = [MAIN, PRELOAD];
  const { inputs } =
    (await build({ ...options, entryPoints, bundle: true, packages: "external" })).metafile;
  const files = Object.keys(inputs);
  const { outputs } = (await build({ ...options, entryPoints: files, outdir: "each" })).metafile;
  return new Map(files.map((file, index) => [file, {
    imports: inputs[file].imports.filter(({ external }) => !external).map(({ path }) => path),
    names: outputs[`each/${file}`].exports.map((name) => [name, `${name}_${index}`]),
  }]));
}

/** The modules that an entry point loads, in the order in which they run. */
function reach(modules, file, found = new Set()) {
  if (found.has(file)) return found;
  for (const imported of modules.get(file).imports) reach(modules, imported, found);
  return found.add(file);
}

function reexport(pairs, from, to) {
  const list = pairs.map((pair) => pair.join(" as ")).join(", ");
  return `export { ${list} } from "./${posix.relative(posix.dirname(from), to)}";\n`;
}

/** Lets each module go on seeing its own URL, unless a bundler has moved it once more. */
function ownUrls(dist) {
  function load({ path }) {
    const file = relative(dist, path).replaceAll("\\", "/");
    const url = String.raw`import.meta.url?.replace(/src\/joined\/\w+\.js(?:\?.*)?$/, "${file}")`;
    return { contents: readFileSync(path, "utf8").replaceAll("import.meta.url", () => url) };
  }
  return { name: "own-urls", setup: (builder) => builder.onLoad({ filter: /\.js$/ }, load) };
}

/** esbuild renames a class that refers to itself, and what shares its name with something else. */
function withOwnNames(code, publicNames) {
  for (const [, name] of code.matchAll(/^var (\w+) = class _\1\b/gm)) {
    code = code.replace(new RegExp(String.raw`(?<![\w$#])_${name}\b`, "g"), name);
  }
  const numbered =
    /^(?:var (([A-Za-z]+)\d+) = class\b|(?:async )?function\*? (([A-Za-z]+)\d+)\()/gm;
  for (const [, ofClass, className, ofFunction, functionName] of code.matchAll(numbered)) {
    if (!ofClass && !publicNames.includes(functionName)) continue;
    const value = className ?? functionName;
    code += `Object.defineProperty(${ofClass ?? ofFunction}, "name", { value: "${value}" });\n`;
  }
  return code;
}

/** Joins the compiled modules in `dist`, in place. */
export async function joinModules(dist) {
  const modules = await survey(dist);
  const [main, preload] = [MAIN, PRELOAD].map((entry) => reach(modules, entry));
  // It starts the preload, which no import of another module may do.
  preload.delete(PRELOAD);
  const groups = {};
  for (const file of new Set([...main, ...preload])) {
    const user = !preload.has(file) ? "main" : main.has(file) ? "shared" : "preload";
    const group = reach(modules, file).has(SETTINGS) ? user : `${user}_base`;
    (groups[group] ??= []).push(file);
  }
  const entryPoints = Object.keys(groups).map((group) => `${FOLDER}/${group}.js`);
  mkdirSync(join(dist, FOLDER));
  Object.values(groups).forEach((files, index) => {
    const lines = files.map((file) => reexport(modules.get(file).names, entryPoints[index], file));
    writeFileSync(join(dist, entryPoints[index]), lines.join(""));
  });
  const { outputFiles } = await build({
    absWorkingDir: dist,
    entryPoints,
    outdir: FOLDER,
    chunkNames: "chunk_[hash]",
    bundle: true,
    splitting: true,
    format: "esm",
    packages: "external",
    ignoreAnnotations: true,
    write: false,
    plugins: [ownUrls(dist)],
  });
  const publicNames = modules.get(MAIN).names.map(([name]) => name);
  for (const { path, text } of outputFiles) writeFileSync(path, withOwnNames(text, publicNames));
  Object.values(groups).forEach((files, index) => {
    for (const file of files) {
      // The preload's cache tells versions apart by the text of these files.
      const digest = createHash("sha256").update(readFileSync(join(dist, file))).digest("hex");
      const pairs = modules.get(file).names.map((pair) => pair.toReversed());
      writeFileSync(join(dist, file), `// ${digest}\n${reexport(pairs, file, entryPoints[index])}`);
    }
  });
}
