import { checkOptions, oneOf } from "../records/options.ts";
import { COLOUR } from "../records/presentation.ts";
import type { LogRecord } from "../records/record.ts";
import { type ConsoleStream, consoleStream } from "../runtime/console_streams.ts";
import { Handler, HANDLER_RULES, type HandlerOptions, palettes } from "./handler.ts";

/** Options of `ConsoleHandler`. */
export interface ConsoleHandlerOptions extends HandlerOptions {
  /** Default `"stderr"`. */
  stream?: "stdout" | "stderr";
}

/** Writes to stderr or stdout, in colour on a terminal. A closed or stalled pipe does no harm. */
export class ConsoleHandler extends Handler {
  readonly #stream: ConsoleStream;

  /** Throws at once on a bad option. */
  constructor(options: ConsoleHandlerOptions = {}) {
    checkOptions("ConsoleHandler", options, {
      ...HANDLER_RULES,
      stream: oneOf("stdout", "stderr"),
    });
    const { stream = "stderr", ...common } = options;
    super(common);
    this.#stream = consoleStream(stream);
    if (this.#stream.colour) palettes.set(this, COLOUR);
  }

  /** Writes a record. */
  emit(record: LogRecord): void {
    this.#stream.write(this.format(record));
  }
}
