import { readData, typeName } from "../values/members.ts";
import { isRecord, prototypesOf } from "../values/object_shape.ts";
import { issuesMessage } from "./issues_message.ts";

/** An error's type and message, not yet masked. */
export interface Title {
  type: string;
  message: unknown;
  /** Whether the message was made from the error's `issues`. */
  isFromIssues: boolean;
}

let reading = false;

/**
 * The message of an error that a block is about. This is the one getter of foreign code that is
 * run, since a block without it would not say what went wrong.
 */
function messageOf(error: object): unknown {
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

/** Reads an error's title. That may run a getter, so a block does it once. */
export function titleOf(error: object): Title {
  const fromIssues = issuesMessage(error);
  const [name, message] = [readData(error, "name"), fromIssues ?? messageOf(error)];
  // A subclass that sets no name of its own is better known by its class.
  // So is one that takes the name of its class, which a minifier may have changed.
  const isOwn = name !== "Error" && name !== readData(readData(error, "constructor"), "name");
  const type = typeof name === "string" && name !== "" && isOwn ? name : typeName(error);
  return { type, message, isFromIssues: fromIssues !== undefined };
}
