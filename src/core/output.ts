import { AppendFile } from "../files/append_file.ts";
import { RollingFile } from "../files/rolling_file.ts";
import { type Encoder, FileSink } from "../records/file_sink.ts";
import { addJson, formatJson } from "../records/json_format.ts";
import { COLOUR, PLAIN } from "../records/presentation.ts";
import type { LogRecord } from "../records/record.ts";
import { addRecordText, formatText, type TextStyle } from "../records/text_format.ts";
import { consoleStream } from "../runtime/console_streams.ts";
import type { FileSystem } from "../runtime/file_system.ts";
import type { DebugConfig } from "./settings.ts";

/** Takes records to the file and the console, as one set of settings asks. */
export class DebugOutput {
  readonly #config: DebugConfig;
  readonly #style: TextStyle;
  readonly #encode: Encoder;
  readonly #sink: FileSink | undefined;

  constructor(config: DebugConfig, fileSystem: FileSystem, path: string | undefined) {
    this.#config = { ...config };
    this.#style = { timestamp: config.TIMESTAMP, palette: PLAIN, brief: false };
    this.#encode = config.FORMAT === "json"
      ? addJson
      : (out, record) => addRecordText(out, record, this.#style);
    if (path === undefined) return;
    const file = config.ROLLER
      ? new RollingFile(fileSystem, path, config.ROLLER_LINES)
      : new AppendFile(fileSystem, path);
    this.#sink = new FileSink(file, path, config.BUFFERED);
  }

  write(record: LogRecord): void {
    const { WRITE_TO_STDOUT, VERBOSE_STDOUT } = this.#config;
    this.#sink?.write(record, this.#encode);
    if (this.#sink && !WRITE_TO_STDOUT && !VERBOSE_STDOUT) return;

    // With no file, the console is the log and must get everything.
    const brief = this.#sink !== undefined && !VERBOSE_STDOUT;
    const isInspection = record.value !== undefined && record.message === "";
    if (brief && isInspection) return;
    const toStdout = !record.error && (VERBOSE_STDOUT || WRITE_TO_STDOUT && !isInspection);
    const stream = consoleStream(toStdout ? "stdout" : "stderr");
    const style = { ...this.#style, palette: stream.colour ? COLOUR : PLAIN, brief };
    stream.write(this.#config.FORMAT === "json" ? formatJson(record) : formatText(record, style));
  }

  close(): void {
    this.#sink?.close();
  }
}
