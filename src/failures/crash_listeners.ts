/** Which copy of the library logs a crash. A page loads this without the code that writes blocks. */
import { nodeProcess } from "../runtime/platform.ts";
import { processState } from "../runtime/process_state.ts";
import { onUncaught } from "../runtime/uncaught.ts";

/**
 * A set of settings, as the function that logs a crash with them. The copies that share the
 * process's state count as one. A copy from before that state has its own, and looks for this key.
 */
export type Copy = (error: unknown) => void;

/** What the copies share. The newest entry of each set is its last. */
interface Copies {
  listening: Set<Copy>;
  configured: Set<Copy>;
  remove?: () => void;
}

const COPIES: unique symbol = Symbol.for("@x/debug.crashes");

function copies(): Copies {
  const holder = (nodeProcess ?? globalThis) as { [COPIES]?: Copies };
  const shared: Copies = holder[COPIES] ?? { listening: new Set(), configured: new Set() };
  Reflect.defineProperty(holder, COPIES, { value: shared });
  return shared;
}

/** The preload listens, but the program may well have set up its log in another copy. */
function recipients({ listening, configured }: Copies): Copy[] {
  const both = [...listening].filter((copy) => configured.has(copy));
  return both.length > 0 ? both : [...listening, ...configured].slice(-1);
}

/** `write` logs a crash, with a warning if given, once a copy that can do so has loaded. */
export const crashWriter: { write?(error: unknown, warning?: string): void } = processState(
  "crashWriter",
  () => ({}),
);

/** The copy that stands for this process's state. The first that is offered stays. */
export function stateCopy(offered: Copy): Copy {
  return processState("logCrash", () => offered);
}

/** Notes whether the program has changed a copy's settings. */
export function noteConfigured(copy: Copy, isConfigured: boolean): void {
  const { configured } = copies();
  configured.delete(copy);
  if (isConfigured) configured.add(copy);
}

/** Listens for uncaught errors and unhandled rejections on behalf of a copy. */
export function startListening(copy: Copy): void {
  const shared = copies();
  shared.listening.add(copy);
  shared.remove ??= onUncaught((error: unknown): void => {
    for (const recipient of recipients(shared)) recipient(error);
  });
}

/** Undoes `startListening`. */
export function stopListening(copy: Copy): void {
  const shared = copies();
  shared.listening.delete(copy);
  if (shared.listening.size > 0) return;
  shared.remove?.();
  shared.remove = undefined;
}
