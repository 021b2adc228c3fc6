/** Where rewritten modules leave their variables. */
import { setBounded } from "../stacks/bounded_cache.ts";
import { isObject } from "../values/properties.ts";
import { addBuiltModule } from "./built_modules.ts";
import { Clock } from "./clock.ts";
import { STORE_KEY } from "./code_map.ts";
import { type Sighting, Trail } from "./trail.ts";
import { type Capture, type Reader, Unit } from "./unit.ts";
import { weakTable } from "./weak_table.ts";

const MAX_PRIMITIVES = 16;

/** What has no error object to live and die with. */
interface Loose {
  primitives: Map<unknown, Trail>;
  offer?: Capture;
}

/** The calls of a rewritten module into the store. */
export interface Recorder {
  clock: Clock;
  /** An error has reached a site. `previous` and `made` were given earlier in the same call. */
  caught(
    thrown: unknown,
    site: number,
    point: number,
    previous: Sighting | undefined,
    values: unknown[],
    readOuter?: Reader,
    began?: number,
    waited?: number,
    made?: Capture,
  ): Sighting;
  /** The module has made an error. */
  made(
    error: unknown,
    site: number,
    point: number,
    values: unknown[],
    readOuter?: Reader,
  ): Capture | undefined;
  /** The module is about to call a function that may want its caller's variables. */
  offer(
    site: number,
    point: number,
    values: unknown[],
    readOuter?: Reader,
    previous?: Sighting,
  ): void;
}

/** Whether an error at a point is the one that the same call has already seen, going on. */
function passesOn({ trail, passage }: Sighting, thrown: unknown, index: number): boolean {
  const { end: { handler }, point: first, unit } = passage.last;
  const point = unit.map.points[index];
  if (handler && (index < handler[0] || index >= handler[1])) return false;
  if (point.throws) return handler !== undefined || point === first;
  return point === first || !trail.isThrownSince(passage, thrown);
}

/** Holds captured variables for as long as their error lives. */
export class LocalsStore {
  readonly #trails = weakTable<Trail>();
  readonly #makers = weakTable<Capture>();
  readonly #clock = new Clock();
  readonly #units = new Map<string, Unit>();
  #looseRef: WeakRef<Loose> | undefined;
  /** Gets each thrown object before any `catch` of the program's does. */
  onFirstSight: ((thrown: object) => void) | undefined;
  /** Gets an error each time that it is made or reaches a site, in the async context of that code. */
  onSight: ((error: unknown, place: { sighting?: Sighting; made?: Capture }) => void) | undefined;

  /** Called by each rewritten module, once. One that is in a bundle has a `tag`. */
  register(files: string[], json: string, readTopLevel: Reader, tag?: string): Recorder {
    const unit = new Unit(json, readTopLevel);
    for (const file of files) this.#units.set(file, unit);
    const recorder = this.#recorder(unit);
    return tag ? addBuiltModule(files[0], tag, unit, recorder) : recorder;
  }

  #recorder(unit: Unit): Recorder {
    return {
      clock: this.#clock,
      caught: (thrown, site, point, previous, values, readOuter, began, waited, made): Sighting => {
        const { sites, points } = unit.map;
        const trail = this.trailOf(thrown) ?? this.#newTrail(thrown);
        // Through a `finally` or a rethrow, the call keeps the variables of the first failure.
        if (previous?.trail === trail && passesOn(previous, thrown, point)) {
          previous.passage.last.end = sites[site];
          previous.passage.continued = false;
          trail.moved(previous.passage);
          this.onSight?.(thrown, { sighting: previous });
          return previous;
        }
        const capture = unit.capture(sites[site], points[point], values, readOuter);
        if (made && made === this.makerOf(thrown)) capture.made = made;
        const sighting = { trail, passage: trail.add(capture, { previous, began, waited }) };
        this.onSight?.(thrown, { sighting });
        return sighting;
      },
      made: (error, site, point, values, readOuter): Capture | undefined => {
        if (!isObject(error) || this.#makers.get(error)) return undefined;
        const { sites, points } = unit.map;
        const capture = unit.capture(sites[site], points[point], values, readOuter);
        this.#makers.set(error, capture);
        this.onSight?.(error, { made: capture });
        return capture;
      },
      offer: (site, point, values, readOuter, previous): void => {
        const { sites, points, functions } = unit.map;
        this.#loose().offer = unit.capture(sites[site], points[point], values, readOuter);
        const { handles } = functions[points[point].fn];
        if (previous) previous.trail.choose(previous.passage);
        else if (handles) this.trailOf(values[0])?.chooseForHandler(handles === "stored");
      },
    };
  }

  /** The variables of the place that made an error and did not throw it on the spot. */
  makerOf(error: unknown): Capture | undefined {
    return isObject(error) ? this.#makers.get(error) : undefined;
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

  /** Has the next report of a value show this sighting, however often it was thrown since. */
  recall(thrown: unknown, { trail, passage }: Sighting): void {
    if (!isObject(thrown)) setBounded(this.#loose().primitives, MAX_PRIMITIVES, thrown, trail);
    trail.choose(passage);
  }

  /** The variables last offered, which only one taker gets. */
  takeOffer(): Capture | undefined {
    const loose = this.#looseRef?.deref();
    const offer = loose?.offer;
    if (loose) loose.offer = undefined;
    return offer;
  }

  #newTrail(thrown: unknown): Trail {
    const trail = new Trail(this.#clock);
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
