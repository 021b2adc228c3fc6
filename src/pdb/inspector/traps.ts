/** The engine's breakpoints. It allows one to a location, which several users may have to share. */
import type { Engine } from "./engine.ts";
import type { Location } from "./protocol.ts";

/** A breakpoint's handle, or the purpose of traps that the user does not see. */
export type Owner = number | "motion";

interface Trap {
  location: Location;
  owners: Set<Owner>;
  id?: string;
  actual?: string;
}

function keyOf({ scriptId, lineNumber, columnNumber }: Location): string {
  return `${scriptId}:${lineNumber}:${columnNumber}`;
}

/** The locations at which the engine pauses. */
export class Traps {
  readonly #engine: Engine;
  readonly #traps = new Map<string, Trap>();

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  /** Makes the engine pause at each of `locations`. */
  async add(owner: Owner, locations: Location[]): Promise<void> {
    await Promise.all(locations.map(async (location) => {
      const known = this.#traps.get(keyOf(location));
      if (known) return void known.owners.add(owner);
      const trap: Trap = { location, owners: new Set([owner]) };
      this.#traps.set(keyOf(location), trap);
      const set = await this.#engine.connection.offer<
        { breakpointId: string; actualLocation: Location }
      >(
        "Debugger.setBreakpoint",
        { location },
      );
      if (set) Object.assign(trap, { id: set.breakpointId, actual: keyOf(set.actualLocation) });
    }));
  }

  /** Takes away all the traps of an owner. On V8 they stay in the engine until `sweep`. */
  async remove(owner: Owner): Promise<void> {
    for (const { owners } of this.#traps.values()) owners.delete(owner);
    if (this.#engine.runtime === "bun") await this.sweep(() => false);
  }

  /**
   * Takes unowned traps out of the engine, all but one in the function about to be stepped. When a
   * paused function loses its last breakpoint, V8 may run on in old bytecode as far as the next
   * call, past steps and new breakpoints alike: it does so from `let total = 0`.
   */
  async sweep(isStepped: (location: Location) => boolean): Promise<void> {
    const unowned = [...this.#traps.values()].filter(({ owners }) => owners.size === 0);
    const kept = unowned.find(({ id, location }) => id && isStepped(location));
    await Promise.all(
      unowned.filter((trap) => trap !== kept).map(async ({ location, id }) => {
        this.#traps.delete(keyOf(location));
        if (id) {
          await this.#engine.connection.offer("Debugger.removeBreakpoint", { breakpointId: id });
        }
      }),
    );
  }

  /** The handles of the user's breakpoints at a pause. */
  handlesAt(location: Location, hit: string[] = []): number[] {
    const here = keyOf(location);
    // After an `await`, JSC names the breakpoint of the pause before it once more.
    const line = here.replace(/\d+$/, "");
    return [...this.#traps]
      .filter(([key, { id, actual }]) =>
        key === here || actual === here || (hit.includes(id!) && actual!.startsWith(line))
      )
      .flatMap(([, { owners }]) => [...owners].filter((owner) => owner !== "motion"));
  }
}
