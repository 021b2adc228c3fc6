/** Cuts the text of a log into records, without parsing them. */
import { countLines } from "../files/count_lines.ts";
import { attempt } from "../runtime/platform.ts";
import { LogFormatError } from "./stored_record.ts";

/** The longest line that is read, in characters. */
const MAX_LINE = 16 << 20;
/** The longest record that is read, in characters. */
const MAX_RECORD = 64 << 20;

/** The start of a text record: its time, class and ID. */
export const HEADER: RegExp =
  /(\d\d\/\d\d\/\d{4}, \d\d:\d\d:\d\d:\d{6}|\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{6}(?:Z|[+-]\d\d:\d\d)) ([LEC]) 0x([\da-f]{8}) \[/y;

const BLOCK_START = /-- START OF (?:EXCEPTION|CRITICAL ERROR) \([EC] 0x[\da-f]{8}\) --[ \t]*\n/y;
const BLOCK_END = /-- END OF (?:EXCEPTION|CRITICAL ERROR) --[ \t]*\n/y;
const JSON_START = /\{"v":(\d+),"time":"[^"\n]*","class":"/y;
/** A JSON record, or the line that ends a count of repeats. */
const LAST_LINE = /^(?:\{"v":.*\}| Bug: 0x[\da-f]{8})$/;
const [SPACE, DASH, BRACE, PLAIN_CLASS] = [0x20, 0x2d, 0x7b, 0x4c];

/** Takes the whole text of one record. */
export type Take = (text: string) => void;

function matchesAt(pattern: RegExp, text: string, at: number): boolean {
  pattern.lastIndex = at;
  return pattern.test(text);
}

/** The version of a JSON record that is not laid out as ours: a tool rewrote it, or it is newer. */
function versionOf(line: string): number | undefined {
  const data = line.includes('"v"') ? attempt(() => JSON.parse(line)) : undefined;
  return typeof data?.v === "number" && ("time" in data || "class" in data) ? data.v : undefined;
}

/** Finds the records in one file's text, as it arrives in pieces. */
export class Splitter {
  /** Lines that belong to no whole record. */
  skipped = 0;
  /** Records found, wanted or not. */
  found = 0;
  errorsOnly: boolean;
  readonly #name: string;
  readonly #take: Take;
  /** The record that is open: `passed` is one that is not wanted. */
  #open: "none" | "passed" | "plain" | "block" = "none";
  #blockHasHeader = false;
  /** The part of the open record from earlier pieces. */
  #earlier = "";
  /** The start of a line whose end has not come yet. */
  #partial = "";

  /** With `errorsOnly`, records of class `L` are passed over, which is much faster. */
  constructor(name: string, take: Take, errorsOnly: boolean = false) {
    this.#name = name;
    this.#take = take;
    this.errorsOnly = errorsOnly;
  }

  /** Reads the next piece of text. */
  push(piece: string): void {
    const first = piece.indexOf("\n") + 1;
    if (this.#partial.length + (first || piece.length) > MAX_LINE) this.#refuse("line", MAX_LINE);
    if (first === 0) return void (this.#partial += piece);
    // The joined line goes alone, so that the rest of the piece need not be copied.
    this.#lines(this.#partial + piece.slice(0, first), 0);
    this.#partial = piece.slice(this.#lines(piece, first));
  }

  /** Gives up the last record if it is whole, as a writer adds each record in one step. */
  flush(): void {
    if (this.#open === "plain" && this.#partial === "") this.#close("");
  }

  /** Ends the file. A last line without its line end counts only if it closes a record. */
  end(): void {
    const last = this.#partial;
    this.#partial = "";
    const closes = matchesAt(BLOCK_END, `${last}\n`, 0) || LAST_LINE.test(last);
    if (closes) this.#lines(`${last}\n`, 0);
    else if (last.trim() !== "") this.skipped++;
    this.#close("");
  }

  /** Reads the whole lines from `from` on, and returns where they end. */
  #lines(text: string, from: number): number {
    let [start, at] = [from, from];
    for (let end; (end = text.indexOf("\n", at) + 1) > 0; at = end) {
      const first = text.charCodeAt(at);
      if (first === SPACE) {
        if (this.#open === "none") this.skipped++;
        continue;
      }
      if (this.#open === "block") {
        if (first === DASH && matchesAt(BLOCK_END, text, at)) {
          this.#open = "plain";
          this.#close(text.slice(start, end));
          continue;
        }
        if (this.#staysInBlock(text, at, first)) continue;
      }
      if (this.#open === "plain" || this.#open === "block") this.#close(text.slice(start, at));
      start = at;
      this.#begin(text, at, end, first);
    }
    if (this.#open === "plain" || this.#open === "block") this.#earlier += text.slice(start, at);
    if (this.#earlier.length > MAX_RECORD) this.#refuse("record", MAX_RECORD);
    return at;
  }

  /** A block that a crash cut short ends where another record starts. */
  #staysInBlock(text: string, at: number, first: number): boolean {
    if (first === DASH) return !matchesAt(BLOCK_START, text, at);
    if (first === BRACE) return !matchesAt(JSON_START, text, at);
    if (first > 0x39 || !matchesAt(HEADER, text, at)) return true;
    return !this.#blockHasHeader && (this.#blockHasHeader = true);
  }

  #begin(text: string, at: number, end: number, first: number): void {
    this.#open = "none";
    if (first === BRACE && matchesAt(JSON_START, text, at)) {
      if (!text.startsWith('{"v":1,', at)) {
        this.#refuseVersion(parseInt(text.slice(at + 5, at + 14)));
      }
      const unwanted = this.errorsOnly && text.charCodeAt(JSON_START.lastIndex) === PLAIN_CLASS;
      this.found++;
      if (!unwanted) this.#take(text.slice(at, end));
    } else if (first === DASH && matchesAt(BLOCK_START, text, at)) {
      this.#open = "block";
      this.#blockHasHeader = false;
      this.found++;
    } else if (matchesAt(HEADER, text, at)) {
      const isPlain =
        text.charCodeAt(HEADER.lastIndex - " 0x00000000 [".length - 1) === PLAIN_CLASS;
      this.#open = this.errorsOnly && isPlain ? "passed" : "plain";
      this.found++;
    } else if (first === BRACE) this.#otherJson(text.slice(at, end));
    else if (end - at > 1) this.skipped++;
  }

  #otherJson(line: string): void {
    const version = versionOf(line);
    if (version === undefined) return void this.skipped++;
    if (version !== 1) this.#refuseVersion(version);
    this.found++;
    this.#take(line);
  }

  #close(rest: string): void {
    const [open, text] = [this.#open, this.#earlier + rest];
    this.#open = "none";
    this.#earlier = "";
    if (open === "plain") this.#take(text);
    else if (open === "block") this.skipped += countLines(text);
  }

  #refuseVersion(version: number): never {
    throw new LogFormatError(
      `Cannot read ${this.#name}: it has log format version ${version}, and this release reads ` +
        "version 1. Upgrade @x/debug.",
    );
  }

  #refuse(what: string, limit: number): never {
    throw new LogFormatError(
      `Cannot read ${this.#name}: it has a ${what} of over ${
        limit >> 20
      } MiB, the most that is read`,
    );
  }
}
