/** Finds the program's own objects in its source: a function that cannot throw bears no mark. */
import { loadedModules } from "../runtime/loaded_modules.ts";
import { absolutePath, mainModule, parentOf, toPath } from "../runtime/paths.ts";
import { readSourceFile } from "../runtime/source_files.ts";

const MOST_FILES = 300;
const MOST_CHARACTERS = 4 << 20;
/** A class, a constructor function, or an object literal's internal member. */
const DECLARATION =
  /\bclass\s+([\w$]+)|([\w$]+)\s*=\s*class\b|\bfunction\s+([A-Z][\w$]*)|[\s{,]([_$][\w$]+)(?=[:,(])/g;
/** A relative path, or one of the usual aliases for the folder of the source. */
const IMPORT = /\b(?:from|import|require)\s*\(?\s*["'](\.\.?|[@~#]|src)\/([^"'\n]+)["']/g;
const ENDINGS = ["", ".ts", ".js", ".tsx", ".jsx", "/index.ts", "/index.js"];
/** The last is Deno's cache, by registry. A working folder such as `/` holds the caches too. */
const DEPENDENCY = /[\\/](?:node_modules|\.bun|\.yarn|npm[\\/][\w-]+\.[\w.-]+)[\\/]/;

/** What has been read of one program. */
interface Index {
  /** A test runner changes it from file to file. */
  entry: string;
  /** The files that declare each name. */
  declared: Map<string, Set<string>>;
  read: Set<string>;
  room: number;
}

let index: Index | undefined;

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

/** Reads some files and all that they import, as far as the bounds allow. */
function scan(index: Index, first: readonly string[]): void {
  const { declared, read } = index;
  const paths = new Set(first);
  for (const path of paths) {
    if (read.size >= MOST_FILES || index.room <= 0) return;
    if (read.has(path) || DEPENDENCY.test(path)) continue;
    const [file = path, text = ""] = resolved(path) ?? [];
    if (read.has(file)) continue;
    read.add(file);
    index.room -= text.length;
    for (const match of text.matchAll(DECLARATION)) {
      const name = match.findLast((group) => group !== undefined)!;
      declared.set(name, (declared.get(name) ?? new Set<string>()).add(file));
    }
    for (const [, start, rest] of text.matchAll(IMPORT)) {
      const [folder, way] = start[0] === "." ? [parentOf(file), start] : [absolutePath("src"), "."];
      paths.add(joined(folder, `${way}/${rest}`));
    }
  }
}

function holds({ declared }: Index, name: string, members: readonly string[]): boolean {
  return [...declared.get(name) ?? []].some((file) => {
    const text = readSourceFile(file) ?? "";
    return members.filter((member) => text.includes(member)).length >= members.length * 0.9;
  });
}

/**
 * Whether the program declares a class, or an object literal with an internal member, of this name.
 * Its members tell it from a library's namesake.
 */
export function isDeclared(name: string, members: readonly string[]): boolean {
  const entry = mainModule() ?? "";
  if (index?.entry !== entry) {
    index = { entry, declared: new Map(), read: new Set(), room: MOST_CHARACTERS };
    scan(index, [entry]);
  }
  if (holds(index, name, members)) return true;
  // Only Bun and the preload list these. Outside the working folder lie caches of packages.
  const folder = absolutePath("src").slice(0, -"src".length);
  const before = index.read.size;
  if (before >= MOST_FILES) return false;
  scan(
    index,
    loadedModules().modules.map((file) => toPath(file)).filter((file) => file.startsWith(folder)),
  );
  return index.read.size > before && holds(index, name, members);
}
