/** Follows a program's imports ahead of Bun. */
import { isAbsolute } from "node:path";
import { resolve } from "./bun_api.ts";
import type { Route } from "./bun_format.ts";
import type { Sources } from "./bun_sources.ts";
import { SCRIPT_NAME } from "./selection.ts";
import { importsOf } from "./source_imports.ts";

/** A file, and how it is reached. */
export type Edge = [path: string, route: Route];

/** What one request leads to. */
export class Reach {
  /** The text of each new file of the program's. */
  readonly files: Map<string, string> = new Map();
  /** Targets of `import()` and `require`, which load after the program has begun to run. */
  readonly lazy: Edge[] = [];
  /** The entry files of the dependencies that are imported. */
  readonly packages: Set<string> = new Set();
  readonly #sources: Sources;
  readonly #known: Map<string, Route>;

  /** Passes over the files in `known`, and adds to it those that it finds. */
  constructor(sources: Sources, known: Map<string, Route>) {
    this.#sources = sources;
    this.#known = known;
  }

  /** Takes in a file, and all that loads before it runs. */
  follow(start: Edge): void {
    const queue = [start];
    for (const [path, route] of queue) {
      if (this.#known.has(path) || !isAbsolute(path) || !SCRIPT_NAME.test(path)) continue;
      if (!this.#sources.isOfInterest(path)) {
        this.packages.add(path);
        continue;
      }
      this.#known.set(path, route);
      const source = this.#sources.isAsset(path) ? undefined : this.#sources.read(path);
      if (source === undefined) continue;
      this.files.set(path, source);
      for (const { specifier, call } of importsOf(source)) {
        const target = resolve(specifier, path);
        if (target) (call ? this.lazy : queue).push([target, call ?? "import"]);
      }
    }
  }
}
