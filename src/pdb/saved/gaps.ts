/** What stands where a value was not saved. */
import { escapeText } from "../../values/escape.ts";
import { Marker } from "../../values/properties.ts";
import { PromptError } from "../target.ts";

/** Text from a file, made safe for one line of a terminal. */
export function inert(text: string): string {
  return escapeText(text, "").replaceAll("\n", "\\n");
}

/** It shows inside its container. To read it is an error, unless there is a `part` to give. */
export class Gap extends Marker {
  readonly reason: string;
  readonly part: unknown;

  constructor(type: string, text: string, reason: string, part?: unknown) {
    super(type, text);
    this.reason = reason;
    this.part = part;
  }
}

/** Stops an expression that needs what was not saved. */
export function lacking(reason: string): never {
  throw new PromptError(inert(reason));
}

/** Keeps track of where an expression's result rests on only a part of a value. */
export class Caveats {
  readonly #notes = new Set<string>();

  add(note: string): void {
    this.#notes.add(inert(note));
  }

  /** A value as an expression gets it. */
  read(value: unknown): unknown {
    if (!(value instanceof Gap)) return value;
    if (value.part === undefined) lacking(value.reason);
    this.add(value.reason);
    return value.part;
  }

  /** The first few notes since the last call. */
  take(): string[] {
    const notes = [...this.#notes].slice(0, 5);
    this.#notes.clear();
    return notes;
  }
}
