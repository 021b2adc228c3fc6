/** Members that are secrets by what stands beside them: `["--token", …]` and `{ name, value }`. */
import type { Member } from "./kind.ts";
import { dataMembers } from "./object_shape.ts";
import { isFieldName, isWords } from "./ordinary_text.ts";
import { ownData } from "./properties.ts";
import type { Redactor } from "./redaction.ts";
import { isSwitch } from "./secret_flags.ts";

const NAME_KEY =
  /(?:name|key)$|^#?(?:k|n|id|header|field|label|option|flag|param|parameter|variable|env|setting|property|attribute|column|path|type)$/i;
const COOKIE_KEY = /^(?:httpOnly|sameSite)$/;
/** These are subcommands, tags and topics as often as they are names. */
const TOPIC = /^(?:auth|pass|secrets?|tokens?|cookies|credentials?|jwt|otp|bearer)$/;
const VERB = /^(?:get|describe|create|delete|edit|run)$/;
const PORTS = /^\d{1,5}:\d{1,5}$/;
const ASSIGNMENT = /^(--[\w.-]{1,64}|[A-Z][A-Z\d_]{1,63})=./;
const MOST_ARGUMENTS = 32;

/** Short options that take a password, by an argument that comes before them. */
const SHORT_OPTIONS: Readonly<Record<string, RegExp>> = {
  "-p": /(?:^|\/)(?:login|sshpass|mongo\w*)$/,
  "-a": /(?:^|\/)(?:redis|valkey)-cli$/,
};
/** The program is often not in the list, but its user option is. */
const MYSQL = /(?:^|\/)(?:mysql\w*|mariadb[\w-]*)$|^-u/;

function follows(list: object, index: number, pattern: RegExp): boolean {
  for (let at = Math.max(0, index - MOST_ARGUMENTS); at < index; at++) {
    const item = ownData(list, at);
    if (typeof item === "string" && pattern.test(item)) return true;
  }
  return false;
}

function followsName(list: unknown[], index: number, name: string, item: unknown): boolean {
  if (name.startsWith("-")) {
    return !isSwitch(name) && !(typeof item === "string" && /^--[a-z-]+(?:=|$)|^-\w$/.test(item));
  }
  if (name.includes("/")) return false;
  if (TOPIC.test(name) && follows(list, index, VERB)) return false;
  const isPaired = index % 2 === 1 && list.length % 2 === 0;
  if (typeof item !== "string") return isPaired;
  // A list of columns or of header names has no values.
  if (isFieldName(item) || item.startsWith("--")) return false;
  return !isWords(item) || list.length === 2 || (isPaired && !TOPIC.test(name));
}

/** Where the secret starts in an array's item, given the item before it; -1 if it holds none. */
export function secretInItem(
  list: unknown[],
  index: number,
  before: unknown,
  item: unknown,
  redactor: Redactor,
): number {
  if (typeof before === "string" && redactor.namesSecret(before)) {
    // What looks like a name may be the secret of the name before it.
    const earlier = before.startsWith("-") ? undefined : ownData(list, index - 2);
    const isValue = typeof earlier === "string" && earlier.startsWith("-") &&
      redactor.namesSecret(earlier);
    if (!isValue && followsName(list, index, before, item)) return 0;
  }
  if (typeof item !== "string" || !redactor.enabled) return -1;
  if (before === "-p" || before === "-a") {
    if (!PORTS.test(item) && follows(list, index, SHORT_OPTIONS[before])) return 0;
  } else if (before === "-u" || before === "--user" || before === "--proxy-user") {
    // Docker takes a user and a group in the same way.
    const match = /^([^:]*):(?!\d{1,5}$|\1$)./.exec(item);
    if (match) return match[1].length + 1;
  }
  const first = item.charCodeAt(0);
  if (first > 0x5a || before === "-c") return -1;
  if (first === 0x2d && /^-p(?![\d:]*$)/.test(item) && follows(list, index, MYSQL)) return 2;
  // The item's end is the value's end, whatever spaces or quotes it holds.
  const name = item.includes("=") && ASSIGNMENT.exec(item)?.[1];
  const isSecret = name && redactor.namesSecret(name) && !/=(?:true|false)$/.test(item);
  return isSecret ? name.length + 1 : -1;
}

/** Whether one of the members says that the `value` among them is a secret. */
export function namesSecretValue(members: readonly Member[], redactor: Redactor): boolean {
  return members.some(([key, name]) =>
    typeof key === "string" &&
    (COOKIE_KEY.test(key) ||
      (typeof name === "string" && NAME_KEY.test(key) && redactor.namesSecret(name)))
  );
}

/** Whether a member of an object that is no proxy is, or holds, a secret by its neighbours. */
export function isSecretMember(holder: object, key: string, redactor: Redactor): boolean {
  if (!Array.isArray(holder)) {
    return redactor.isValueName(key) && namesSecretValue(dataMembers(holder), redactor);
  }
  const index = Number(key);
  return secretInItem(holder, index, ownData(holder, index - 1), ownData(holder, key), redactor) >=
    0;
}
