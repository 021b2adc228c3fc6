/** A validator's `issues` as one line. */
import { kindOf, readData } from "../values/members.ts";

const MOST_ISSUES = 10;
const MOST_STEPS = 20;
const JSON_LIST = /^\[\s*\{/;

function itemsOf(list: unknown, most: number): unknown[] {
  const length = kindOf(list) === "list" ? Number(readData(list, "length") ?? 0) : 0;
  return Array.from({ length: Math.min(length, most) }, (_, index) => readData(list, index));
}

/** A step is a key, or by the Standard Schema interface an object that has one. */
function pathText(path: unknown): string {
  return itemsOf(path, MOST_STEPS).map((step) => readData(step, "key") ?? step)
    .map((key) => typeof key === "number" ? `[${key}]` : `.${typeof key === "string" ? key : "?"}`)
    .join("").replace(/^\./, "");
}

/** Which fields failed and why, for an error whose own message is missing or is their JSON. */
export function issuesMessage(error: object): string | undefined {
  const own = readData(error, "message") ?? "";
  if (typeof own !== "string" || (own !== "" && !JSON_LIST.test(own))) return undefined;
  const issues = readData(error, "issues");
  const lines: string[] = [];
  for (const issue of itemsOf(issues, MOST_ISSUES)) {
    const [message, path] = [readData(issue, "message"), readData(issue, "path")];
    if (typeof message !== "string" || kindOf(path) !== "list") return undefined;
    // Not `password: Too short`, which would be masked as a secret and its value.
    lines.push(pathText(path) ? `${message} (at ${pathText(path)})` : message);
  }
  if (lines.length === 0) return undefined;
  const more = Number(readData(issues, "length")) - lines.length;
  return lines.join("; ") + (more > 0 ? `; and ${more} more` : "");
}
