import { config, emit, limits, newSnapshot } from "../../core/state.ts";
import { safely } from "../../records/failures.ts";
import { LEVELS } from "../../records/levels.ts";
import { newRecord } from "../../records/record.ts";
import { isError, readData, typeName } from "../../values/members.ts";
import { oneLine } from "../../values/one_line.ts";
import type { Snapshot } from "../../values/snapshot.ts";
import type { ValueNode } from "../../values/value_node.ts";

let busy = false;

/** Whether to log. A self-description or a handler that touches a proxy must not log in turn. */
export function isLogging(): boolean {
  return config.ENABLED && !busy;
}

function quietly(work: () => void): void {
  if (!isLogging()) return;
  busy = true;
  try {
    safely("debugProxy", work);
  } finally {
    busy = false;
  }
}

/** One line of a proxy's log. Values are taken when added, so a call cannot change its arguments. */
export class AccessLine {
  readonly #name: string;
  readonly #snapshot: Snapshot = newSnapshot("debugProxy");
  readonly #parts: (string | ValueNode)[] = [];

  constructor(name: string) {
    this.#name = name;
  }

  /** Adds words. */
  text(text: string): this {
    this.#parts.push(text);
    return this;
  }

  /** Adds a value, which is masked if one of `names`, or the proxy's own name, is a secret's. */
  value(value: unknown, names: readonly string[]): this {
    quietly(() => {
      const secret = [...names, this.#name].find((name) => limits().redactor.masksName(name));
      this.#parts.push(this.#snapshot.take(secret ?? "value", value));
    });
    return this;
  }

  /** Adds what was thrown. */
  error(error: unknown): this {
    const message = isError(error) ? readData(error, "message") : undefined;
    return typeof message === "string"
      ? this.text(`${typeName(error)}: ${message}`)
      : this.value(error, []);
  }

  /** Logs the line. With `keep`, only that many of its parts stay, to start a further line. */
  write(keep: number = this.#parts.length): void {
    quietly(() => {
      const snapshot = this.#snapshot;
      snapshot.finish();
      const message = this.#parts.map((part) =>
        typeof part === "string" ? snapshot.text(part) : oneLine(part, config.MAX_STRING).text
      ).join("");
      emit(newRecord(LEVELS.DEBUG, snapshot.text(this.#name), message));
    });
    this.#parts.length = keep;
  }

  /** How many parts it has. */
  get length(): number {
    return this.#parts.length;
  }
}
