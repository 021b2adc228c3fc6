import { hexdump } from "../hexdump/hexdump.ts";
import { latin1 } from "./bytes.ts";
import { innerSecrets } from "./inner_secrets.ts";
import { KnownSecrets } from "./known_secrets.ts";
import type { Limits } from "./limits.ts";
import { MASK, maskSpans, type Span } from "./spans.ts";
import type { ValueNode } from "./value_node.ts";

/** How far past a cut to look, so that a secret which straddles it is still recognised. */
const LOOKAHEAD = 2560;
const LONGEST_NAME = 256;
/** A record holds this many strings of full length. Later ones are cut to `SHORT_STRING`. */
const FULL_STRINGS = 200;
const SHORT_STRING = 256;
const ASTERISK = 0x2a;

/** Cuts and masks the texts and bytes of one record. */
export class Masker {
  readonly #limits: Limits;
  #room: number;
  #secrets: KnownSecrets | undefined;
  #searched: Set<object> | undefined;
  /** What was cut or dumped, kept for masking again once all the secrets are known. */
  #sources: Map<ValueNode, readonly [text: string, end: number]> | undefined;
  #dumps: Map<ValueNode, Uint8Array> | undefined;

  constructor(limits: Limits) {
    this.#limits = limits;
    this.#room = limits.maxString * FULL_STRINGS;
  }

  /** Masks the whole of a node, and remembers its value. */
  redact(node: ValueNode, value: unknown): void {
    node.text = MASK;
    node.redacted = true;
    (this.#secrets ??= new KnownSecrets(this.#limits.redactor)).learn(value);
  }

  /** Masks a text from `start` to its end, and remembers that part. */
  redactFrom(node: ValueNode, text: string, start: number): void {
    (this.#secrets ??= new KnownSecrets(this.#limits.redactor)).learn(text.slice(start));
    this.setText(node, text.slice(0, start) + MASK);
  }

  /** Remembers the secrets inside an object of which only a summary is shown. */
  learnInside(object: object): void {
    const { redactor } = this.#limits;
    if (!redactor.enabled) return;
    for (const secret of innerSecrets(object, redactor, this.#searched ??= new Set())) {
      (this.#secrets ??= new KnownSecrets(redactor)).learn(secret);
    }
  }

  /** A name, masked and of a bounded length. */
  name(name: string): string {
    if (name.length <= LONGEST_NAME) return this.#limits.redactor.maskText(name);
    return this.#mask(name, LONGEST_NAME) + "...";
  }

  /** A message, with a note of what was cut. */
  message(text: string): string {
    const { maxString, redactor } = this.#limits;
    if (text.length <= maxString) {
      return this.#secrets ? this.#mask(text, text.length) : redactor.maskText(text);
    }
    const end = cutPoint(text, maxString);
    return `${this.#mask(text, end)}... ${text.length - end} more characters (raise MAX_STRING)`;
  }

  /** Makes room for long strings again. */
  renew(): void {
    this.#room = this.#limits.maxString * FULL_STRINGS;
  }

  /** A text of several lines, where a secret that spans some is masked in each. */
  source(text: string): string {
    const spans = this.#spans(text, text.length).flatMap(([start, end]) =>
      [...text.slice(start, end).matchAll(/.+/g)]
        .map(({ index, 0: part }): Span => [start + index, start + index + part.length])
    );
    return maskSpans(text, spans, text.length);
  }

  /** Gives a node its text. */
  setText(node: ValueNode, text: string): void {
    const { maxString, redactor } = this.#limits;
    const most = this.#room > 0 ? maxString : Math.min(maxString, SHORT_STRING);
    const end = text.length <= most ? text.length : cutPoint(text, most);
    this.#room -= end;
    if (end === text.length) node.text = redactor.maskText(text);
    else {
      node.text = this.#mask(text, end);
      node.omitted = { count: text.length - end, unit: "characters", limit: "MAX_STRING" };
    }
    if (node.text !== text) (this.#sources ??= new Map()).set(node, [text, end]);
  }

  /** Gives a node the hexdump of its first bytes. */
  setDump(node: ValueNode, bytes: Uint8Array): void {
    const count = bytes.length - this.#limits.dumpBytesLength;
    if (count > 0) node.omitted = { count, unit: "bytes", limit: "DUMP_BYTES_LENGTH" };
    node.hexdump = this.#dump(bytes);
    (this.#dumps ??= new Map()).set(node, bytes);
  }

  /** Masks repeats of the secrets that were masked by name, in these nodes and all below them. */
  maskRepeats(nodes: readonly ValueNode[]): void {
    if (!this.#secrets) return;
    for (const node of nodes) {
      const name = this.#withoutRepeats(node.name);
      if (name !== node.name && node.warning?.startsWith(node.name + " (")) {
        node.warning = name + node.warning.slice(node.name.length);
      }
      node.name = name;
      const source = this.#sources?.get(node);
      const bytes = this.#dumps?.get(node);
      if (source) node.text = this.#mask(...source);
      else if (node.text && !node.redacted && !bytes) node.text = this.#withoutRepeats(node.text);
      if (bytes) node.hexdump = this.#dump(bytes);
      if (node.children) this.maskRepeats(node.children);
    }
  }

  #withoutRepeats(text: string): string {
    const spans: Span[] = [];
    this.#secrets!.find(text, text.length, spans);
    return spans.length === 0 ? text : maskSpans(text, spans, text.length);
  }

  #spans(text: string, end: number): Span[] {
    const spans = this.#limits.redactor.findSecrets(text.slice(0, end + LOOKAHEAD));
    this.#secrets?.find(text, end, spans);
    return spans;
  }

  #mask(text: string, end: number): string {
    return maskSpans(text, this.#spans(text, end), end);
  }

  #dump(bytes: Uint8Array): string {
    const { dumpBytesLength, redactor } = this.#limits;
    const shown = bytes.slice(0, dumpBytesLength);
    if (redactor.enabled) {
      const text = latin1(bytes.subarray(0, shown.length + LOOKAHEAD));
      for (const [start, end] of this.#spans(text, shown.length)) shown.fill(ASTERISK, start, end);
    }
    return hexdump(shown, { forceAsciiOnly: true });
  }
}

/** Where to cut so that no surrogate pair is split. */
function cutPoint(text: string, most: number): number {
  return (text.charCodeAt(most - 1) & 0xfc00) === 0xd800 ? most - 1 : most;
}
