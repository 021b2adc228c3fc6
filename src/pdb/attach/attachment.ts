/** Which debugger this program has. Two copies of the library must agree on it. */

/** The program's side of a debugger. */
export interface Attachment {
  /** `script` under `xdbg pdb`, `terminal` after `breakpoint()` and `remote` after `listen()`. */
  kind: "script" | "terminal" | "remote";
  /** Whether the debugger is still there, or may yet come. */
  isLive(): boolean;
  /** Called by the debugger as it leaves, because a busy program would hear of it too late. */
  leave?(): void;
}

const KEY: unique symbol = Symbol.for("@x/debug/pdb/attachment");
const holder = globalThis as { [KEY]?: Attachment };

/** What the debugger evaluates in the program as it leaves. */
export const LEAVE_CODE: string = `globalThis[Symbol.for("${KEY.description}")].leave()`;

/** The debugger that a stop would reach. */
export function attachment(): Attachment | undefined {
  return holder[KEY]?.isLive() ? holder[KEY] : undefined;
}

/** Whether the program has had a debugger. */
export function everAttached(): boolean {
  return KEY in holder;
}

/** Records the program's debugger. */
export function setAttachment(value: Attachment): void {
  Object.defineProperty(holder, KEY, { value, configurable: true });
}
