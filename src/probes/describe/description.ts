/** A member of a described value. */
export interface DescribedMember {
  /** The key. A symbol reads as `[Symbol(name)]`. */
  name: string;
  /** An `accessor` has both a getter and a setter. */
  kind: "property" | "method" | "getter" | "setter" | "accessor";
  /** For an own member: its value on one line, bounded and redacted. No getter is run for it. */
  value?: string;
  /** For an inherited member: the prototype that has it. */
  from?: string;
}

/** What `describe` tells about a value: plain data, bounded and redacted. */
export interface Description {
  /** `typeof` for a primitive or function, `"null"`, or an object's class name. */
  type: string;
  /** The names of its prototypes, the nearest first. The list ends at a foreign proxy. */
  prototypes: string[];
  /** Its own members, enumerable or not. */
  own: DescribedMember[];
  /** The members of its prototypes that nothing nearer hides, the nearest first. */
  inherited: DescribedMember[];
  /** How many members `MAX_ITEMS` left out of each list, if it left out any. */
  omitted?: { own: number; inherited: number };
  /** For a function or class, such as `async function load(id, retries = 3)`. */
  signature?: string;
  /** For a function or class that is not native: its code as the runtime holds it, without types. */
  source?: string;
}

function memberName({ name, kind }: DescribedMember): string {
  return kind === "method" ? `${name}()` : kind === "property" ? name : `${name} (${kind})`;
}

function more(count: number = 0): string[] {
  return count > 0 ? [`  ... ${count} more members (raise MAX_ITEMS)`] : [];
}

/** A description as the log shows it. */
export function descriptionText(description: Description): string {
  const { type, prototypes, own, inherited, omitted, signature, source } = description;
  const lines = [signature ?? type, `prototypes: ${prototypes.join(" -> ") || "none"}`];
  if (own.length > 0) lines.push("own:");
  for (const { name, kind, value } of own) lines.push(`  ${name} (${kind}) -> ${value}`);
  lines.push(...more(omitted?.own));
  if (inherited.length > 0) lines.push("inherited:");
  for (const holder of new Set(inherited.map(({ from }) => from))) {
    const names = inherited.filter(({ from }) => from === holder).map(memberName);
    lines.push(`  from ${holder}: ${names.join(", ")}`);
  }
  lines.push(...more(omitted?.inherited));
  if (source !== undefined) lines.push("source:", source.replace(/^/gm, "  "));
  return lines.join("\n");
}
