/** The three styles of pattern, read into text and placeholders. */
import { lazyPattern } from "../../runtime/lazy_pattern.ts";
import { given } from "../options.ts";
import { MAX_WIDTH, type Spec } from "./spec.ts";

/** `%(name)s`, `{name}` or `${name}`. */
export type PatternStyle = "%" | "{" | "$";

/** A name, and how its value is written. */
export interface Placeholder {
  name: string;
  spec: Spec;
}

type Groups = Record<string, string | undefined>;

interface Syntax {
  /** A character that starts a placeholder, or stands for itself when doubled. */
  special: RegExp;
  placeholder(): RegExp;
  spec(groups: Groups): Spec;
  example: string;
  literal: string;
}

function optionalNumber(digits: string | undefined): number | undefined {
  return digits === undefined ? undefined : Number(digits);
}

function percentSpec({ flags = "", width, precision, type = "s" }: Groups): Spec {
  const textual = "sra".includes(type);
  return {
    conversion: textual ? type as Spec["conversion"] : undefined,
    type: textual ? "" : type.replace(/[iu]/, "d"),
    fill: " ",
    align: flags.includes("-") ? "<" : ">",
    zero: flags.includes("0") && !flags.includes("-"),
    sign: ["+", " "].find((sign) => flags.includes(sign)),
    alternate: flags.includes("#"),
    width: Number(width),
    precision: optionalNumber(precision),
  };
}

function braceSpec(groups: Groups): Spec {
  const { conversion, fill, align, zero, sign, type = "" } = groups;
  return {
    conversion: (conversion ?? (type === "s" ? type : undefined)) as Spec["conversion"],
    type: type === "s" || type === "n" ? "" : type,
    fill: fill ?? (zero && align ? "0" : " "),
    align: align as Spec["align"],
    zero: zero !== undefined && align === undefined,
    sign: sign === "-" ? undefined : sign,
    noNegativeZero: groups.z !== undefined,
    alternate: groups.alternate !== undefined,
    grouping: groups.grouping,
    width: Number(groups.width ?? 0),
    precision: optionalNumber(groups.precision),
  };
}

const SYNTAXES: Record<PatternStyle, Syntax> = {
  "%": {
    special: /%/,
    placeholder: lazyPattern(
      String
        .raw`^%\((?<name>[^()]+)\)(?<flags>[-+ #0]*)(?<width>[1-9]\d*|)(?:\.(?<precision>\d*))?[hlL]?(?<type>[sradiuoxXeEfFgGc])`,
      "",
    ),
    spec: percentSpec,
    example: "%(message)s",
    literal: "%% for a percent sign",
  },
  "{": {
    special: /[{}]/,
    placeholder: lazyPattern(
      String
        .raw`^\{(?<name>[\p{L}_$][^{}!:\s]*)(?:!(?<conversion>[sra]))?(?::(?:(?<fill>[^{}])?(?<align>[<>^=]))?(?<sign>[-+ ])?(?<z>z)?(?<alternate>#)?(?<zero>0)?(?<width>\d+)?(?<grouping>[,_])?(?:\.(?<precision>\d+))?(?<type>[sbcdoxXneEfFgG%])?)?\}`,
      "u",
    ),
    spec: braceSpec,
    example: "{message}",
    literal: "{{ or }} for a brace",
  },
  "$": {
    special: /\$/,
    placeholder: lazyPattern(
      String.raw`^\$(?:(?<name>[A-Za-z_]\w*)|\{(?<braced>[A-Za-z_][\w.-]*)\})`,
      "",
    ),
    spec: () => ({ type: "", fill: " ", width: 0 }),
    example: "${message}",
    literal: "$$ for a dollar sign",
  },
};

/** A pattern's parts, in order. Throws for one that is malformed or has no placeholder. */
export function parsePattern(pattern: string, style: PatternStyle): (string | Placeholder)[] {
  const { special, placeholder, spec: specOf, example, literal } = SYNTAXES[style];
  const parts: (string | Placeholder)[] = [];
  let rest = pattern;
  const refuse = (expected: string, got: string): SyntaxError =>
    new SyntaxError(
      `Cannot use the format ${given(pattern)}: at position ${pattern.length - rest.length + 1}, ` +
        `expected ${expected}, got ${got}`,
    );

  for (let at = rest.search(special); at >= 0; at = rest.search(special)) {
    const doubled = rest[at] === rest[at + 1];
    if (at > 0 || doubled) parts.push(rest.slice(0, doubled ? at + 1 : at));
    rest = rest.slice(doubled ? at + 2 : at);
    if (doubled) continue;
    const match = placeholder().exec(rest);
    if (!match) {
      throw refuse(`a placeholder such as ${example}, or ${literal}`, given(rest.slice(0, 24)));
    }
    const groups: Groups = match.groups!;
    const spec = specOf(groups);
    if (Math.max(spec.width, spec.precision ?? 0) > MAX_WIDTH) {
      throw refuse(`a width and a precision of at most ${MAX_WIDTH}`, given(match[0]));
    }
    parts.push({ name: groups.name ?? groups.braced!, spec });
    rest = rest.slice(match[0].length);
  }

  if (parts.every((part) => typeof part === "string")) {
    const meant = Object.entries(SYNTAXES).find(([other, syntax]) =>
      other !== style && syntax.placeholder().test(pattern.slice(pattern.search(/[%{$]/)))
    );
    rest = pattern;
    throw refuse(
      `"text", "json" or a pattern with a placeholder such as ${example}`,
      meant ? `no placeholder. Did you mean style "${meant[0]}"?` : "no placeholder",
    );
  }
  return rest === "" ? parts : [...parts, rest];
}
