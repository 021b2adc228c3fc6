import { splitLines } from "../stacks/line_breaks.ts";
import type { CodeMap, MapPart, Point, Site } from "./code_map.ts";

/** A name and its live value. */
export type Variable = readonly [name: string, value: unknown];

/** Reads a variable by its index. It throws for one that is not initialised yet. */
export type Reader = (variable: number) => unknown;

/** The variables that one call held at one moment. */
export interface Capture {
  unit: Unit;
  point: Point;
  site: Site;
  /** In the order of `site.slots`. */
  values: unknown[];
  /** Those not among `values`: of enclosing functions and of the top level. */
  others: Map<number, unknown> | undefined;
  /** The last site of this call that the error reached. */
  end: Site;
  /** The place in this same call that made the error. */
  made?: Capture;
}

const NO_SLOTS: Site = { slots: [] };

/** One loaded, rewritten module. */
export class Unit {
  readonly #json: string;
  readonly #readTopLevel: Reader;
  #map: CodeMap | undefined;
  readonly #newParts: string[] = [];
  readonly #lines: string[] = [];
  #text: string | undefined;

  constructor(json: string, readTopLevel: Reader) {
    this.#json = json;
    this.#readTopLevel = readTopLevel;
  }

  /** Parsed on first use, since most modules never fail. */
  get map(): CodeMap {
    const map = this.#map ??= JSON.parse(this.#json) as CodeMap;
    while (this.#newParts.length > 0) this.#merge(map, JSON.parse(this.#newParts.shift()!));
    return map;
  }

  /** The statements that were built in, each in its place. */
  get text(): string | undefined {
    return this.map && this.#lines.length > 0 ? this.#text ??= this.#lines.join("\n") : undefined;
  }

  /** Takes a `MapPart` as JSON. */
  addPart(json: string): void {
    this.#newParts.push(json);
  }

  #merge(map: CodeMap, part: MapPart): void {
    for (const key of ["functions", "points", "sites"] as const) {
      const [from, entries] = part[key];
      entries.forEach((entry, at) => (map[key] as unknown[])[from + at] = entry);
    }
    Object.assign(map.names, part.names);
    const [line = 0, column = 0, text] = part.text ?? [];
    if (text != null) {
      splitLines(text).forEach((own, at) => {
        const [old, from] = [this.#lines[line - 1 + at] ?? "", at === 0 ? column : 0];
        this.#lines[line - 1 + at] = old.slice(0, from).padEnd(from) + own +
          old.slice(from + own.length);
      });
    }
    this.#text = undefined;
  }

  /** Fixes what each variable in scope at a point refers to now. */
  capture(site: Site, point: Point, values: unknown[], readOuter?: Reader): Capture {
    const capture: Capture = { unit: this, point, site, values, others: undefined, end: site };
    if (site.lazy) { for (const slot of site.lazy) values[slot] = (values[slot] as Reader)?.(0); }
    if (point.outers) { for (const outer of point.outers) this.#read(capture, outer, readOuter); }
    if (point.fn === 0) {
      const { links } = this.map;
      for (let link = point.link; link >= 0; link = links[link][1]) {
        const [variable, , kind] = links[link];
        if (kind !== "hide" && !site.slots.includes(variable)) this.#read(capture, variable);
      }
    }
    return capture;
  }

  /** The top level as it is now, if it is still running or has failed. */
  running(): Capture | undefined {
    const point = this.map.points[this.#readTopLevel(-1) as number];
    return point && this.capture(NO_SLOTS, point, []);
  }

  /** The top-level variables that are initialised. */
  topLevel(): Variable[] {
    return this.#initialised(this.map.topLevel);
  }

  /** The top-level functions, classes and used imports that are initialised. */
  definitions(): Variable[] {
    return this.#initialised(this.map.definitions ?? []);
  }

  #initialised(variables: readonly number[]): Variable[] {
    const { names } = this.map;
    return variables.flatMap((variable): Variable[] => {
      try {
        return [[names[variable], this.#readTopLevel(variable)]];
      } catch {
        return [];
      }
    });
  }

  /** A capture's variables by name: its own in order of declaration, `this`, then outer ones. */
  variables({ point, site, values, others }: Capture): Variable[] {
    const { links, names } = this.map;
    const known = new Map(others);
    site.slots.forEach((variable, slot) => known.set(variable, values[slot]));
    const variables: Variable[] = [];
    const taken = new Set<string>();
    for (let link = point.link; link >= 0; link = links[link][1]) {
      const [variable, , kind] = links[link];
      const [name, value] = [names[variable], known.get(variable)];
      if (taken.has(name)) continue;
      taken.add(name);
      const unset = kind === "hide" || (kind === "hoisted" && value === undefined);
      if (!unset && known.has(variable)) variables.push([name, value]);
    }
    variables.reverse();
    const self = known.get(-1);
    if (self !== undefined && self !== globalThis) variables.push(["this", self]);
    for (const variable of point.outers ?? []) {
      const [name, value] = [names[variable], known.get(variable)];
      if (!known.has(variable) || taken.has(name) || typeof value === "function") continue;
      variables.push([name, value]);
    }
    return variables;
  }

  #read(capture: Capture, variable: number, readOuter?: Reader): void {
    try {
      // Each reader gives itself for a variable that it does not know.
      let value: unknown = readOuter ? readOuter(variable) : undefined;
      if (value === readOuter) value = this.#readTopLevel(variable);
      if (value !== this.#readTopLevel) (capture.others ??= new Map()).set(variable, value);
    } catch {
      // Not initialised yet.
    }
  }
}
