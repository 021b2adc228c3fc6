/**
 * A regular expression that is made on first use. V8 builds the set of each Unicode property in a
 * literal as it loads the module, which takes up to half a millisecond for one literal.
 */
export function lazyPattern(source: string, flags: string): () => RegExp {
  let pattern: RegExp | undefined;
  return (): RegExp => pattern ??= new RegExp(source, flags);
}
