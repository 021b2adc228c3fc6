/** Turns the text of `error.stack` into frames. */
import { isBundlerUrl, tidyBundlerUrl } from "../runtime/bundler_urls.ts";
import { isAbsolute, toPath } from "../runtime/paths.ts";
import { runtime } from "../runtime/platform.ts";
import { readData } from "../values/members.ts";
import { builtFiles } from "./built_files.ts";
import { denoFramePath } from "./deno_frame_path.ts";
import { type StackEntry, type StackPart, stackParts } from "./stack_parts.ts";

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
const MAX_KEPT = 1 << 16;
const FRAME_START = /\n {2,8}at /;
const LOCATION_START =
  / \((?=\/|\\\\|[A-Za-z][\w+.-]*:|eval at |<anonymous>|native|unknown|index \d)/;
const POSITION = /:(\d{1,9})(?::(\d{1,9}))?$/;
const RUNS_MODULES = /ModuleJob|Module\._compile|[mM]oduleEvaluation|EvaluateModule|Tick|Microtask/;

function fileOf(name: string): string {
  if (isBundlerUrl(name)) return tidyBundlerUrl(name);
  const isUnclear = runtime === "deno" && name.startsWith("file:") && /[#%?]/.test(name);
  return isUnclear ? denoFramePath(name) : toPath(name);
}

function locate(name: string, location: string): StackFrame {
  if (location.startsWith("eval at ")) location = `<eval>${POSITION.exec(location)?.[0] ?? ""}`;
  // Bun at times leaves out the name of its built-in code.
  if (/^\d+:\d+$/.test(location)) location = `native:${location}`;
  const position = POSITION.exec(location);
  const named = position ? location.slice(0, position.index) : location;
  const file = fileOf(named);
  return {
    // Bun keeps the query of an import in the path.
    file: file.replace(/(\.[cm]?[jt]sx?)\?[\w=&.-]*$/, "$1"),
    line: Number(position?.[1] ?? 0),
    column: Number(position?.[2] ?? 0),
    function: name.replace(/^(?:Object|Function|Module)\.(?!_compile)| \[as [^\]]*\]$/g, ""),
  };
}

function parseCall(text: string): StackFrame {
  // Through a source map, Node may call an anonymous function `async`.
  const call = text.slice(0, MAX_FRAME).replace(/^async (?!\()/, "");
  if (!call.endsWith(")")) return locate("", call);
  const known = call.search(LOCATION_START);
  const open = known >= 0 ? known : call.indexOf(" (");
  return open < 0 ? locate("", call) : locate(call.slice(0, open), call.slice(open + 2, -1));
}

/** A frame spans lines when its path does; otherwise what follows it was appended by someone. */
function parseEntry(entry: string): StackEntry<StackFrame> {
  const [first] = entry.split("\n", 1);
  const frame = parseCall(first.trimEnd());
  const mayGoOn = frame.line === 0 && first !== entry && !first.trimEnd().endsWith(")");
  const whole = mayGoOn ? parseCall(entry.trimEnd()) : frame;
  return mayGoOn && whole.line > 0
    ? { frame: whole, after: "" }
    : { frame, after: entry.slice(first.length) };
}

/**
 * Bun names a module by its path. Code from `eval`, `new Function` or `vm` gets the URL of the module
 * that made it, with lines of its own. A stack of nothing but URLs may be another runtime's.
 */
function markEvaluated(texts: string[], entries: StackEntry<StackFrame>[]): void {
  const byUrl = entries.map((_, at) => /^(?:.* \()?(?:async )?file:\/\//.test(texts[at]));
  const isBuns = entries.some(({ frame }, at) =>
    byUrl[at] ? /^<?anonymous>?$/.test(frame.function) : isAbsolute(frame.file)
  );
  entries.forEach(({ frame }, at) => {
    if (isBuns && byUrl[at]) frame.file = "<eval>";
  });
}

/** Firefox and Safari write `name@location`. */
function parseAtSigns(text: string): StackFrame[] {
  return text.split("\n")
    .filter((line) => line.length <= MAX_FRAME && line.includes("@") && POSITION.test(line))
    .map((line) => locate(line.slice(0, line.indexOf("@")), line.slice(line.indexOf("@") + 1)));
}

/** Deno imports CommonJS through a module of its own making, which has the file's name. */
function dropImportWrapper(frames: StackFrame[]): void {
  const [loader, last] = frames.slice(-2);
  const isWrapper = last?.function === "" && loader.file === "node:module" &&
    /^(?:_load|require)$/.test(loader.function) &&
    frames.findLast((frame) => frame !== last && !frame.file.startsWith("node:"))?.file ===
      last.file;
  if (isWrapper) frames.pop();
}

function nameTheUnnamed(frames: StackFrame[]): void {
  frames.forEach((frame, index) => {
    // Node fills in a name when it follows source maps.
    if (frame.function !== "" && (runtime !== "node" || frame.function !== "<anonymous>")) return;
    // V8 names neither a module's top level nor an anonymous function; only the caller tells.
    const caller = frames[index + 1];
    frame.function = !caller || RUNS_MODULES.test(caller.function) ? "<module>" : "<anonymous>";
  });
}

/** The stacks of a text in its order, and what stands above its first frame. */
interface Parsed {
  text: string;
  heading: string;
  parts: StackPart<StackFrame>[];
}

function parseText(text: string): Parsed {
  const [heading, ...texts] = `\n${text}`.split(FRAME_START);
  const entries = texts.map(parseEntry);
  if (runtime === "bun" && text.includes("file://")) markEvaluated(texts, entries);
  const parts = entries.length > 0
    ? stackParts(heading.trim(), entries)
    : [{ heading: "", frames: parseAtSigns(text) }];
  for (const { frames } of parts) {
    if (runtime === "deno") dropImportWrapper(frames);
    nameTheUnnamed(frames);
  }
  return { text, heading, parts };
}

/** A wrapper, the block and its appended stacks each ask about the same error in turn. */
let latest: Parsed | undefined;

/** A copy that its caller may change, placed by what is known of a bundle by now. */
function placed({ heading, frames }: StackPart<StackFrame>): StackPart<StackFrame> {
  const copies = frames.map((frame) => ({ ...frame }));
  return { heading, frames: builtFiles.place?.(copies) ?? copies };
}

/** The stacks in a text, with that of `message` first. It is skipped, as it may imitate frames. */
function parseStacks(stack: string, message: string): StackPart<StackFrame>[] {
  const start = message.includes("\n") ? stack.indexOf(message) : -1;
  const from = start < 0 ? 0 : start + message.length;
  const body = stack.length - from > MAX_STACK ? stack.slice(-MAX_STACK) : stack.slice(from);
  const parsed = latest?.text === body ? latest : parseText(body);
  if (stack.length <= MAX_KEPT) latest = parsed;
  const parts = parsed.parts.map(placed);
  // Some put the older stack first.
  const own = start >= 0 || parsed.heading.includes(message)
    ? 0
    : parts.findIndex((part) =>
      part.frames.length > 0 && part.heading.replace(/^\w+: /, "") === message
    );
  if (own > 0) parts.unshift(...parts.splice(own, 1));
  return parts;
}

/** The frames of a stack, innermost first, without those of any stack that was appended to it. */
export function parseStack(stack: string, message: string = ""): StackFrame[] {
  return parseStacks(stack, message)[0].frames;
}

/** Every stack in the `stack` of a thrown value, its own first. */
export function stacksOf(thrown: unknown): StackPart<StackFrame>[] {
  if (typeof thrown !== "object" || thrown === null) return [];
  const stack = readData(thrown, "stack");
  const message = readData(thrown, "message");
  if (typeof stack !== "string") return [];
  // Bun leaves a `DOMException` the engine's own stack, whose lines are those of transpiled code.
  if (runtime === "bun" && !/^ {2,8}at /m.test(stack)) return [];
  return parseStacks(stack, typeof message === "string" ? message : "");
}

/** The own frames of anything that was thrown, innermost first; none if it has no stack. */
export function stackOf(thrown: unknown): StackFrame[] {
  return stacksOf(thrown)[0]?.frames ?? [];
}

/** The name of a frame's function without its class, `new` or `get`. */
export function shortNameOf(frame: StackFrame): string {
  return frame.function.split(/[. ]/).pop()!;
}
