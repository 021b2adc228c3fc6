/**
 * What a rewritten module says about itself. It travels as JSON inside the module, because on Node
 * 20 the rewrite runs in another thread. Entries refer to each other by index.
 */

/** The global key of the store. Two copies of this library in one process share it. */
export const STORE_KEY = "@x/debug.locals";

/** Every name that the rewrite adds to a module starts with this. */
export const GENERATED_PREFIX = "$xd_";

/** A function, or at index 0 the module's top level. */
export interface MappedFunction {
  /** Empty for an anonymous one. */
  name: string;
  /** In a built module, what a stack would put before the name: `Cart.` or `new `. */
  prefix?: string;
  file: number;
  line: number;
  lastLine: number;
  /** What it throws rejects a promise: it is async, or a callback of one. */
  async?: 1;
  /** The line and column of its first parameter that is a pattern, if its body is wrapped. */
  pattern?: [line: number, column: number];
  /** It is given to `catch` or `then`, of a call's result or of a promise that was stored. */
  handles?: "call" | "stored";
}

/** A place where a function can fail: a statement, or the head of one that holds others. */
export interface Point {
  fn: number;
  /** Where it is not its function's: a bundle's top level runs through many files. */
  file?: number;
  line: number;
  /** From 1; 0 where unknown. */
  column: number;
  lastLine: number;
  /** The newest link of the variables in scope; -1 for none. */
  link: number;
  /** The variables of other scopes that it names. */
  outers?: number[];
  /** What a `throw` throws: the first parameter, another local, a call's result, or anything else. */
  throws?: "parameter" | "local" | "value" | "result";
  /** A rejection can arrive here. */
  awaits?: 1;
  /** In a built module, where its `new`s are; over several lines, its properties and `callee(`s too. */
  spots?: [word: string, line: number, column: number][];
}

/** A place where the module hands variables over. */
export interface Site {
  /** The variable of each value handed over; -1 for `this`. */
  slots: number[];
  /** The positions in `slots` whose value is a function that reads the variable. */
  lazy?: number[];
  /** For the program's own `catch`: the first point in it, and the first after it. */
  handler?: [number, number];
  /** That `catch` hands its error to a `reject` or a callback. */
  forwards?: 1;
  /** The error leaves the function from here. */
  exit?: 1;
}

/** How a variable comes into scope, or with `hide` how a later declaration shadows its name. */
export type Link = [variable: number, previous: number, kind?: "hide" | "hoisted"];

/** What one top-level statement of a built module adds to the map: each list from an index on. */
export interface MapPart {
  functions: [number, MappedFunction[]];
  points: [number, Point[]];
  sites: [number, Site[]];
  names: Record<number, string>;
  text?: [line: number, column: number, text: string];
}

/** The map of one module. */
export interface CodeMap {
  /** It is in a bundle. Its lists have holes for the code that was shaken out. */
  built?: 1;
  files: string[];
  /** Each variable's name in the source. */
  names: string[];
  /** The variables of the top level. */
  topLevel: number[];
  /** Its functions, classes and used imports, which only a prompt can name. */
  definitions?: number[];
  links: Link[];
  functions: MappedFunction[];
  points: Point[];
  sites: Site[];
  /** By line, pairs of a column from 0 and the length added there; only where no map tells that. */
  shifts?: Record<number, number[]>;
}
