/** Keeps the rewrite out of sight of the program, and of its user. */
import { localsStore } from "../../captures/locals_store.ts";
import { attempt, runtime } from "../../runtime/platform.ts";
import { onUncaught } from "../../runtime/uncaught.ts";
import { readData } from "../../values/members.ts";
import { quoteOwnLines } from "./node_crash_line.ts";
import { hasGenerated, originalCode, originalMessage } from "./original_text.ts";

/** Frameworks and injectors read a function's text to learn what it needs. */
function replaceToString(): void {
  const native = Function.prototype.toString;
  const known = new WeakMap<object, string>();
  // A method, since like the built-in it is no constructor and has no `prototype`.
  const { toString } = {
    toString(this: object): string {
      const code: string = Reflect.apply(native, this === toString ? native : this, []);
      if (!hasGenerated(code)) return code;
      if (!known.has(this)) known.set(this, attempt(() => originalCode(code)) ?? code);
      return known.get(this)!;
    },
  };
  if (!Reflect.defineProperty(Function.prototype, "toString", { value: toString })) {
    throw new TypeError("the built-ins are frozen, so functions would show their rewritten text");
  }
}

function mendMessage(error: unknown): void {
  const message = readData(error, "message");
  if (typeof message !== "string" || !hasGenerated(message)) return;
  const [stack, original] = [readData(error, "stack"), originalMessage(message)];
  const hidden = { writable: true, configurable: true };
  Reflect.defineProperty(error as object, "message", { ...hidden, value: original });
  if (typeof stack !== "string") return;
  const value = stack.replace(message, () => original);
  Reflect.defineProperty(error as object, "stack", { ...hidden, value });
}

/** Call it before any module is rewritten or crash logged. Throws where it cannot be done. */
export function hideRewrite(): void {
  replaceToString();
  localsStore()!.onFirstSight = mendMessage;
  onUncaught(mendMessage);
  if (runtime === "node") quoteOwnLines();
}
