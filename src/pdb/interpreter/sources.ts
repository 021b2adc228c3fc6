/** The program's original files: their lines, and where things are defined in them. */
import { realpathSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { absolutePath, toPath } from "../../runtime/paths.ts";
import { attempt } from "../../runtime/platform.ts";
import { splitLines } from "../../stacks/line_breaks.ts";
import { sourceText } from "../../stacks/source_lines.ts";
import { type Frame, PromptError } from "../target.ts";
import type { Definition, Outline } from "./outline.ts";

const ENDINGS = ["", ".ts", ".tsx", ".js", ".jsx", ".mts", ".mjs", "/index.ts", "/index.js"];
const MAX_FILES_SEARCHED = 500;

/** A definition and the file that holds it. */
export interface Located extends Definition {
  file: string;
}

/** Files as they were when first read, which is what the running program was made from. */
export class Sources {
  #lines = new Map<string, string[] | undefined>();
  #outlines = new Map<string, Outline | undefined>();

  /** Reads files afresh from now on, as a restarted program does. */
  forget(): void {
    this.#lines.clear();
    this.#outlines.clear();
  }

  /** A file's lines, if it can be read. */
  lines(file: string): string[] | undefined {
    if (!this.#lines.has(file)) {
      const text = sourceText(file);
      const lines = text === undefined ? undefined : splitLines(text);
      if (lines?.at(-1) === "") lines.pop();
      this.#lines.set(file, lines);
    }
    return this.#lines.get(file);
  }

  /** The function that a frame is running; none for a module's own code. */
  async functionOf({ file, line, function: called }: Frame): Promise<Definition | undefined> {
    if (called === "<module>") return undefined;
    const around = ((await this.#outline(file))?.definitions ?? [])
      .filter(({ isClass, first, last }) => !isClass && first <= line && line <= last).reverse();
    const name = called === "<anonymous>" ? "" : called.split(/[. ]/).at(-1);
    return around.find((one) => (one.name === "constructor" ? one.owner : one.name) === name) ??
      around[0];
  }

  /** Finds `name` or `Owner.name` in the given files, and then in those that they import. */
  async definition(path: string, files: string[]): Promise<Located | undefined> {
    const [name, owner] = path.replace(".prototype.", ".").split(".").reverse();
    let method: Located | undefined;
    for await (const file of this.#reachable(files)) {
      const named = ((await this.#outline(file))?.definitions ?? [])
        .filter((one) => one.name === name);
      const exact = named.find((one) => one.owner === owner);
      if (exact) return { ...exact, file };
      if (owner === undefined && named.length > 0) method ??= { ...named[0], file };
    }
    return method;
  }

  /** The file that the user means: from the working folder, beside one of `files`, or imported. */
  async file(name: string, files: string[]): Promise<string> {
    const path = toPath(name);
    for (const base of [absolutePath(path), ...files.map((file) => resolve(dirname(file), path))]) {
      const found = this.#existing(base);
      if (found) return found;
    }
    for await (const file of this.#reachable(files)) {
      if (ENDINGS.some((ending) => `/${file}`.endsWith(`/${path}${ending}`))) return file;
    }
    throw new PromptError(`'${name}' not found`);
  }

  /** The variables of a file's top level. */
  async topLevelNames(file: string): Promise<string[]> {
    return (await this.#outline(file))?.names ?? [];
  }

  /** The given files and those that they import, each with its functions as `break` takes them. */
  async functionNames(files: string[]): Promise<Map<string, string[]>> {
    const found = new Map<string, string[]>();
    for await (const file of this.#reachable(files)) {
      const named = (await this.#outline(file))?.definitions.filter(({ name }) => name) ?? [];
      found.set(file, named.map(({ name, owner }) => owner ? `${owner}.${name}` : name));
    }
    return found;
  }

  #existing(base: string): string | undefined {
    const path = toPath(base);
    // TypeScript lets `./a.js` stand for `./a.ts`.
    const found = [...ENDINGS.map((ending) => path + ending), path.replace(/js(x?)$/, "ts$1")]
      .find((file) => sourceText(file) !== undefined);
    return found && toPath(attempt(() => realpathSync(found)) ?? found);
  }

  async *#reachable(start: string[]): AsyncGenerator<string> {
    const files = new Set(start);
    for (const file of files) {
      yield file;
      if (files.size >= MAX_FILES_SEARCHED) continue;
      for (const specifier of (await this.#outline(file))?.imports ?? []) {
        const imported = this.#existing(resolve(dirname(file), specifier));
        if (imported) files.add(imported);
      }
    }
  }

  async #outline(file: string): Promise<Outline | undefined> {
    if (!this.#outlines.has(file)) {
      const { outline } = await import("./outline.ts");
      const lines = this.lines(file);
      this.#outlines.set(file, lines && attempt(() => outline(file, lines.join("\n"))));
    }
    return this.#outlines.get(file);
  }
}
