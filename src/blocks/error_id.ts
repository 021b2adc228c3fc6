import { originalFrame } from "../captures/original_frame.ts";
import { hashId } from "../records/hash_id.ts";
import { innermostUserFrame } from "../stacks/frame_origin.ts";
import { projectPath } from "../stacks/project_path.ts";
import type { StackFrame } from "../stacks/stack.ts";
import { typeName } from "../values/members.ts";
import type { BlockRequest } from "./request.ts";

/** The ID of an error that arose at `place`. */
function placeId(place: StackFrame): number {
  return hashId(`${projectPath(place.file)}:${place.line}`);
}

/** An error's ID. `frames` are those of its block, already led back to the source. */
export function errorId(
  thrown: unknown,
  frames: readonly StackFrame[],
  request: BlockRequest,
): number {
  const fingerprint = request.options?.fingerprint;
  if (typeof fingerprint === "number" && fingerprint === fingerprint >>> 0) return fingerprint;
  if (fingerprint !== undefined) return hashId(String(fingerprint));
  const place = innermostUserFrame(frames) ?? (request.site && originalFrame(request.site));
  return place ? placeId(place) : hashId(typeName(thrown));
}
