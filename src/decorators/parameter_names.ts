const TOKEN =
  /\/\/.*|\/\*[^]*?\*\/|"(?:\\[^]|[^"\\])*"|'(?:\\[^]|[^'\\])*'|`(?:\\[^]|[^`\\])*`|(?<=[=(,:[]\s*)\/(?:\\.|\[(?:\\.|[^\]\\])*\]|[^/\\\n])+\/|[\p{ID_Continue}$]+|=>|\.\.\.|\S/gu;
const NAME = /^[\p{ID_Start}$_]/u;

/** A function's parameter names, from its source: `""` for a pattern, `"...rest"` for the rest. */
export function parameterNames(fn: object): string[] {
  const names: string[] = [];
  let [depth, inList, atStart, previous] = [0, false, false, ""];
  for (const [token] of Function.prototype.toString.call(fn).matchAll(TOKEN)) {
    if (/^\/[/*]/.test(token)) continue;
    if (token === "=>" && depth === 0) return [previous];
    if (atStart && token !== ")" && token !== "...") {
      names.push(NAME.test(token) ? (previous === "..." ? previous : "") + token : "");
    }
    atStart &&= token === "...";
    if (token === "(" && depth === 0) inList = atStart = true;
    if (token === "," && depth === 1 && inList) atStart = true;
    if (/^[([{]$/.test(token)) depth++;
    if (/^[)\]}]$/.test(token) && --depth === 0 && inList) break;
    previous = token;
  }
  return names;
}
