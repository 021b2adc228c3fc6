/** Turns the text of `error.stack` into frames. */
import { toPath } from "../runtime/paths.ts";
import { runtime } from "../runtime/platform.ts";
import { readData } from "../values/members.ts";

/** One call in a stack. */
export interface StackFrame {
  /** An absolute path, a URL, or a name such as `native` for code that has no file. */
  file: string;
  /** From 1; 0 where unknown. */
  line: number;
  /** From 1; 0 where unknown. */
  column: number;
  /** The function's name, `<anonymous>`, or `<module>` for a module's top level. */
  function: string;
}

const MAX_STACK = 1 << 20;
const MAX_FRAME = 8192;
const FRAME_START = /\n {2,8}at /;
const LOCATION_START = / \((?=\/|[A-Za-z][\w+.-]*:|eval at |<anonymous>|native|unknown|index \d)/;
const POSITION = /:(\d{1,9})(?::(\d{1,9}))?$/;
const RUNS_MODULES = /ModuleJob|Module\._compile|[mM]oduleEvaluation|EvaluateModule|Tick|Microtask/;

function locate(name: string, location: string): StackFrame {
  if (location.startsWith("eval at ")) location = `<eval>${POSITION.exec(location)?.[0] ?? ""}`;
  const position = POSITION.exec(location);
  const file = toPath(position ? location.slice(0, position.index) : location);
  return {
    // Bun keeps the query of an import in the path.
    file: file.replace(/(\.[cm]?[jt]sx?)\?[\w=&.-]*$/, "$1"),
    line: Number(position?.[1] ?? 0),
    column: Number(position?.[2] ?? 0),
    function: name.replace(/^(?:Object|Function|Module)\.(?!_compile)| \[as [^\]]*\]$/g, ""),
  };
}

function parseCall(text: string): StackFrame {
  const call = text.slice(0, MAX_FRAME).replace(/^async /, "");
  if (!call.endsWith(")")) return locate("", call);
  const known = call.search(LOCATION_START);
  const open = known >= 0 ? known : call.indexOf(" (");
  return open < 0 ? locate("", call) : locate(call.slice(0, open), call.slice(open + 2, -1));
}

/** A frame spans lines when its path does; otherwise what follows it was appended by someone. */
function parseEntry(entry: string): StackFrame {
  const frame = parseCall(entry.split("\n", 1)[0].trimEnd());
  const whole = frame.line === 0 && entry.includes("\n") ? parseCall(entry.trimEnd()) : frame;
  return whole.line > 0 ? whole : frame;
}

/** Firefox and Safari write `name@location`. */
function parseAtSigns(text: string): StackFrame[] {
  return text.split("\n")
    .filter((line) => line.length <= MAX_FRAME && line.includes("@") && POSITION.test(line))
    .map((line) => locate(line.slice(0, line.indexOf("@")), line.slice(line.indexOf("@") + 1)));
}

/** The frames of a stack, innermost first. `message` is skipped, as it may imitate frames. */
export function parseStack(stack: string, message: string = ""): StackFrame[] {
  const start = message.includes("\n") ? stack.indexOf(message) : -1;
  const from = start < 0 ? 0 : start + message.length;
  const body = stack.length - from > MAX_STACK ? stack.slice(-MAX_STACK) : stack.slice(from);
  const entries = `\n${body}`.split(FRAME_START).slice(1);
  const frames = entries.length > 0 ? entries.map(parseEntry) : parseAtSigns(body);
  frames.forEach((frame, index) => {
    // Node fills in a name when it follows source maps.
    if (frame.function !== "" && (runtime !== "node" || frame.function !== "<anonymous>")) return;
    // V8 names neither a module's top level nor an anonymous function; only the caller tells.
    const caller = frames[index + 1];
    frame.function = !caller || RUNS_MODULES.test(caller.function) ? "<module>" : "<anonymous>";
  });
  return frames;
}

/** The frames of anything that was thrown, innermost first; none if it has no stack. */
export function stackOf(thrown: unknown): StackFrame[] {
  if (typeof thrown !== "object" || thrown === null) return [];
  const stack = readData(thrown, "stack");
  const message = readData(thrown, "message");
  if (typeof stack !== "string") return [];
  // Bun leaves a `DOMException` the engine's own stack, whose lines are those of transpiled code.
  if (runtime === "bun" && !FRAME_START.test(`\n${stack}`)) return [];
  return parseStack(stack, typeof message === "string" ? message : "");
}
