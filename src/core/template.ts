/** A message with `%` placeholders, as Python's `logging` and `console.log` take it. */
import { isError, readData } from "../values/members.ts";
import { oneLine } from "../values/one_line.ts";
import type { Snapshot } from "../values/snapshot.ts";

const PLACEHOLDER = /%%|%([-0]?)([1-9]\d?)?(?:\.(\d\d?))?([sdifxroOj])/g;

function numberText(value: number, type: string, precision: string = "6"): string {
  if (type === "f") return value.toFixed(Number(precision));
  if (type === "x") return value.toString(16);
  return String(type === "d" || type === "i" ? Math.trunc(value) : value);
}

/** How many values a message asks for. */
export function placeholderCount(text: string): number {
  return text.match(PLACEHOLDER)?.filter((found) => found !== "%%").length ?? 0;
}

/** A message and a value for each of its placeholders. */
export class Template {
  readonly #text: string;
  readonly #values: readonly unknown[];

  constructor(text: string, values: readonly unknown[]) {
    this.#text = text;
    this.#values = values;
  }

  /** Unlike `instanceof`, this runs no trap. */
  static is(value: unknown): value is Template {
    return typeof value === "object" && value !== null && #text in value;
  }

  /** The finished message, masked as a whole, since the text may name a value as a secret. */
  fill(snapshot: Snapshot, width: number): string {
    const nodes = snapshot.takeData(this.#values.map((value) => ["value", value]));
    snapshot.finish();
    let next = 0;
    return snapshot.text(this.#text.replace(PLACEHOLDER, (all, flag, size, precision, type) => {
      if (all === "%%") return "%";
      const [value, node] = [this.#values[next], nodes[next++]];
      const said = type === "s" && isError(value) ? readData(value, "message") : value;
      let text: string;
      if (typeof said === "number") text = numberText(said, type, precision);
      else if (typeof said === "string" && !"roOj".includes(type)) text = said;
      else text = oneLine(node, width).text;
      if (flag === "-") return text.padEnd(Number(size));
      if (flag !== "0" || typeof said !== "number") return text.padStart(Number(size));
      const sign = text.startsWith("-") ? "-" : "";
      return sign + text.slice(sign.length).padStart(Number(size) - sign.length, "0");
    }));
  }
}
