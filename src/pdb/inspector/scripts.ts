/** The scripts that the engine has, of which the user's are studied when first needed. */
import { parseProgram } from "../../locals/rewrite/syntax_tree.ts";
import { isAbsolute, toPath } from "../../runtime/paths.ts";
import { attempt, builtin } from "../../runtime/platform.ts";
import { isOwnFile } from "../../stacks/frame_origin.ts";
import type { Engine } from "./engine.ts";
import type { CallFrame, Location, ScriptParsed } from "./protocol.ts";
import { isAtEnd, isDependency, Script, type Spot } from "./script.ts";
import { scriptMap } from "./script_map.ts";

const PAUSES = /^(.*\/)pdb\/inspector\/pauses\.[jt]s$/;
/** Modules with a file's URL but not its code: Deno's way into CommonJS, and Bun's file as text. */
const STAND_IN = /^import \{ ?createRequire as __internalCreateRequire|^export default [`"]/;
/** V8 gives no more locations than this at a time. */
const PAGE = 1000;

/** A regular expression that matches `text`. */
export function literally(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}

/** The program's scripts. Studying one needs the program to be paused. */
export class Scripts {
  readonly #engine: Engine;
  readonly #parsed = new Map<string, ScriptParsed>();
  /** Sorted out as they load, since every pause asks and a program may have thousands of others. */
  readonly #users = new Map<string, ScriptParsed>();
  readonly #studied = new Map<string, Script | undefined>();
  readonly #spots = new Map<string, Spot[]>();
  /** The URLs of the folders from which the program loaded this library. */
  readonly #libraries = new Set<string>();

  constructor(engine: Engine) {
    this.#engine = engine;
    engine.connection.on("Debugger.scriptParsed", (script: ScriptParsed) => {
      if (engine.probing || !script.url) return;
      const { pathToFileURL } = builtin("node:url")!;
      const url = isAbsolute(toPath(script.url)) && !script.url.startsWith("file:")
        ? pathToFileURL(script.url).href
        : script.url;
      const parsed = { ...script, url };
      this.#parsed.set(script.scriptId, parsed);
      if (this.#isUsers(parsed)) this.#users.set(script.scriptId, parsed);
      const library = PAUSES.exec(url)?.[1];
      if (!library) return;
      this.#libraries.add(library);
      for (const [id, one] of this.#users) if (!this.#isUsers(one)) this.#users.delete(id);
    });
  }

  #isUsers({ url }: ScriptParsed): boolean {
    const file = toPath(url);
    const inLibrary = (folder: string): boolean =>
      url.startsWith(folder) || url.replace(/mod\.[jt]s$/, "src/") === folder;
    return url.startsWith("file:") && !isDependency(file) &&
      !isOwnFile(file) &&
      ![...this.#libraries].some(inLibrary);
  }

  /** Patterns for the URLs that V8 is to step over by itself. */
  skipped(): string[] {
    const others = ["^(?!file:|/|[A-Za-z]:[\\\\/])", "/node_modules/", "/deno/npm/"];
    return [...others, ...[...this.#libraries].map((folder) => `^${literally(folder)}`)]
      .map((pattern) => `^(?!.*/inspector/pauses\\.).*?${pattern}`);
  }

  /** The name of the function in `pauses.ts` that a frame is in, if any. */
  signalOf({ location, functionName }: CallFrame): string | undefined {
    return PAUSES.test(this.#parsed.get(location.scriptId)?.url ?? "") ? functionName : undefined;
  }

  /** The IDs of the user's scripts, in the order of loading. */
  ids(): string[] {
    return [...this.#users.keys()];
  }

  /** The file from which a script was loaded. */
  fileOf(id: string): string {
    return toPath(this.#parsed.get(id)!.url);
  }

  /** Whether a script was made from `file`. Only a compiled file has sources other than itself. */
  async holds(id: string, file: string): Promise<boolean> {
    const own = this.fileOf(id);
    if (own !== file && !/\.[cm]?js$/.test(own)) return false;
    return (await this.get(id))?.files.includes(file) ?? false;
  }

  /** A script of the user's; `undefined` for any other. */
  async get(id: string): Promise<Script | undefined> {
    const parsed = this.#users.get(id);
    if (this.#studied.has(id) || !parsed) return this.#studied.get(id);
    const { scriptSource: source } = await this.#engine.connection
      .send<{ scriptSource: string }>("Debugger.getScriptSource", { scriptId: id });
    const program = STAND_IN.test(source) ? undefined : attempt(() => parseProgram(source, "js"));
    const map = program && await scriptMap(this.#engine, parsed, source, program);
    this.#studied.set(id, program && new Script(parsed.url, source, program, map));
    return this.#studied.get(id);
  }

  /** The places in the user's own code at which a script can pause, in order. */
  async spots(scriptId: string): Promise<Spot[]> {
    const script = await this.get(scriptId);
    if (!script || this.#spots.has(scriptId)) return this.#spots.get(scriptId) ?? [];
    const all: Location[] = [];
    let start: Location | undefined = { scriptId, lineNumber: 0, columnNumber: 0 };
    while (start) {
      const page: { locations: Location[] } | undefined = await this.#engine.connection
        .offer("Debugger.getPossibleBreakpoints", { start });
      for (const location of page?.locations ?? []) all.push(location);
      const last: Location | undefined = page?.locations.length === PAGE ? all.at(-1) : undefined;
      start = last && { ...last, columnNumber: last.columnNumber + 1 };
    }
    const spots = all.flatMap(({ lineNumber, columnNumber }) =>
      script.spotAt({ scriptId, lineNumber, columnNumber }) ?? []
    ).filter((spot) => !spot.added || isAtEnd(spot)).sort((a, b) => a.offset - b.offset);
    this.#spots.set(scriptId, spots);
    return spots;
  }
}
