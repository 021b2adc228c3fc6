/** The engine's breakpoints. It allows one to a location, which several users may have to share. */
import type { Connection } from "./connection.ts";
import type { Location } from "./protocol.ts";

/** A breakpoint's handle, or the purpose of traps that the user does not see. */
export type Owner = number | "motion";

interface Trap {
  owners: Set<Owner>;
  id?: string;
  actual?: string;
}

function keyOf({ scriptId, lineNumber, columnNumber }: Location): string {
  return `${scriptId}:${lineNumber}:${columnNumber}`;
}

/** The locations at which the engine pauses. */
export class Traps {
  readonly #connection: Connection;
  readonly #traps = new Map<string, Trap>();

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  /** Makes the engine pause at each of `locations`. */
  async add(owner: Owner, locations: Location[]): Promise<void> {
    await Promise.all(locations.map(async (location) => {
      const known = this.#traps.get(keyOf(location));
      if (known) return void known.owners.add(owner);
      const trap: Trap = { owners: new Set([owner]) };
      this.#traps.set(keyOf(location), trap);
      const set = await this.#connection.offer<{ breakpointId: string; actualLocation: Location }>(
        "Debugger.setBreakpoint",
        { location },
      );
      if (set) Object.assign(trap, { id: set.breakpointId, actual: keyOf(set.actualLocation) });
    }));
  }

  /** Takes away all the traps of an owner. */
  async remove(owner: Owner): Promise<void> {
    await Promise.all([...this.#traps].map(async ([key, { owners, id }]) => {
      if (!owners.delete(owner) || owners.size > 0) return;
      this.#traps.delete(key);
      if (id) await this.#connection.offer("Debugger.removeBreakpoint", { breakpointId: id });
    }));
  }

  /** The handles of the user's breakpoints at a pause. */
  handlesAt(location: Location, hit: string[] = []): number[] {
    const here = keyOf(location);
    return [...this.#traps]
      .filter(([key, { id, actual }]) => key === here || actual === here || hit.includes(id!))
      .flatMap(([, { owners }]) => [...owners].filter((owner) => owner !== "motion"));
  }
}
