/** Tells which occurrences have one bug, without the cost of a block for each. */
import { hashId } from "../records/hash_id.ts";
import { messageShape } from "../records/message_shape.ts";
import { originOf } from "../stacks/frame_origin.ts";
import type { StackFrame } from "../stacks/stack.ts";
import { ownEntries, typeName } from "../values/members.ts";
import { isObject } from "../values/properties.ts";
import type { Title } from "./error_title.ts";

/** The makings of a bug. Nothing in them is masked, so they never leave memory. */
export interface Likeness {
  /** Of the error's type and the calls that led to it. */
  route: number;
  /** Of the shape of its message. */
  wording: number;
}

function accountOf(thrown: unknown): { type: string; message: string } {
  const type = typeName(thrown);
  if (!isObject(thrown)) return { type, message: String(thrown) };
  const isPlain = type === "Object";
  return { type, message: isPlain ? ownEntries(thrown).map(([key]) => key).join(" ") : "" };
}

/**
 * The likeness of a thrown value, which has a `title` if it is an error. `frames` are those of its
 * block, led back to the source.
 */
export function likenessOf(
  thrown: unknown,
  title: Title | undefined,
  frames: readonly StackFrame[],
): Likeness {
  const { type, message } = title ?? accountOf(thrown);
  const own = frames.filter((frame) => originOf(frame) === "user");
  const calls = new Set(
    (own.length > 0 ? own : frames).map((call) => `${call.file}:${call.line} ${call.function}`),
  );
  let route = hashId(type);
  for (const call of calls) route ^= hashId(call);
  return { route, wording: hashId(messageShape(typeof message === "string" ? message : "")) };
}
