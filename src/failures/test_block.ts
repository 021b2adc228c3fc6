/** Writes a failing test's block to the log, and beside the runner's report. */
import { logException } from "../blocks/log_exception.ts";
import type { Variable } from "../captures/captured_locals.ts";
import { config, emit } from "../core/state.ts";
import { ambientFields, mergeFields } from "../records/context.ts";
import { LEVELS } from "../records/levels.ts";
import { COLOUR, PLAIN } from "../records/presentation.ts";
import type { LogRecord } from "../records/record.ts";
import { formatText } from "../records/text_format.ts";
import { consoleStream } from "../runtime/console_streams.ts";
import { runtime } from "../runtime/platform.ts";
import { vitest } from "./test_tasks.ts";

function write(made: LogRecord): void {
  const record = { ...made, name: made.error?.type ?? "test" };
  // Machine-readable reports go to stdout.
  const stream = consoleStream("stderr");
  // Deno has begun the test's line by now.
  if (runtime === "deno" && !vitest.print) stream.write("\n");
  emit(record);
  // With these settings the log has put the whole block on the console itself.
  if (config.DEBUG_FILE === null || config.VERBOSE_STDOUT) return;
  const palette = stream.colour ? COLOUR : PLAIN;
  const text = formatText(record, { timestamp: config.TIMESTAMP, palette, brief: false });
  stream.write(text);
}

/** Vitest's workers share the terminal with its reporter, so what is for stderr goes through that. */
function writeThroughRunner(record: LogRecord): void {
  const { print } = vitest;
  if (!print) return write(record);
  const stream = consoleStream("stderr");
  const direct = stream.write;
  stream.write = (text: string): void => print("%s", text.trimEnd());
  try {
    write(record);
  } finally {
    stream.write = direct;
  }
}

/** Logs the block of the test that `fields` name. */
export function logTestFailure(error: unknown, fields: readonly Variable[]): void {
  // Repeats are counted by destination, so tests that fail in one helper each get their block.
  const name = fields.map(([, value]) => value).join(" ");
  logException(error, {
    caller: "a failing test",
    critical: false,
    site: undefined,
    fields: mergeFields(ambientFields(), fields),
    destination: { name, level: LEVELS.ERROR, message: undefined, write: writeThroughRunner },
  });
}
