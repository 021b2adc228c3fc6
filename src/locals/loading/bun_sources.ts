/** Reads the program's files, and says what a plugin may give Bun in their place. */
import { readText } from "../../runtime/host_files.ts";
import { syntaxOf } from "../rewrite/syntax_of.ts";
import { type Contents, isBunAtLeast, resolve } from "./bun_api.ts";
import { formatOf, type Route, type Verdict } from "./bun_format.ts";
import { keepWatched } from "./bun_watch.ts";
import { optsOut } from "./selection.ts";
import { addsPlugin, callsTypedImport, importsMacro, typedImportsOf } from "./source_imports.ts";
import { createTransformer, type Transformer, warnUnchanged } from "./transform.ts";

/** Bun runs its own build output as it stands, and follows that output's map. */
const PREBUILT = /^(?:#!.*\n)?\/\/ @bun\b/;
/** Bun reads bytes that are not UTF-8 in its own way, and drops a BOM only from what it reads. */
const NOT_PLAIN_TEXT = /\uFFFD|^\uFEFF#!/;
/** Code that does nothing but show Bun the format. */
const PROOF = { module: "\nexport {};\n", commonjs: "\n;module.exports;\n" };

/** The files of one program. */
export class Sources {
  /** Whether a file that was read may add a plugin. */
  addPlugins: boolean = false;
  readonly #transformer: Transformer = createTransformer();
  // A plugin is not told that a file is wanted `with { type: "text" }`, so its importer must tell.
  readonly #assets: Set<string | undefined> = new Set();
  readonly #assetImporters: Set<string> = new Set();

  /** Whether the settings choose this file. */
  selects(path: string): boolean {
    return this.#transformer.selects(path);
  }

  /** Whether a file is the program's own, or a dependency that the settings choose. */
  isOfInterest(path: string): boolean {
    return !/[\\/]node_modules[\\/]/.test(path) || this.selects(path);
  }

  /** Whether a file is imported as something other than code. */
  isAsset(path: string): boolean {
    return this.#assets.has(path);
  }

  /** Whether any `import()` of this file may be one for an asset. */
  importsAssets(path: string): boolean {
    return this.#assetImporters.has(path);
  }

  /** Takes a file for an asset from now on. */
  addAsset(specifier: string, importer: string): void {
    this.#assets.add(resolve(specifier, importer));
  }

  /** A file's text. Takes note of the assets that it imports. */
  read(path: string): string | undefined {
    const source = readText(path);
    if (source === undefined) return undefined;
    for (const specifier of typedImportsOf(source)) this.addAsset(specifier, path);
    if (callsTypedImport(source)) this.#assetImporters.add(path);
    this.addPlugins ||= addsPlugin(source);
    return source;
  }

  /** The format of a file to rewrite, or `undefined` for one that Bun must load by itself. */
  judge(path: string, source: string, route: Route): Verdict | undefined {
    if (!this.selects(path) || optsOut(source) || importsMacro(source)) return undefined;
    if (PREBUILT.test(source) || NOT_PLAIN_TEXT.test(source)) return undefined;
    try {
      return formatOf(path, source, syntaxOf(path), route);
    } catch (failure) {
      warnUnchanged(path, failure);
      return undefined;
    }
  }

  /** The rewritten code, if the file can be rewritten. */
  rewrite(path: string, source: string): string | undefined {
    const syntax = syntaxOf(path);
    return this.#transformer.transform({ source, url: path, syntax, followsMaps: false });
  }

  /** Code as a plugin's answer, such that it runs as the file would have. */
  answer(path: string, code: string, { format, evident }: Verdict): Contents {
    keepWatched(path);
    const contents = evident ? code : code + PROOF[format];
    const syntax = syntaxOf(path);
    // For JavaScript, Bun chooses the loader. TypeScript it would take for JavaScript, behind a query.
    // Bun 1.2.0 takes the loader "ts" for JavaScript.
    return syntax === "js" || !isBunAtLeast("1.2.23") ? { contents } : { contents, loader: syntax };
  }
}
