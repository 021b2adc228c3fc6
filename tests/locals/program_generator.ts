// Builds a terminating program from a list of choices. The program calls two functions of its host:
// `note(value)` records an effect, and `risk({ …variables })` sometimes throws. Its argument is the
// oracle: every variable that is in scope and initialised, with its true value.

const NAMES = ["a", "b", "c", "d", "e"];

interface Place {
  /** Each usable variable, and whether it may be assigned. */
  variables: Map<string, boolean>;
  /** The names that this block will still declare. */
  undeclared: string[];
  loops: string[];
  /** Empty at a module's top level. */
  kind: "" | "function" | "async function" | "function*";
  depth: number;
}

class Builder {
  readonly #choices: readonly number[];
  #used = 0;

  constructor(choices: readonly number[]) {
    this.#choices = choices;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[(this.#choices[this.#used++] ?? 0) % items.length];
  }

  unique(prefix: string) {
    return prefix + this.#used++;
  }

  risk(place: Place) {
    return `risk({ ${[...place.variables.keys()].join(", ")} })`;
  }

  assignment(place: Place, depth: number): string {
    const writable = [...place.variables].filter(([, may]) => may).map(([name]) => name);
    if (writable.length === 0) return this.risk(place);
    const [x, y] = [this.pick(writable), this.pick(writable)];
    const value = () => this.expression(place, depth - 1);
    return this.pick([
      () => `${x}++`,
      () => `--${x}`,
      () => `${x} ${this.pick(["=", "+=", "^=", "||=", "&&="])} ${value()}`,
      () => `void ([${x}, ${y}] = [${y}, ${value()}]), 1`,
      () => `void ({ k: ${x} } = { k: ${value()} }), 2`,
    ])();
  }

  expression(place: Place, depth = 2): string {
    const leaf = () => this.pick([...place.variables.keys(), "0", "1", "7"]);
    if (depth <= 0) return leaf();
    const part = () => this.expression(place, depth - 1);
    const callback = { ...place, kind: "function" as const };
    const pause = { "async function": "await", "function*": "yield" }[place.kind as string] ?? "+";
    return this.pick([
      leaf,
      () => this.risk(place),
      () => `note(${part()})`,
      () => `(${part()} ${this.pick(["+", "-", "&&", "||", ","])} ${part()})`,
      () => `(${part()} ? ${part()} : ${part()})`,
      () => `(${this.assignment(place, depth)})`,
      () => `(() => ${this.expression(callback, depth - 1)})()`,
      () => `(${pause} ${part()})`,
    ])();
  }

  block(outer: Place, bound: Record<string, boolean> = {}, first = ""): string {
    const undeclared = NAMES.filter((name) => !(name in bound) && this.pick([false, false, true]));
    const variables = new Map([...outer.variables, ...Object.entries(bound)]);
    for (const name of undeclared) variables.delete(name);
    const place = { ...outer, variables, undeclared, depth: outer.depth - 1 };
    let text = first;
    for (let left = this.pick([1, 2, 3, 4]); left > 0 || undeclared.length > 0; left--) {
      const declares = undeclared.length > 0 && (left <= 0 || this.pick([true, false]));
      const next = declares ? this.declaration(place) : this.statement(place);
      text += (next.startsWith("(") ? ";" : "") + next + this.pick([";", "\n", ";\n"]);
    }
    return `{${text}}`;
  }

  declaration(place: Place): string {
    const keyword = this.pick(["let", "let", "const"]);
    const declarators = place.undeclared.splice(0, this.pick([1, 2])).map((name) => {
      const value = this.expression(place);
      place.variables.set(name, keyword === "let");
      return this.pick([`${name} = ${value}`, `[${name} = ${value}] = []`]);
    });
    return `${keyword} ${declarators.join(", ")}`;
  }

  /** A statement that is complete without a semicolon after it. */
  body(place: Place): string {
    return this.pick([true, false]) ? this.block(place) : `${this.simple(place)}\n`;
  }

  simple(place: Place): string {
    const jumps = place.loops.flatMap((label) => [`break ${label}`, `continue ${label}`]);
    if (place.kind) jumps.push(`return ${this.expression(place)}`);
    return this.pick([
      () => this.risk(place),
      () => this.assignment(place, 2),
      () => `note(${this.expression(place)})`,
      () => this.pick(jumps) ?? this.risk(place),
    ])();
  }

  loop(place: Place): string {
    const [label, name] = [this.unique("loop"), this.pick(NAMES)];
    const inner = { ...place, loops: [...place.loops, label] };
    const own = { ...inner, variables: new Map([...place.variables, [name, true]]) };
    const test = (at: Place) => `fuel() && ${this.expression(at)} !== 7`;
    return `${label}: ` + this.pick([
      () =>
        `for (let ${name} = 0; ${test(own)}; ${name}++, ${this.expression(own)}) ${this.body(own)}`,
      () => `for (let ${name} of [3, 4]) ${this.body(own)}`,
      () => `while (${test(place)}) ${this.body(inner)}`,
      () => `do ${this.body(inner)} while (${test(place)})`,
    ])();
  }

  function(place: Place, kind: Place["kind"], name: string): string {
    const [parameter, hoisted] = [this.pick(NAMES), this.unique("v")];
    const bound = { [parameter]: true, [hoisted]: true };
    const body = this.block({ ...place, kind, loops: [] }, bound, `var ${hoisted} = 5;`);
    return `${kind} ${name}(${parameter}) ${body}`;
  }

  statement(place: Place): string {
    if (place.depth <= 0) return this.simple(place);
    const value = () => this.expression(place);
    const block = () => this.block(place);
    const handler = () => `catch (error) ${this.block(place, {}, "note(error.message);")}`;
    const name = this.unique("f");
    return this.pick([
      () => this.simple(place),
      block,
      () => `if (${value()}) ${this.body(place)}`,
      () => `if (${value()}) ${this.body(place)} else if (${value()}) ${block()} else ${block()}`,
      () => this.loop(place),
      () => this.loop(place),
      () => `try ${block()} ${handler()}`,
      () => `try ${block()} finally ${block()}`,
      () => `try ${block()} ${handler()} finally ${block()}`,
      () =>
        `switch (${value()}) { case ${value()}: ${block()} default: ${block()} break; case 1: }`,
      () => `note(${name}(${value()})); ${this.function(place, "function", name)}`,
    ])();
  }
}

/** A statement for a module's top level: it runs some code, or passes a function to `later`. */
export function generateProgram(choices: readonly number[]): string {
  const builder = new Builder(choices);
  const place: Place = { variables: new Map(), undeclared: [], loops: [], kind: "", depth: 4 };
  const kind = builder.pick(["", "function", "async function", "function*"] as const);
  return kind
    ? `later(${builder.function(place, kind, "")});`
    : `for (const _ of runs()) try ${builder.block(place)} catch (error) { note(error.message); }`;
}
