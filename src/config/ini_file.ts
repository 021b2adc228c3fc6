/** INI syntax, as Python's `configparser` reads it. */
import { given } from "../records/options.ts";
import { type Place, SourceError } from "./source.ts";

const MAX_NESTING = 10;
const MAX_EXPANSION = 4 << 20;

/** One `key = value`. */
export interface Entry {
  value: string;
  place: Place;
  /** The line at which the section has this key again. */
  repeated?: number;
}

/** One `[section]`. Its keys are in lower case. */
export interface Section {
  name: string;
  place: Place;
  entries: Map<string, Entry>;
  repeated?: number;
}

/** The keys of a section that the caller knows; `undefined` for a foreign section. */
export type KnownKeys = (section: string) => readonly string[] | undefined;

/** A value without the comments at the ends of its lines. */
export function uncommented(value: string): string {
  return value.replace(/("[^"\n]*"|'[^'\n]*')|(?:^|\s)[#;].*/g, "$1").trim();
}

/** A value without the quotes around it. */
export function unquoted(text: string): string {
  return /^(?:"[^"]*"|'[^']*')$/.test(text) ? text.slice(1, -1) : text;
}

/** A parsed file. A repeated section or key is a mistake only once it is asked for. */
export class IniFile {
  readonly #sections = new Map<string, Section>();
  readonly #variables: ReadonlyMap<string, string>;
  #expanded = 0;

  /** `variables` are what `%(name)s` falls back on. */
  constructor(text: string, known: KnownKeys, variables: ReadonlyMap<string, string>) {
    this.#variables = variables;
    let section: Section | undefined;
    let open: { entry: Entry; indent: number; blanks: number } | undefined;
    for (const [index, raw] of text.split("\n").entries()) {
      const [line, content, indent] = [index + 1, raw.trim(), raw.search(/\S/)];
      if (content === "" && open) open.blanks++;
      if (content === "" || /^[#;]/.test(content)) continue;
      const header = /^\[([^\]]+)\]/.exec(content)?.[1].trim();
      const at = content.search(/[=:]/);
      const key = content.slice(0, Math.max(at, 0)).trim().toLowerCase();
      // Python would join a stray-indented key or section to the value above, and then fail on it.
      const stray = header ? known(header) : section && known(section.name)?.includes(key);
      if (open && indent > open.indent && !stray) {
        open.entry.value += "\n".repeat(open.blanks + 1) + content;
        open.blanks = 0;
      } else if (header) {
        [section, open] = [this.#addSection(header, line), undefined];
      } else if (section && key) {
        const place = { line, key: `${section.place.key} ${key.slice(0, 100)}` };
        const entry = { value: content.slice(at + 1).trim(), place };
        const first = section.entries.get(key);
        if (first) first.repeated ??= line;
        else section.entries.set(key, entry);
        open = { entry, indent, blanks: 0 };
      } else {
        throw new SourceError(`expected a [section]${section ? " or key = value" : ""}`, { line });
      }
    }
  }

  /** A section, preferably in this very letter case. */
  section(name: string): Section | undefined {
    return once(this.#sections.get(name) ?? this.#sections.get(name.toLowerCase()));
  }

  /** An entry as it is written, from the section or else from `[DEFAULT]`. */
  raw(section: Section, key: string): Entry | undefined {
    const entry = once(section.entries.get(key) ?? this.#sections.get("DEFAULT")?.entries.get(key));
    if (entry) this.#spend(entry.value.length, entry.place);
    return entry;
  }

  /** The value of one of a section's entries, with `%(name)s` and `%%` replaced. */
  expand(section: Section, { value, place }: Entry, depth = 0): string {
    if (depth > MAX_NESTING) throw new SourceError("%(name)s refers to itself or too deep", place);
    return value.replace(/%(?:%|\(([^()%]+)\)s)/g, (_, name: string | undefined, at: number) => {
      if (name === undefined) return "%";
      this.#spend(16, place);
      const key = name.toLowerCase();
      const found = this.raw(section, key);
      if (found) {
        // As a whole argument, as in `args=(%(file)s,)`, a string needs its quotes.
        const isArgument = /(?:[(,[+]|['"]:)\s*$/.test(value.slice(Math.max(0, at - 20), at));
        const text = uncommented(found.value);
        return this.expand(
          section,
          { value: isArgument ? text : unquoted(text), place },
          depth + 1,
        );
      }
      if (this.#variables.has(key)) return this.#variables.get(key)!;
      throw new SourceError(`${given(name)} is in neither this section nor [DEFAULT]`, place);
    });
  }

  #addSection(name: string, line: number): Section {
    const first = this.#sections.get(name);
    if (first?.name === name) {
      if (name !== "DEFAULT") first.repeated ??= line;
      return first;
    }
    const section = { name, place: { line, key: `[${name.slice(0, 100)}]` }, entries: new Map() };
    const lower = name.toLowerCase();
    if (!this.#sections.has(lower)) this.#sections.set(lower, section);
    this.#sections.set(name, section);
    return section;
  }

  #spend(characters: number, place: Place): void {
    this.#expanded += characters;
    if (this.#expanded <= MAX_EXPANSION) return;
    throw new SourceError("with %(name)s and [DEFAULT] expanded, the file is over 4 MiB", place);
  }
}

function once<Item extends Entry | Section>(item: Item | undefined): Item | undefined {
  if (item?.repeated === undefined) return item;
  const { line, key } = item.place;
  throw new SourceError(`it is already on line ${line}`, { line: item.repeated, key });
}
