/** Requests and events over the inspector's WebSocket. */
import { builtin } from "../../runtime/platform.ts";
import { PromptError } from "../target.ts";
import { within } from "../time_limit.ts";

/** The connection ended before the answer came. */
export class Disconnected extends PromptError {
  constructor() {
    super("The program has ended");
  }
}

/** The engine turned a request down. */
export class Refused extends PromptError {}

interface Message {
  id?: number;
  result?: unknown;
  error?: { message: string };
  method?: string;
  params?: unknown;
}

const CONNECT_MS = 10_000;
/** How long a system may hold back the acknowledgement of a packet. */
const ACK_DELAY_MS = 40;
const TURN_MS = 250;
const NUDGE = JSON.stringify({ id: 0, method: "Runtime.getIsolateId" });

/** Waits for an answer, but not for one that comes only when the program has moved on. */
function patiently(answer: Promise<unknown> | undefined): Promise<unknown> {
  return within(TURN_MS, answer, () => {});
}

function socketClass(): typeof WebSocket {
  // Node 20 has none. An import would first scan each of the package's files for its exports.
  return globalThis.WebSocket ?? builtin("node:module")!.createRequire(import.meta.url)("ws");
}

/** One session with an inspector. */
export class Connection {
  /** Deno can drop the connection if it has something to say while a request is arriving. */
  takesTurns = false;
  readonly #socket: WebSocket;
  /** Settles when the latest message has been answered, or has had its time. */
  #turn: Promise<unknown> = Promise.resolve();
  readonly #waiting = new Map<number, (answer: Message | undefined) => void>();
  readonly #listeners = new Map<string, (params: never) => void>();
  #lastId = 0;
  #moving = false;
  #open = true;
  /** Whether a message has come since the last one was sent. */
  #owesAck = false;
  #nudging = false;
  #nudged: Promise<unknown> | undefined;
  #lastNews = 0;

  private constructor(socket: WebSocket) {
    this.#socket = socket;
    socket.onmessage = ({ data }): void => this.#receive(JSON.parse(String(data)));
    socket.onclose = socket.onerror = (): void => this.close();
  }

  /** Connects to a `ws://` URL. */
  static async open(url: string): Promise<Connection> {
    const socket = new (socketClass())(url);
    const timer = setTimeout(() => socket.close(), CONNECT_MS);
    await new Promise((resolve, reject) => {
      socket.onopen = resolve;
      socket.onclose = socket.onerror = (): void =>
        reject(new PromptError(`Cannot connect to the inspector at ${new URL(url).host}`));
    }).finally(() => clearTimeout(timer));
    return new Connection(socket);
  }

  /**
   * Deno and Node send nothing more until their last packet is acknowledged, which would delay each
   * pause. An idle message carries the acknowledgement at once.
   */
  #nudge(): void {
    const isDue = (): boolean => this.#owesAck && (this.#moving || this.#waiting.size > 0);
    if (this.#nudging || !isDue() || Date.now() - this.#lastNews > ACK_DELAY_MS) return;
    this.#nudging = true;
    setTimeout((): void => {
      if (!this.takesTurns) return void (this.#nudged = this.#post(0, NUDGE));
      this.#nudging = false;
      // Deno ignores a binary frame. An answer would itself be held back, and so the next turn.
      if (this.#open && isDue()) this.#socket.send(new Uint8Array(0));
    });
  }

  #receive(message: Message): void {
    const { id, method, params } = message;
    this.#owesAck = true;
    if (id === 0) this.#nudging = false;
    else this.#lastNews = Date.now();
    if (method === "Debugger.paused") this.#moving = false;
    if (id === undefined) this.#listeners.get(method!)?.(params as never);
    else {
      this.#waiting.get(id)?.(message);
      this.#waiting.delete(id);
    }
    this.#nudge();
  }

  #post(id: number, text: string): Promise<Message | undefined> {
    return new Promise((resolve) => {
      if (!this.#open) return resolve(undefined);
      this.#waiting.set(id, resolve);
      this.#owesAck = false;
      this.#socket.send(text);
    });
  }

  #postInTurn(id: number, text: string): Promise<Message | undefined> {
    const sent = this.#turn.then(() => patiently(this.#nudged)).then(() => [this.#post(id, text)]);
    this.#turn = sent.then(([answer]) => patiently(answer));
    return sent.then(([answer]) => answer);
  }

  /** Sets the one listener of an event, or of `"close"`. */
  on<Params>(event: string, listener: (params: Params) => void): void {
    this.#listeners.set(event, listener);
  }

  /** The result of a request. Throws `Refused` or `Disconnected`. */
  async send<Result>(method: string, params: object = {}): Promise<Result> {
    if (!this.#open) throw new Disconnected();
    const id = ++this.#lastId;
    if (/\.(?:step|resume|run)/.test(method)) this.#moving = true;
    this.#lastNews = Date.now();
    const text = JSON.stringify({ id, method, params });
    const answer = await (this.takesTurns ? this.#postInTurn(id, text) : this.#post(id, text));
    if (!answer) throw new Disconnected();
    if (answer.error) throw new Refused(answer.error.message);
    return answer.result as Result;
  }

  /** As `send`, but `undefined` for any failure. */
  offer<Result>(method: string, params?: object): Promise<Result | undefined> {
    return this.send<Result>(method, params).catch(() => undefined);
  }

  /** Hangs up, which lets a paused program go on and a finished one exit. */
  close(): void {
    if (!this.#open) return;
    this.#open = false;
    this.#socket.close();
    for (const resolve of this.#waiting.values()) resolve(undefined);
    this.#listeners.get("close")?.(undefined as never);
  }
}
