import { isOwnFile } from "../../stacks/frame_origin.ts";
import { toPath } from "../../runtime/paths.ts";
import { isObject, readData } from "../../values/properties.ts";

const WRAPPER_FRAME = /\n +at (?:.* \()?(.*[/\\]fetch_requests\.[jt]s):\d+:\d+\)?/g;

/** Takes the handler's wrapper out of an error's stack, which the server may be about to print. */
export function hideOwnFrames(error: unknown): void {
  const stack = readData(error, "stack");
  if (!isObject(error) || typeof stack !== "string") return;
  const value = stack.replace(WRAPPER_FRAME, (line, file) => isOwnFile(toPath(file)) ? "" : line);
  if (value === stack) return;
  Reflect.defineProperty(error, "stack", { value, writable: true, configurable: true });
}
