import { attempt, runtime } from "../runtime/platform.ts";

/** A value for each of some objects, which goes when its object goes. Each is set only once. */
export interface WeakTable<Value> {
  get(key: object): Value | undefined;
  set(key: object, value: Value): void;
}

/** Gives `new` an existing object, to which a subclass then adds its private fields. */
class Adopter {
  constructor(target: object) {
    return target;
  }
}

function inPrivateFields<Value>(): WeakTable<Value> {
  let refused: WeakMap<object, Value> | undefined;

  return class Holder extends Adopter {
    readonly #debugLocals: Value;

    constructor(key: object, value: Value) {
      super(key);
      this.#debugLocals = value;
    }

    static get(key: object): Value | undefined {
      return #debugLocals in key ? key.#debugLocals : refused?.get(key);
    }

    static set(key: object, value: Value): void {
      attempt(() => new Holder(key, value));
      // Some objects take no private field, such as those of WebAssembly.
      if (!(#debugLocals in key)) (refused ??= new WeakMap()).set(key, value);
    }
  };
}

/**
 * V8's minor collections keep every value of a `WeakMap`, so all that a caught error's variables
 * refer to would be copied, and often stay until a full one. A private field goes with its object.
 * Bun cannot have that, since its `toMatchObject` compares private fields too.
 */
export function weakTable<Value>(): WeakTable<Value> {
  return runtime === "deno" || runtime === "node" ? inPrivateFields() : new WeakMap();
}
