/** Finds the program's own classes in its source, for those that bear no mark of the preload. */
import { absolutePath, mainModule, parentOf } from "../runtime/paths.ts";
import { readSourceFile } from "../runtime/source_files.ts";

const MOST_FILES = 300;
const MOST_CHARACTERS = 4 << 20;
const DECLARATION = /\bclass\s+([\w$]+)|([\w$]+)\s*=\s*class\b|\bfunction\s+([A-Z][\w$]*)/g;
/** A relative path, or one of the usual aliases for the folder of the source. */
const IMPORT = /\b(?:from|import|require)\s*\(?\s*["'](\.\.?|[@~#]|src)\/([^"'\n]+)["']/g;
const ENDINGS = ["", ".ts", ".js", ".tsx", ".jsx", "/index.ts", "/index.js"];
const DEPENDENCY = /[\\/]node_modules[\\/]/;

/** The files that declare a class, by its name. */
let declared: Map<string, string[]> = new Map();
/** A test runner changes it from file to file. */
let entry: string | undefined;

function joined(folder: string, path: string): string {
  for (const part of path.split("/")) {
    if (part === "..") folder = parentOf(folder);
    else if (part !== ".") folder += `/${part}`;
  }
  return folder;
}

/** The file that an import without its ending leads to. TypeScript writes `.js` for `.ts`. */
function resolved(path: string): [file: string, text: string] | undefined {
  for (const file of [...ENDINGS.map((end) => path + end), path.replace(/js(x?)$/, "ts$1")]) {
    const text = readSourceFile(file);
    if (text !== undefined) return [file, text];
  }
  return undefined;
}

/** Follows the imports from the entry, since only Bun lists the modules that are loaded. */
function scan(first: string): Map<string, string[]> {
  const classes = new Map<string, string[]>();
  const paths = new Set([first]);
  let room = MOST_CHARACTERS;
  for (const path of paths) {
    const [file, text] = (room > 0 && !DEPENDENCY.test(path) && resolved(path)) || [];
    if (!file || !text) continue;
    room -= text.length;
    for (const match of text.matchAll(DECLARATION)) {
      const name = match[1] ?? match[2] ?? match[3];
      classes.set(name, [...classes.get(name) ?? [], file]);
    }
    for (const [, start, rest] of text.matchAll(IMPORT)) {
      if (paths.size >= MOST_FILES) break;
      const [folder, way] = start[0] === "." ? [parentOf(file), start] : [absolutePath("src"), "."];
      paths.add(joined(folder, `${way}/${rest}`));
    }
  }
  return classes;
}

/** Whether the program declares such a class. Its members tell it from a library's namesake. */
export function isDeclared(name: string, members: readonly string[]): boolean {
  const main = mainModule() ?? "";
  if (main !== entry) declared = scan(entry = main);
  return declared.get(name)?.some((file) => {
    const text = readSourceFile(file) ?? "";
    return members.filter((member) => text.includes(member)).length >= members.length * 0.9;
  }) ?? false;
}
