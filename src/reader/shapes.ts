/** The shapes of a JSON record and of a saved crash, so that nothing later need doubt them. */
import { type Check, is, list, matching, maybe, shape } from "./checks.ts";

const DEEPEST = { record: 250, crash: 500 };
const LAST_LINE = 5_000_000;

const text = is((value) => typeof value === "string");
const word = matching(/^\w+$/);
const id = matching(/^0x[\da-f]{8}$/);
const count = is((value) => Number.isSafeInteger(value) && (value as number) >= 0);
const texts = list(text);
const fields = maybe(shape({}));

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
  omitted: maybe(shape({ count, unit: word, limit: word })),
  children: maybe(nodes),
});
const fold = shape({
  folded: count,
  reason: matching(/^(?:library|repeated|limit)$/),
  packages: maybe(texts),
});
const event = shape({
  before: is((value) => typeof value === "number"),
  level: text,
  name: text,
  message: text,
  context: fields,
});

/** A block, whose line numbers must pass `line`. */
function reportWith(line: Check): Check {
  const place = shape({
    file: text,
    line,
    function: text,
    source: maybe(text),
    statement: maybe(shape({ line, lines: texts })),
    mark: maybe(text),
    values: maybe(list(shape({ expression: text, value: text }))),
    variables: maybe(nodes),
    moreVariables: maybe(count),
  });
  const report: Check = shape({
    type: text,
    message: text,
    frames: list((value, depth) => ("folded" in Object(value) ? fold : place)(value, depth)),
    fields: maybe(nodes),
    related: maybe(list(shape({
      relation: matching(/^[\w[\]]+$/),
      note: maybe(matching(/^[ -~]*$/)),
      error: maybe((value, depth) => report(value, depth)),
    }))),
    from: maybe(place),
    locals: maybe(nodes),
    globals: maybe(nodes),
    system: maybe(nodes),
    modules: maybe(texts),
    warnings: maybe(texts),
    leftOut: maybe(text),
    saved: maybe(text),
    hint: maybe(text),
    history: maybe(list(event)),
    earlierEvents: maybe(count),
  });
  return report;
}

const record = shape({
  time: text,
  class: matching(/^[LEC]$/),
  id,
  bug: maybe(id),
  name: text,
  message: text,
  pid: maybe(count),
  repeats: maybe(count),
  context: fields,
  value: maybe(node),
  error: maybe(reportWith(count)),
});

/** The lines before an excerpt are filled in when a crash is opened. */
const savedLine = is((value) => count(value, 0) === undefined && (value as number) <= LAST_LINE);
const crash = shape({
  time: text,
  id: text,
  bug: text,
  error: reportWith(savedLine),
  thrown: list((value, depth) => value === null ? undefined : node(value, depth)),
  files: list(shape({
    file: text,
    source: list(shape({ line: savedLine, lines: texts })),
    variables: nodes,
  })),
  classes: list(shape({ 0: text, 1: texts })),
});

/** Whether `data` has all that a record of the JSON format must have. */
export function isJsonRecord(data: unknown): boolean {
  return record(data, DEEPEST.record) === undefined;
}

/** The first part of `data` that no crash could have, as `error.frames[2].line`. */
export function wrongInCrash(data: unknown): string | undefined {
  return crash(data, DEEPEST.crash)?.slice(1, 120);
}
