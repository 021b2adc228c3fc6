/** Finds the code around a line by its indentation, as there is no time to parse a file. */

const MOST_LINES = 300;
/** With this indent, a line still belongs to the statement before it. */
const CONTINUES = /^\s*(?:[)\]}>{.?:|&*`]|\/[/*]|$)/;

type Range = [first: number, last: number];

function indentOf(line: string): number {
  return line.search(/\S|$/);
}

/** The lines that start inside a template, whose indentation means nothing. */
function templateLines(lines: readonly string[]): Set<number> {
  const inside = new Set<number>();
  let opened = -1;
  lines.forEach((line, at) => {
    if (!line.includes("`") || (opened < 0 && /^\s*(?:\/[/*]|\*)/.test(line))) return;
    if (line.replace(/\\.|"`"|'`'/g, "").split("`").length % 2 === 1) return;
    if (opened < 0 || at - opened > MOST_LINES) return void (opened = at);
    while (opened < at) inside.add(++opened);
    opened = -1;
  });
  return inside;
}

/**
 * The indexes of the lines to keep for each of `wanted`: its top-level statement, or of a long one
 * the part that holds it, with the lines that open and close it so that the whole still parses.
 */
export function functionLines(lines: readonly string[], wanted: Iterable<number>): number[] {
  const inTemplate = templateLines(lines);
  const starts = (at: number, indent: number): boolean =>
    indentOf(lines[at]) <= indent && !CONTINUES.test(lines[at]) && !inTemplate.has(at);
  const kept = new Set<number>();

  function statementAt(at: number, indent: number, [from, to]: Range): Range {
    let [first, last] = [at, at];
    while (first > from && !starts(first, indent)) first--;
    while (last < to && !starts(last + 1, indent)) last++;
    while (last > at && /^\s*(?:\/[/*]|\*|$)/.test(lines[last])) last--;
    return [first, last];
  }

  for (const at of wanted) {
    if (!(at >= 0 && at < lines.length)) continue;
    let [first, last] = statementAt(at, 0, [0, lines.length - 1]);
    for (
      let level = 0;
      last - first >= MOST_LINES && level < 2 && first < at && at < last;
      level++
    ) {
      kept.add(first).add(last);
      let inner = first + 1;
      while (inner < at && !starts(inner, Infinity)) inner++;
      const part = statementAt(at, indentOf(lines[inner]), [first + 1, last - 1]);
      // A plain statement: what is too long is the function itself.
      if (part[1] - part[0] < 2) break;
      [first, last] = part;
    }
    kept.add(first).add(last);
    const from = Math.max(first, Math.min(at - MOST_LINES / 2, last - MOST_LINES));
    for (let index = from; index <= Math.min(last, from + MOST_LINES); index++) kept.add(index);
  }
  return [...kept].sort((a, b) => a - b);
}
