/** Where rewritten modules leave their variables. */
import { setBounded } from "../stacks/bounded_cache.ts";
import { isObject } from "../values/properties.ts";
import { STORE_KEY } from "./code_map.ts";
import { Trail } from "./trail.ts";
import { type Capture, type Reader, Unit } from "./unit.ts";

const MAX_PRIMITIVES = 16;

/** What has no error object to live and die with. */
interface Loose {
  primitives: Map<unknown, Trail>;
  offer?: Capture;
}

/** The calls of a rewritten module into the store. */
export interface Recorder {
  /** An error has reached a site. `previous` is what this gave earlier in the same call. */
  caught(
    thrown: unknown,
    site: number,
    point: number,
    previous: Capture | undefined,
    values: unknown[],
    readOuter?: Reader,
  ): Capture;
  /** The module is about to call a function that may want its caller's variables. */
  offer(site: number, point: number, values: unknown[], readOuter?: Reader): void;
}

/** Holds captured variables for as long as their error lives. */
export class LocalsStore {
  readonly #trails = new WeakMap<object, Trail>();
  readonly #units = new Map<string, Unit>();
  #looseRef: WeakRef<Loose> | undefined;
  /** Gets each thrown object before any `catch` of the program's does. */
  onFirstSight: ((thrown: object) => void) | undefined;

  /** Called by each rewritten module, once. */
  register(files: string[], json: string, readTopLevel: Reader): Recorder {
    const unit = new Unit(json, readTopLevel);
    for (const file of files) this.#units.set(file, unit);
    return {
      caught: (thrown, siteIndex, pointIndex, previous, values, readOuter): Capture => {
        const { sites, points, functions } = unit.map;
        const site = sites[siteIndex];
        const point = points[pointIndex];
        const trail = this.trailOf(thrown) ?? this.#newTrail(thrown);
        let capture = previous;
        const handler = capture?.end.handler;
        const passesOn = !handler || (pointIndex >= handler[0] && pointIndex < handler[1]);
        // Through a `finally` or a rethrow, the call keeps the variables of the first failure.
        if (capture && passesOn && capture === trail.captures.at(-1)) capture.end = site;
        else trail.add(capture = unit.capture(site, point, values, readOuter), !isObject(thrown));
        if (site.exit && functions[point.fn].async) trail.leftAsync();
        return capture;
      },
      offer: (site, point, values, readOuter): void => {
        const { sites, points } = unit.map;
        this.#loose().offer = unit.capture(sites[site], points[point], values, readOuter);
      },
    };
  }

  /** The newest module loaded from a file. */
  unitOf(file: string): Unit | undefined {
    return this.#units.get(file);
  }

  /** The calls that a thrown value has passed through. */
  trailOf(thrown: unknown): Trail | undefined {
    if (isObject(thrown)) return this.#trails.get(thrown);
    return this.#looseRef?.deref()?.primitives.get(thrown);
  }

  /** The variables last offered, which only one taker gets. */
  takeOffer(): Capture | undefined {
    const loose = this.#looseRef?.deref();
    const offer = loose?.offer;
    if (loose) loose.offer = undefined;
    return offer;
  }

  #newTrail(thrown: unknown): Trail {
    const trail = new Trail();
    if (isObject(thrown)) {
      this.#trails.set(thrown, trail);
      this.onFirstSight?.(thrown);
    } else {
      setBounded(this.#loose().primitives, MAX_PRIMITIVES, thrown, trail);
    }
    return trail;
  }

  /** A weak reference holds until the microtasks have run, which is as long as these are needed. */
  #loose(): Loose {
    let loose = this.#looseRef?.deref();
    if (!loose) this.#looseRef = new WeakRef(loose = { primitives: new Map() });
    return loose;
  }
}

const globals = globalThis as Record<symbol, LocalsStore | undefined>;

/** The process's store, if the preload is in use. */
export function localsStore(): LocalsStore | undefined {
  return globals[Symbol.for(STORE_KEY)];
}

/** Makes the store that rewritten modules look for. False if another copy has done so already. */
export function installLocalsStore(): boolean {
  if (localsStore()) return false;
  return Reflect.defineProperty(globals, Symbol.for(STORE_KEY), { value: new LocalsStore() });
}
