/**
 * Above its report of a crash, Node quotes the line of the last `throw`. That would be a line of the
 * rewrite's, so Node's quotation is held back, and the user's own line is written in its place.
 */
import { localsStore } from "../../captures/locals_store.ts";
import { writtenColumn } from "../../captures/original_frame.ts";
import { consoleStream } from "../../runtime/console_streams.ts";
import { attempt, builtin, nodeProcess } from "../../runtime/platform.ts";
import { splitLines } from "../../stacks/line_breaks.ts";
import { sourceText } from "../../stacks/source_lines.ts";
import { type StackFrame, stackOf } from "../../stacks/stack.ts";
import { readData } from "../../values/members.ts";

/** Node quotes nothing for an error that `vm` has put a quotation in, even once that is gone. */
function holdBackQuotation(error: object, stack: string): void {
  attempt(() => builtin("node:vm")!.runInNewContext("throw error", { error }));
  Reflect.set(error, "stack", stack);
}

function quotation(place: StackFrame, stack: string, atThrow: boolean): string | undefined {
  const source = sourceText(place.file);
  const text = source === undefined ? undefined : splitLines(source)[place.line - 1];
  if (text === undefined) return undefined;
  const made = place.column > 0 ? writtenColumn(place) - 1 : text.length;
  const keyword = atThrow ? text.slice(0, made).search(/\bthrow\b(?!.*\bthrow\b)/) : -1;
  const caret = text.slice(0, keyword >= 0 ? keyword : made).replace(/[^\t]/g, " ");
  const url = builtin("node:url")!.pathToFileURL(place.file).href;
  return `${stack.includes(url) ? url : place.file}:${place.line}\n${text}\n${caret}^\n`;
}

/** The `throw` statement that a value last came from, unless the stack's first frame is on it. */
function throwStatement(error: unknown, first: StackFrame | undefined): StackFrame | undefined {
  const capture = localsStore()?.trailOf(error)?.captures.findLast(({ point }) => point.throws);
  if (!capture) return undefined;
  const { unit: { map }, point: { fn, line } } = capture;
  const file = map.files[map.functions[fn].file];
  if (first?.file === file && first.line === line) return undefined;
  return { file, line, column: 0, function: "" };
}

function quoteCrash(error: unknown, isThrow: boolean): void {
  const store = localsStore()!;
  const frames = stackOf(error).filter(({ line }) => line > 0);
  const wasRethrown = isThrow && store.trailOf(error) !== undefined;
  if (!wasRethrown && !(frames[0] && store.unitOf(frames[0].file))) return;
  const stack = readData(error, "stack");
  if (typeof stack === "string") holdBackQuotation(error as object, stack);
  const thrownAt = isThrow ? throwStatement(error, frames[0]) : undefined;
  for (const place of thrownAt ? [thrownAt, ...frames] : frames) {
    const text = quotation(place, String(stack), isThrow);
    if (text) {
      return consoleStream("stderr").write(typeof stack === "string" ? `${text}\n` : `\n${text}`);
    }
  }
}

/** Sees to the quotation of each crash from now on. */
export function quoteOwnLines(): void {
  const host = nodeProcess!;
  if (!builtin("node:worker_threads")!.isMainThread) return;
  host.on("uncaughtExceptionMonitor", (error: unknown, origin: string): void => {
    if (host.listenerCount("uncaughtException") > 0 || host.hasUncaughtExceptionCaptureCallback()) {
      return;
    }
    // Node's report follows the program's own exit listeners, which see the error untouched.
    host.once("exit", () => attempt(() => quoteCrash(error, origin === "uncaughtException")));
  });
}
