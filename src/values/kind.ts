/** What a kind of object is, and the ways to list members that kinds share. */
import { keyName, ownKeys, ownMember } from "./properties.ts";

/** A name and a value. An index is a number, and so is never taken for the name of a secret. */
export type Member = readonly [name: string | number, value: unknown];

/** Members that are read one at a time, so that a huge container costs only what is shown. */
export interface Members {
  /** How many have not been read yet. */
  left: number;
  next(): Member | undefined;
}

/** What there is to show of an object. */
export interface Contents {
  text?: string;
  members?: Members;
}

/** What a record lends to a kind while it reads an object. */
export interface Reader {
  /** The own keys of an object, listed once however often a large object appears. */
  keys(object: object): readonly (string | symbol)[];
  /** The name for a Map key that is not a string. */
  label(key: unknown): string;
}

/** How to show one family of objects. */
export interface Kind {
  /** Throws for an object that only inherits from the family without being one of it. */
  read(value: object, reader: Reader | undefined): Contents;
  family?: "dict" | "list";
  /** Its bytes are dumped. */
  binary?: true;
  /** It leads into the runtime's internals, so it is opened only when inspected by itself. */
  opaque?: true;
  /** It is an HTTP request or response. */
  message?: true;
}

/** Members that are at hand already. */
export function listed(members: readonly Member[]): Members {
  return {
    left: members.length,
    next(): Member | undefined {
      return this.left > 0 ? members[members.length - this.left--] : undefined;
    },
  };
}

/** The members of one list, then those of another. */
export function chained(first: Members, second: Members): Members {
  return {
    left: first.left + second.left,
    next(): Member | undefined {
      const member = (first.left > 0 ? first : second).next();
      this.left = first.left + second.left;
      return member;
    },
  };
}

/** The own properties with the given keys, after the members in `first`. */
export class Properties implements Members {
  left: number;
  readonly #object: object;
  readonly #keys: readonly (string | symbol)[];
  readonly #first: readonly Member[] | undefined;

  constructor(object: object, keys: readonly (string | symbol)[], first?: readonly Member[]) {
    this.#object = object;
    this.#keys = keys;
    this.#first = first;
    this.left = keys.length + (first?.length ?? 0);
  }

  next(): Member | undefined {
    if (this.left === 0) return undefined;
    const index = this.#keys.length - this.left--;
    if (index < 0) return this.#first!.at(index);
    const key = this.#keys[index];
    return [keyName(key), ownMember(this.#object, key)];
  }
}

/** The own keys of an object, through the record's reader where there is one. */
export function keysOf(object: object, reader: Reader | undefined): readonly (string | symbol)[] {
  return reader ? reader.keys(object) : ownKeys(object);
}

/** An instance of a class that has no kind of its own. */
export const INSTANCE: Kind = {
  read: (value, reader) => ({ members: new Properties(value, keysOf(value, reader)) }),
};

/** An object literal, or an object without a prototype. */
export const PLAIN: Kind = { ...INSTANCE, family: "dict" };

/** A global object, module namespace, socket, stream or the like. */
export const OPAQUE: Kind = { ...INSTANCE, opaque: true };

/** An object of which only a fixed text can be said. */
export function fixed(text: string): Kind {
  return { read: () => ({ text }) };
}
