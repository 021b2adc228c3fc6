/** The fields of an HTTP client's error, with the server's answer first. */
import type { Variable } from "../captures/captured_locals.ts";
import { httpParts } from "../values/http_parts.ts";
import { dataMembers, isRecord } from "../values/object_shape.ts";
import { claimForLibrary } from "../values/ownership.ts";

const ANSWER = /^(?:status|statusCode|body|data)$/;
const SETTINGS = /^(?:config|options)$/;

/** A client's settings have a method, and its hooks or adapters. */
function isClientSettings(value: unknown): value is object {
  const members = isRecord(value) ? dataMembers(value) : [];
  return members.some(([key]) => key === "method") &&
    members.some(([, member]) => typeof member === "function");
}

/** Puts the status and body of a `response` field first, and the client's machinery last. */
export function withHttpReason(fields: Variable[]): Variable[] {
  const settings = fields.filter(([key, value]) => SETTINGS.test(key) && isClientSettings(value));
  for (const [, value] of settings) claimForLibrary(value as object);
  const response = fields.find(([key]) => key === "response")?.[1];
  let answer: Variable[] = [];
  try {
    const parts = isRecord(response) ? httpParts(response, dataMembers(response)) : [];
    answer = parts.filter(([key]) => ANSWER.test(`${key}`)) as Variable[];
  } catch {
    // An impostor of a response stays an ordinary field.
  }
  if (!answer.some(([key]) => key.startsWith("status"))) answer = [];
  if (answer.length === 0 && settings.length === 0) return fields;
  const isMachinery = ([key]: Variable): boolean =>
    SETTINGS.test(key) || key === "request" || key === "response";
  const isRepeat = ([key, value]: Variable): boolean =>
    ANSWER.test(key) && answer.some(([, part]) => part === value);
  return [
    ...answer.map(([key, value]): Variable => [`response.${key}`, value]),
    ...fields.filter((field) => !isMachinery(field) && !isRepeat(field)),
    ...fields.filter(isMachinery),
  ];
}
