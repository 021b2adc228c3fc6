import { toPath } from "../../runtime/paths.ts";
import { isOwnFile } from "../../stacks/frame_origin.ts";
import { isObject, readData } from "../../values/properties.ts";

const FRAME = /^ +at (?:[^(]{1,200} \()?(.*):\d+:\d+\)?$/;
/** The modules that call a handler, and the file that the build joins them into. */
const WRAPPER = /[/\\](?:fetch_requests|request_scope|joined[/\\]preload)\.[jt]s$/;

function withoutWrapper(stack: string): string {
  const lines = stack.split("\n");
  const files = lines.map((line) => FRAME.exec(line)?.[1] ?? "");
  const isOurs = (file: string = ""): boolean => WRAPPER.test(file) && isOwnFile(toPath(file));
  return lines.filter((_, at) => !isOurs(files[files[at] === "node:async_hooks" ? at + 1 : at]))
    .join("\n");
}

/** Takes the handler's wrapper out of an error's stack, which the server may be about to print. */
export function hideOwnFrames(error: unknown): void {
  const stack = readData(error, "stack");
  if (!isObject(error) || typeof stack !== "string") return;
  const value = withoutWrapper(stack);
  if (value === stack) return;
  Reflect.defineProperty(error, "stack", { value, writable: true, configurable: true });
}
