/** xdbg's end of the connection that the program makes to it. */
import { createServer, type Server, type Socket } from "node:net";
import { attempt } from "../../runtime/platform.ts";
import { type Answer, type News, onLines } from "./channel.ts";
import type { LiveReport } from "./live_report.ts";
import { isSecret, newSecret } from "./secrets.ts";

const MAX_GREETING = 1024;
const GONE: Answer = { text: "The program is not running", failed: true };

/** Takes records from the program, and puts questions to it. */
export class ProgramLink {
  readonly secret: string = newSecret();
  readonly server: Server = createServer((socket) => this.#accept(socket));
  readonly #report: LiveReport;
  readonly #sockets = new Set<Socket>();
  readonly #asked = new Map<number, (answer: Answer) => void>();
  #program: Socket | undefined;
  #count = 0;

  constructor(report: LiveReport) {
    this.#report = report;
  }

  ask(key: string, source: string): Promise<Answer> {
    if (!this.#program) return Promise.resolve(GONE);
    const id = this.#count++;
    this.#program.write(`${JSON.stringify({ id, key, source })}\n`);
    return new Promise((answer) => this.#asked.set(id, answer));
  }

  /** Resolves when all that an ended program sent has been read. */
  drained(): Promise<unknown> {
    return new Promise((done) => this.#program?.once("close", done) ?? done(undefined));
  }

  close(): void {
    this.server.close();
    for (const socket of this.#sockets) socket.destroy();
  }

  #accept(socket: Socket): void {
    let greeted = false;
    this.#sockets.add(socket);
    socket.on("error", () => {}).on("close", (): void => {
      this.#sockets.delete(socket);
      if (socket === this.#program) this.#replaceProgram(undefined);
    });
    onLines(socket, (line): void => {
      if (greeted) return void attempt(() => this.#take(JSON.parse(line)));
      greeted = !socket.destroyed && isSecret(line, this.secret);
      if (greeted) this.#replaceProgram(socket);
      else socket.destroy();
    });
    socket.on("data", (): void => {
      if (!greeted && socket.bytesRead > MAX_GREETING) socket.destroy();
    });
  }

  /** Under `--watch` each run connects anew. */
  #replaceProgram(socket: Socket | undefined): void {
    this.#program = socket;
    for (const answer of this.#asked.values()) answer(GONE);
    this.#asked.clear();
  }

  #take(news: News): void {
    if ("record" in news) return this.#report.add(news.record, news.slots);
    this.#asked.get(news.id)?.(news.answer);
    this.#asked.delete(news.id);
  }
}
