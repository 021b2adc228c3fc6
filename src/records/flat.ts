/** The same text in one piece. An engine keeps a joined text as a tree, and walks it at each use. */
export function flat(text: string): string {
  return text.split("").join("");
}
