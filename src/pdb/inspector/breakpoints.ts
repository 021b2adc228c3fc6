/** Puts the user's breakpoints into scripts, each before any of its code has run. */
import { spellingsOf } from "../../runtime/paths.ts";
import { builtin } from "../../runtime/platform.ts";
import type { Place } from "../target.ts";
import type { Engine } from "./engine.ts";
import { isAtEnd, type Spot } from "./script.ts";
import { literally, type Scripts } from "./scripts.ts";
import { isTopLevel } from "./syntax.ts";
import type { Traps } from "./traps.ts";

/** One gate on the first line could slide into a function, and let the top level run past. */
const GATE_LINES = 40;

/** The first spot on `line`, or else on the nearest line after it, in the outermost function. */
function spotFor(spots: Spot[], { file, line, inside }: Place): Spot | undefined {
  const later = spots.filter((spot) => spot.file === file && spot.line >= line);
  const depth = (spot: Spot): number => spot.path.indexOf(spot.fn);
  later.sort((a, b) => a.line - b.line || depth(a) - depth(b));
  const isInside = ({ fn, script }: Spot): boolean =>
    !isTopLevel(fn) && script.placeOf(fn.loc.start)?.line === line;
  return (inside ? later.find(isInside) : undefined) ?? later[0];
}

/**
 * A line can be found only in a script that has loaded. Until then its file is gated: the engine
 * pauses as soon as the script runs, so that the real breakpoint can be set.
 */
export class Breakpoints {
  readonly #engine: Engine;
  readonly #scripts: Scripts;
  readonly #traps: Traps;
  readonly #wanted: ReadonlyMap<number, Place>;
  readonly #seen = new Set<string>();
  readonly #loaded = new Set<string>();
  readonly #gates = new Map<string, (string | undefined)[]>();
  #entry: string | undefined;
  /** The script whose top level is the first place to stop, once it has loaded. */
  entryScript: string | undefined;
  /** Whether that top level has nothing but imports and declarations. */
  entryIsBare = false;

  constructor(engine: Engine, scripts: Scripts, traps: Traps, wanted: ReadonlyMap<number, Place>) {
    this.#engine = engine;
    this.#scripts = scripts;
    this.#traps = traps;
    this.#wanted = wanted;
  }

  /** Traps the top level of `file` when it loads; `undefined` calls that off. */
  awaitEntry(file: string | undefined): void {
    this.#entry = file;
  }

  /** Sets a breakpoint in the given scripts, and tells its line if one of them has it. */
  async place(handle: number, ids: string[] = this.#scripts.ids()): Promise<number | undefined> {
    const place = this.#wanted.get(handle)!;
    let line: number | undefined;
    for (const id of ids) {
      if (!await this.#scripts.holds(id, place.file)) continue;
      this.#loaded.add(place.file);
      const spot = spotFor(await this.#scripts.spots(id), place);
      if (spot) await this.#traps.add(handle, [spot.location]);
      line ??= spot?.line;
    }
    return line;
  }

  /** Sees to the scripts that have loaded since the last pause. */
  async catchUp(): Promise<void> {
    const fresh = this.#scripts.ids().filter((id) => !this.#seen.has(id));
    for (const id of fresh) {
      this.#seen.add(id);
      // JSC refuses a breakpoint where a gate is.
      const file = this.#scripts.fileOf(id);
      if (this.#gates.has(file) && await this.#scripts.get(id)) await this.#ungate(file);
    }
    for (const handle of this.#wanted.keys()) await this.place(handle, fresh);
    for (const id of fresh) {
      if (this.#entry && this.#scripts.fileOf(id) === this.#entry && await this.#scripts.get(id)) {
        await this.#trapEntry(id);
      }
    }
  }

  async #trapEntry(id: string): Promise<void> {
    [this.entryScript, this.#entry] = [id, undefined];
    const own = (await this.#scripts.spots(id)).filter(({ fn }) => isTopLevel(fn));
    this.entryIsBare = own.every((spot) => spot.added || isAtEnd(spot));
    await this.#traps.add("motion", own.slice(0, GATE_LINES).map((spot) => spot.location));
  }

  /** Gates the files that are still to load, and no others. */
  async gate(): Promise<void> {
    const files = [...this.#wanted.values()].map(({ file }) => file);
    const awaited = new Set(files.filter((file) => !this.#loaded.has(file)));
    if (this.#entry) awaited.add(this.#entry);
    // V8 can pause before every module, which also finds a file that is compiled into another.
    if (awaited.size > 0 && this.#engine.runtime !== "bun") awaited.add("");
    for (const file of this.#gates.keys()) if (!awaited.delete(file)) await this.#ungate(file);
    for (const file of awaited) {
      const set = await Promise.all(this.#setGates(file));
      this.#gates.set(file, set.map((answer) => answer?.breakpointId).filter(Boolean));
    }
  }

  async #ungate(file: string): Promise<void> {
    const { connection } = this.#engine;
    const ids = this.#gates.get(file)!;
    this.#gates.delete(file);
    await Promise.all(
      ids.map((breakpointId) => connection.offer("Debugger.removeBreakpoint", { breakpointId })),
    );
  }

  #setGates(file: string): Promise<{ breakpointId: string } | undefined>[] {
    const { connection } = this.#engine;
    if (file === "") {
      const instrumentation = "beforeScriptExecution";
      return [connection.offer("Debugger.setInstrumentationBreakpoint", { instrumentation })];
    }
    const names = [file, builtin("node:url")!.pathToFileURL(file).href, `file://${file}`];
    const urlRegex = `^(?:${
      [...new Set(names.flatMap(spellingsOf))].map(literally).join("|")
    })(?:\\?.*)?$`;
    return Array.from(
      { length: GATE_LINES },
      (_, lineNumber) => connection.offer("Debugger.setBreakpointByUrl", { urlRegex, lineNumber }),
    );
  }
}
