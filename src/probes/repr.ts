import { config, newSnapshot } from "../core/state.ts";
import { safely } from "../records/failures.ts";
import { oneLine } from "../values/one_line.ts";

/**
 * Any value on one line of at most `MAX_STRING` characters, bounded and redacted as in the log.
 *
 * @example
 * ```ts
 * import { repr } from "@x/debug";
 *
 * repr({ id: 7n, password: "hunter2" }); // "{ id: 7n, password: [REDACTED] }"
 * ```
 */
export function repr(value: unknown): string {
  return safely("repr", () => {
    const snapshot = newSnapshot("repr");
    const node = snapshot.take("value", value);
    snapshot.finish();
    return oneLine(node, config.MAX_STRING).text;
  }) ?? "[Unreadable]";
}
