/** The full-screen front end. To the interpreter it is a terminal like any other. */
import type { Interface, Key } from "node:readline";
import { consoleStream } from "../../runtime/console_streams.ts";
import { harmless } from "../interpreter/output.ts";
import type { Completer, Scene, Terminal } from "../terminal.ts";
import { screenSize, takeDisplay } from "./display.ts";
import { KEYS } from "./keys.ts";
import { drawScreen } from "./layout.ts";
import { clearLine, completeLine, lineEditor } from "./line_editor.ts";
import { Panes } from "./panes.ts";
import { Scrollback } from "./scrollback.ts";

const FRAME_MS = 16;
const SCROLL = 5;

interface Question {
  prompt: string;
  complete?: Completer;
  answer(line: string | undefined): void;
}

/** Has the terminal from when it is made until `close`, or the end of the process. */
export class ScreenTerminal implements Terminal {
  /** The panes colour their own text. */
  readonly colour: boolean = false;
  readonly #panes = new Panes();
  readonly #editor: Interface = lineEditor((line) => this.#answer(line));
  /** Keys wait here while a command runs, so that none is lost or taken out of turn. */
  readonly #keys: [text: string | undefined, key: Key][] = [];
  readonly #interrupts = new Set<() => void>();
  #lastWords = new Scrollback();
  #question: Question | undefined;
  #drawn: string[] = [];
  #timer: ReturnType<typeof setTimeout> | undefined;
  #isHandling = false;
  #release: (() => void) | undefined = takeDisplay({
    key: (text, key) => this.#pressed(text, key),
    resize: () => {
      this.#drawn = [];
      this.#redraw();
    },
    exit: () => this.close(),
  });

  show(scene: Scene): Promise<void> {
    return this.#panes.show(scene);
  }

  readLine(prompt: string, complete?: Completer): Promise<string | undefined> {
    // Any other prompt is a question, which single keys cannot answer.
    if (prompt !== "(Pdb) ") this.#panes.focus = "Prompt";
    return new Promise((answer) => {
      this.#question = { prompt, complete, answer };
      this.#lastWords = new Scrollback();
      this.#handleKeys();
    });
  }

  write(text: string): void {
    this.#panes.dialogue.write(text);
    this.#lastWords.write(text);
    this.#redraw();
  }

  /** Adds to the output pane. */
  programWrote(text: string): void {
    if (!this.#release) return consoleStream("stdout").write(text);
    this.#panes.output.write(text);
    this.#redraw();
  }

  onInterrupt(handler: () => void): () => void {
    this.#interrupts.add(handler);
    return (): void => void this.#interrupts.delete(handler);
  }

  /** Leaves behind what the program printed, and why the session ended. */
  close(): void {
    if (!this.#release) return;
    this.#release();
    this.#release = undefined;
    clearTimeout(this.#timer);
    this.#editor.close();
    const lines = [...this.#panes.output.lines, ...this.#lastWords.lines];
    consoleStream("stdout").write(lines.map((line) => `${harmless(line)}\n`).join(""));
  }

  #answer(line: string | undefined): void {
    const question = this.#question;
    if (!question) return;
    this.#question = undefined;
    this.#panes.dialogue.write(`${question.prompt}${line ?? ""}\n`);
    this.#panes.cursors.Prompt = this.#panes.cursors.Output = 0;
    question.answer(line);
  }

  #pressed(text: string | undefined, key: Key): void {
    if (key.ctrl && key.name === "c") {
      this.#keys.length = 0;
      clearLine(this.#editor);
      for (const handler of this.#interrupts) handler();
    } else if (this.#interrupts.size > 0 && key.name?.startsWith("page")) {
      this.#panes.move(key.name === "pageup" ? -SCROLL : SCROLL, "Output");
    } else this.#keys.push([text, key]);
    this.#handleKeys();
  }

  async #handleKeys(): Promise<void> {
    if (this.#isHandling) return;
    this.#isHandling = true;
    while (this.#question && this.#keys.length > 0) {
      const [text, key] = this.#keys.shift()!;
      if (this.#panes.showsHelp) this.#panes.showsHelp = false;
      else if (key.ctrl && key.name === "l") this.#drawn = [];
      else if (this.#panes.focus === "Prompt") await this.#edit(text, key);
      else await this.#act(text, key);
    }
    this.#isHandling = false;
    this.#redraw();
  }

  async #edit(text: string | undefined, key: Key): Promise<void> {
    const panes = this.#panes, editor = this.#editor;
    const isEmpty = editor.line === "", isCommand = this.#question?.prompt === "(Pdb) ";
    if (key.name === "escape" || (key.name === "tab" && isEmpty)) {
      if (isCommand) panes.focus = "Source";
    } else if (key.name === "tab") {
      const words = await completeLine(editor, this.#question?.complete);
      if (words.length > 0) panes.dialogue.write(`${words.join("  ")}\n`);
    } else if (key.name?.startsWith("page")) panes.move(key.name === "pageup" ? -SCROLL : SCROLL);
    else if (key.ctrl && key.name === "d" && isEmpty) this.#answer(undefined);
    else editor.write(text ?? "", key);
  }

  async #act(text: string | undefined, key: Key): Promise<void> {
    if (key.ctrl || key.meta) return;
    const panes = this.#panes;
    const name = text && /^[!-~]$/.test(text) ? text : key.name ?? "";
    const command = KEYS.find(([names]) => names.includes(name))?.[2](panes);
    if (command) this.#answer(command);
    else if (panes.focus === "Variables" && panes.scene) await panes.variables.read(panes.scene);
  }

  #redraw(): void {
    if (!this.#release) return;
    this.#timer ??= setTimeout((): void => {
      this.#timer = undefined;
      const stdout = consoleStream("stdout"), { line, cursor } = this.#editor;
      const input = { prompt: this.#question?.prompt, line, cursor };
      const rows = drawScreen(this.#panes, input, screenSize(), stdout.colour);
      const changes = rows.map((row, index) =>
        row === this.#drawn[index] ? "" : `\x1b[${index + 1}H\x1b[2K${row}`
      );
      stdout.write(changes.join(""));
      this.#drawn = rows;
    }, FRAME_MS);
  }
}
