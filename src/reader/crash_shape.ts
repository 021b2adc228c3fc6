/** Checks that parsed JSON has the shape of a crash, so that nothing later need doubt it. */

/** Gives the path of the first part that is wrong, or `undefined`. */
type Check = (value: unknown, depth: number) => string | undefined;

const DEEPEST = 1000;
const LAST_LINE = 5_000_000;

const is = (test: (value: unknown) => boolean): Check => (value) => test(value) ? undefined : "";
const text = is((value) => typeof value === "string");
const count = is((value) => Number.isSafeInteger(value) && (value as number) >= 0);
const line = is((value) => count(value, 0) === undefined && (value as number) <= LAST_LINE);
const maybe = (check: Check): Check => (value, depth) =>
  value === undefined ? undefined : check(value, depth);

function list(item: Check): Check {
  return (value, depth) => {
    if (!Array.isArray(value)) return "";
    for (let at = 0; at < value.length; at++) {
      const wrong = item(value[at], depth + 1);
      if (wrong !== undefined) return `[${at}]${wrong}`;
    }
  };
}

function shape(members: Record<string, Check>): Check {
  const checks = Object.entries(members);
  return (value, depth) => {
    if (typeof value !== "object" || value === null || depth > DEEPEST) return "";
    for (const [key, check] of checks) {
      const wrong = check(Reflect.get(value, key), depth + 1);
      if (wrong !== undefined) return `.${key}${wrong}`;
    }
  };
}

const nodes: Check = list((value, depth) => node(value, depth));
const node: Check = shape({
  name: text,
  type: text,
  text: maybe(text),
  warning: maybe(text),
  hexdump: maybe(text),
  keyType: maybe(text),
  id: maybe(count),
  ref: maybe(count),
  omitted: maybe(shape({ count, unit: text, limit: text })),
  children: maybe(nodes),
});
const excerpt = shape({ line, lines: list(text) });
const PLACE = { file: text, line, function: text, source: maybe(text) };
const call = shape({
  ...PLACE,
  statement: maybe(excerpt),
  variables: maybe(nodes),
  values: maybe(list(shape({ expression: text, value: text }))),
});
const fold = shape({ folded: count, reason: text, packages: maybe(list(text)) });
const error: Check = shape({
  type: text,
  message: text,
  frames: list((value, depth) => ("folded" in Object(value) ? fold : call)(value, depth)),
  fields: maybe(nodes),
  related: maybe(list(shape({
    relation: text,
    error: maybe((value, depth) => error(value, depth)),
  }))),
  from: maybe(shape(PLACE)),
  locals: maybe(nodes),
  globals: maybe(nodes),
  history: maybe(list(shape({ level: text, name: text, message: text }))),
});
const crash = shape({
  time: text,
  id: text,
  bug: text,
  error,
  thrown: list((value, depth) => value === null ? undefined : node(value, depth)),
  files: list(shape({ file: text, source: list(excerpt), variables: nodes })),
  classes: list((value, depth) => shape({ 0: text, 1: list(text) })(value, depth)),
});

/** The first part of `data` that no crash could have, as `error.frames[2].line`. */
export function wrongPart(data: unknown): string | undefined {
  return crash(data, 0)?.slice(1, 120);
}
