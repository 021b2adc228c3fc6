/** Turns a file for Python's `fileConfig` into the shape that `dictConfig` takes. */
import { SETTINGS } from "../core/settings.ts";
import { ConfigError, Field, misspelling } from "../loggers/dict_config/field.ts";
import { type HandlerClass, handlerClass } from "../loggers/dict_config/handler_classes.ts";
import { given } from "../records/options.ts";
import { parentOf } from "../runtime/paths.ts";
import { type Entry, IniFile, type Section, uncommented, unquoted } from "./ini_file.ts";
import { parseLiteral } from "./python_literal.ts";
import { newMapping, type ParsedConfig, type Place, SourceError } from "./source.ts";

const KEYS = new Map<string, readonly string[]>([
  ["loggers", ["keys", "disable_existing_loggers"]],
  ["handlers", ["keys"]],
  ["formatters", ["keys"]],
  ["logger_", ["level", "handlers", "propagate", "qualname"]],
  ["handler_", ["class", "level", "formatter", "args", "kwargs", "target"]],
  ["formatter_", ["format", "datefmt", "style", "class", "validate", "defaults"]],
  ["debug", Object.keys(SETTINGS).map((key) => key.toLowerCase())],
]);

function knownKeys(section: string): readonly string[] | undefined {
  return KEYS.get(section.slice(0, 12).toLowerCase().replace(/_.*/, "_"));
}

class Translator {
  readonly config: Record<string, unknown> = newMapping();
  readonly #places = new Map<string, Place>();
  readonly #file: IniFile;

  constructor(file: IniFile) {
    this.#file = file;
    const [debug, loggers] = [file.section("debug"), file.section("loggers")];
    if (debug) {
      this.#set(["debug"], newMapping(), debug.place);
      this.#copy(debug, ["debug"], [...debug.entries.keys()]);
    }
    if (!loggers && debug && !file.section("handlers")) return;
    if (!loggers) throw new SourceError("it has no [loggers] section");
    this.config.version = 1;
    this.#copy(loggers, [], ["disable_existing_loggers"]);
    for (const [name, section] of this.#listed("formatter")) this.#formatter(name, section);
    for (const [name, section] of this.#listed("handler")) this.#handler(name, section);
    for (const [name, section] of this.#listed("logger")) this.#logger(name, section);
  }

  locate(path: readonly string[]): Place {
    return this.#places.get(JSON.stringify(path)) ??
      (path.length > 0 ? this.locate(path.slice(0, -1)) : {});
  }

  /** The sections that `[<kind>s] keys` names. */
  #listed(kind: string): [string, Section][] {
    const list = this.#file.section(`${kind}s`);
    if (!list) return [];
    this.#checkSpelling(list);
    const keys = this.#plain(list, "keys");
    if (!keys) throw new SourceError("it has no keys =", list.place);
    const names = new Set(keys.value.split(",").map((name) => name.trim()).filter(Boolean));
    return [...names].map((name) => {
      const section = this.#file.section(`${kind}_${name}`);
      if (!section) {
        throw new SourceError(`there is no section ${given(`[${kind}_${name}]`)}`, keys.place);
      }
      this.#checkSpelling(section);
      return [name, section];
    });
  }

  /** Python ignores other keys, and `%(name)s` may use them, so only a likely slip is refused. */
  #checkSpelling(section: Section): void {
    const known = [...knownKeys(section.name) ?? [], "format"];
    for (const [key, { place }] of section.entries) {
      const meant = misspelling(key, known);
      if (meant && !section.entries.has(meant)) {
        throw new SourceError(`no such key. Did you mean ${meant}?`, place);
      }
    }
  }

  #formatter(name: string, section: Section): void {
    const path = ["formatters", name];
    this.#set(path, newMapping(), section.place);
    this.#copy(section, path, ["style", "class", "validate"]);
    this.#copyPatterns(section, path);
  }

  #handler(name: string, section: Section): void {
    const path = ["handlers", name];
    this.#set(path, newMapping(), section.place);
    this.#copy(section, path, ["class", "level", "formatter"]);
    const kind = this.#classOf(section);
    if (!kind.python) {
      this.#copy(section, path, [...kind.parameters, "style"]);
      if (section.entries.has("format")) this.#copyPatterns(section, path);
    }
    const [args, argsPlace] = this.#literal(section, "args") ?? [[], {}];
    // `args=('app.log')` lacks its comma, but can mean only one thing.
    const values = Array.isArray(args) ? args : [args];
    if (values.length > kind.parameters.length) {
      throw new SourceError(`too many arguments for (${kind.parameters.join(", ")})`, argsPlace);
    }
    values.forEach((value, at) => this.#set([...path, kind.parameters[at]], value, argsPlace));

    const [kwargs, place] = this.#literal(section, "kwargs") ?? [{}, {}];
    if (typeof kwargs !== "object" || kwargs === null || Array.isArray(kwargs)) {
      throw new SourceError("expected a dictionary, such as {'mode': 'w'}", place);
    }
    for (const [key, value] of Object.entries(kwargs)) {
      if (kind.parameters.slice(0, values.length).includes(key)) {
        throw new SourceError(`${key} is in args too`, place);
      }
      this.#set([...path, key], value, place);
    }
    if (kind.parameters.includes("target")) this.#copy(section, path, ["target"]);
  }

  #classOf(section: Section): HandlerClass {
    const entry = this.#plain(section, "class");
    try {
      return handlerClass(new Field(entry?.value));
    } catch (error) {
      const place = entry?.place ?? { ...section.place, key: `${section.place.key} class` };
      throw error instanceof ConfigError ? new SourceError(error.reason, place) : error;
    }
  }

  #logger(name: string, section: Section): void {
    const qualname = name === "root" ? "" : this.#plain(section, "qualname")?.value;
    if (qualname === undefined) throw new SourceError("it has no qualname =", section.place);
    const path = ["loggers", qualname];
    this.#set(path, Object.assign(newMapping(), { propagate: true }), section.place);
    this.#copy(section, path, ["level", "handlers", "propagate"]);
  }

  /** Patterns are taken whole, as in Python: `%`, `#` and `;` all mean something else there. */
  #copyPatterns(section: Section, path: string[]): void {
    for (const key of ["format", "datefmt"]) {
      const entry = this.#file.raw(section, key);
      if (entry) this.#set([...path, key], entry.value, entry.place);
    }
    const defaults = this.#file.raw(section, "defaults");
    if (!defaults?.value) return;
    this.#set([...path, "defaults"], parseLiteral(defaults.value, defaults.place), defaults.place);
  }

  #copy(section: Section, path: string[], keys: readonly string[]): void {
    for (const key of keys) {
      const entry = this.#plain(section, key.toLowerCase());
      if (entry?.value) this.#set([...path, key], entry.value, entry.place);
    }
  }

  /** A simple value, without its comments and quotes. */
  #plain(section: Section, key: string): Entry | undefined {
    const entry = this.#file.raw(section, key);
    if (!entry) return undefined;
    const bare = uncommented(entry.value);
    return { ...entry, value: this.#file.expand(section, { ...entry, value: unquoted(bare) }) };
  }

  #literal(section: Section, key: string): [unknown, Place] | undefined {
    const entry = this.#file.raw(section, key);
    if (!entry?.value) return undefined;
    const value = parseLiteral(this.#file.expand(section, entry), entry.place);
    const quotedWhole = typeof value === "string" && /^\(.*\)$|^\{.*\}$/s.test(value);
    return [quotedWhole ? parseLiteral(value, entry.place) : value, entry.place];
  }

  #set(path: string[], value: unknown, place: Place): void {
    let owner = this.config;
    for (const key of path.slice(0, -1)) owner = (owner[key] ??= newMapping()) as typeof owner;
    owner[path.at(-1)!] = value;
    this.#places.set(JSON.stringify(path), place);
  }
}

/** Reads INI. `%(here)s` is the folder of `path`, as Alembic and Pyramid have it. */
export function parseIni(text: string, path: string): ParsedConfig {
  const variables = new Map([["here", parentOf(path)], ["__file__", path]]);
  const translator = new Translator(new IniFile(text, knownKeys, variables));
  return { config: translator.config, locate: (keys) => translator.locate(keys) };
}
