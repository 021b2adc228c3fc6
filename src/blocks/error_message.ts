import { readData } from "../values/members.ts";
import { isRecord, prototypesOf } from "../values/object_shape.ts";

let reading = false;

/**
 * The message of an error that a block is about. This is the one getter of foreign code that is
 * run, since a block without it would not say what went wrong.
 */
export function messageOf(error: object): unknown {
  const message = readData(error, "message");
  // A getter that logs its own error must not come back here.
  if (message !== undefined || reading || !isRecord(error)) return message;
  reading = true;
  try {
    const holder = [error, ...prototypesOf(error)].find((one) => Object.hasOwn(one, "message"));
    return holder && Reflect.get(holder, "message", error);
  } catch {
    return "[its getter threw]";
  } finally {
    reading = false;
  }
}
