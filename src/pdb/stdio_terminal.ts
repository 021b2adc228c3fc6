/** The `Terminal` over this process's stdin and stdout, whether they are a terminal or pipes. */
import process from "node:process";
import { createInterface, type Interface } from "node:readline";
import { isatty } from "node:tty";
import { consoleStream } from "../runtime/console_streams.ts";
import { attempt } from "../runtime/platform.ts";
import { HISTORY_LINES, readHistory, remember } from "./history.ts";
import type { Completer, Terminal } from "./terminal.ts";

/** There is one for the process, so that lines read ahead are there for the next prompt. */
class StdioTerminal implements Terminal {
  readonly colour: boolean = consoleStream("stdout").colour;
  readonly #editing: boolean = isatty(0) && isatty(1);
  readonly #lines: string[] = [];
  #reader: Interface | undefined;
  #complete: Completer | undefined;
  #wake: (() => void) | undefined;
  #history: string[] | undefined;
  #ended = false;

  async readLine(prompt: string, complete?: Completer): Promise<string | undefined> {
    this.#complete = complete;
    if (this.#lines.length > 0 || this.#ended || !this.#editing) this.write(prompt);
    if (this.#lines.length === 0 && !this.#ended) await this.#waitForLine(prompt);
    else if (this.#editing && this.#lines.length > 0) this.write(`${this.#lines[0]}\n`);
    return this.#lines.shift();
  }

  write(text: string): void {
    consoleStream("stdout").write(text);
  }

  onInterrupt(handler: () => void): () => void {
    process.on("SIGINT", handler);
    return (): void => void process.off("SIGINT", handler);
  }

  close(): void {
    const reader = this.#reader;
    this.#release();
    // A pipe's reader may hold half a line, which the next prompt needs.
    if (!this.#editing) return;
    this.#reader = undefined;
    reader?.removeAllListeners("close").close();
  }

  async #waitForLine(prompt: string): Promise<void> {
    const reader = this.#reader ??= this.#open();
    attempt(() => process.stdin.ref?.());
    reader.resume();
    if (this.#editing) {
      process.stdin.setRawMode(true);
      reader.setPrompt(prompt);
      reader.prompt();
    }
    await new Promise<void>((wake) => this.#wake = wake);
    this.#release();
  }

  /** Between prompts the terminal is the program's: it may read, and Ctrl-C is a signal again. */
  #release(): void {
    if (!this.#reader) return;
    if (this.#editing) attempt(() => process.stdin.setRawMode(false));
    if (!this.#ended) this.#reader.pause();
    attempt(() => process.stdin.unref?.());
  }

  #open(): Interface {
    const reader = createInterface({
      input: process.stdin,
      output: this.#editing ? process.stdout : undefined,
      terminal: this.#editing,
      history: this.#editing ? this.#history ??= readHistory() : [],
      historySize: HISTORY_LINES,
      crlfDelay: Infinity,
      completer: (line: string, done: (error: null, result: [string[], string]) => void): void => {
        const none: [string[], string] = [[], line];
        (this.#complete?.(line) ?? Promise.resolve(none)).catch(() => none)
          .then((result) => done(null, result));
      },
    });
    reader.on("line", (line: string): void => {
      if (this.#editing) remember(line);
      this.#lines.push(line);
      this.#wake?.();
    });
    reader.on("close", (): void => {
      this.#ended = !this.#editing;
      if (this.#editing) this.#reader = undefined;
      this.#wake?.();
    });
    reader.on("SIGINT", (): void => {
      reader.write(null, { ctrl: true, name: "e" });
      reader.write(null, { ctrl: true, name: "u" });
      this.write("\n--KeyboardInterrupt--\n");
      reader.prompt();
    });
    return reader;
  }
}

let terminal: Terminal | undefined;

/** The process's own terminal. It takes the input only while it waits for a line. */
export function stdioTerminal(): Terminal {
  return terminal ??= new StdioTerminal();
}
