import { originalFrame } from "../captures/original_frame.ts";
import { innermostUserFrame } from "../stacks/frame_origin.ts";
import { projectPath } from "../stacks/project_path.ts";
import type { StackFrame } from "../stacks/stack.ts";
import { typeName } from "../values/members.ts";
import type { BlockRequest } from "./request.ts";

/** 32-bit FNV-1a over UTF-16 code units. Stored logs hold its results, so it can never change. */
export function hashId(text: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash >>> 0;
}

/** The ID of an error that arose at `place`. */
export function placeId(place: StackFrame): number {
  return hashId(`${projectPath(place.file)}:${place.line}`);
}

/** An error's ID. It comes from the stack alone, to be the same with and without the preload. */
export function errorId(
  thrown: unknown,
  stack: readonly StackFrame[],
  request: BlockRequest,
): number {
  const fingerprint = request.options?.fingerprint;
  if (typeof fingerprint === "number" && fingerprint === fingerprint >>> 0) return fingerprint;
  if (fingerprint !== undefined) return hashId(String(fingerprint));
  const place = innermostUserFrame(stack.map(originalFrame)) ??
    (request.site && originalFrame(request.site));
  return place ? placeId(place) : hashId(typeName(thrown));
}
