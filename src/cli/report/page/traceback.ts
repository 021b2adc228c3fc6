/** The page's script: values, frames and exception blocks. */
export const TRACEBACK: string = String.raw`
function valueView(node, open) {
  const { name, type, text, children, hexdump, warning, omitted, redacted } = node;
  const isString = type === "string" && !redacted && text !== undefined;
  const tone = redacted ? ".dim" : isString ? ".string" : ".literal";
  const preview = !text && children?.length > 0 && children.slice(0, 4)
    .map((child) => (node.list ? "" : child.name + ": ") + (child.text ?? child.type).slice(0, 24))
    .join(", ") + (children.length > 4 ? ", \u2026" : "");
  const line = [
    el("span.name", marked(name)), " ", el("span.dim", marked(type)), " ",
    el("span" + tone, marked(isString ? '"' + text + '"' : text)),
    preview && el("span.preview", node.list ? "[" + preview + "]" : "{" + preview + "}"),
    warning && el("span.warning", " ", marked(warning)),
    omitted && el("span.dim", " \u2026 " + number(omitted.count) + " more " + omitted.unit +
      (omitted.limit === "DETAIL" ? " (set DETAIL to full)" : " (raise " + omitted.limit + ")")),
  ];
  if (!children?.length && !hexdump) return el("div.leaf", line);
  const content = () => [hexdump && el("pre.hexdump", marked(hexdump)), valuesView(children)];
  return fold(line, content, open || hexdump || holdsMatch(node));
}

function valuesView(nodes, open = false) {
  return nodes?.length > 0 && el("div.values", paged(nodes, (node) => valueView(node, open)));
}

const FOLDED = { library: "library frame", repeated: "repeated frame", limit: "more frame" };

/** A frame's statement or line, with the mark under the line that failed. */
function sourceView({ line, source, statement, mark }) {
  const { line: first, lines } = statement ?? { line, lines: source ? [source] : [] };
  const width = String(first + lines.length - 1).length;
  const row = (text, at) => {
    const isOwn = first + at === line;
    return [
      el(isOwn ? "div" : "div.dim", el("span.dim", String(first + at).padStart(width) + "  "),
        marked(text)),
      isOwn && mark && el("div.error.mark", " ".repeat(width + 2) + /^\s*/.exec(text)[0] + mark),
    ];
  };
  return lines.length > 0 && el(mark ? "pre.source.unwrapped" : "pre.source", lines.map(row));
}

function namedValueView({ expression, value }) {
  return el("div.leaf.named", el("span.name", marked(expression)), el("span.dim", " \u2192 "),
    el("span.literal", marked(value)));
}

/** The live page puts a console here. */
let frameFooter = () => null;

function frameView(frame, open) {
  if ("folded" in frame) {
    const packages = frame.packages?.length ? " (" + frame.packages.join(", ") + ")" : "";
    return el("div.frame.dim", counted(frame.folded, FOLDED[frame.reason] ?? "frame"), packages);
  }
  const { variables, values = [], moreVariables } = frame;
  return el(open ? "div.frame.origin" : "div.frame",
    el("div", el("b", marked(frame.function)), " ",
      el("span.dim", marked(frame.file + ":" + frame.line))),
    sourceView(frame),
    values.map(namedValueView),
    variables?.length > 0 && fold(el("span.dim", counted(variables.length, "variable")),
      () => valuesView(variables), open || holdsMatch(variables)),
    moreVariables && el("div.leaf.dim", counted(moreVariables, "more variable") + " left out"),
    frameFooter(frame));
}

function section(title, content) {
  return content && el("section", el("h3", title), content);
}

function errorTitle({ type, message }) {
  return [el("span.error", marked(type)), message && [": ", marked(message)]];
}

function relatedView({ relation, error, note }) {
  const content = error ? [el("h4", errorTitle(error)), errorView(error)] : el("p.dim", note);
  return section(relation, el("div.related", content));
}

function errorView({ frames, fields, related = [] }) {
  const origin = frames.findLast((frame) => !("folded" in frame));
  return [
    section("Traceback, most recent call last", frames.length > 0 &&
      el("div.frames", frames.map((frame) => frameView(frame, frame === origin)))),
    section("Fields", valuesView(fields)),
    paged(related, relatedView),
  ];
}

function eventView({ before, level, name, message, context }) {
  return el("div.leaf.event", el("span.dim", "-" + before.toFixed(2) + " ms " + level + " "),
    el("span.name", marked(name)), " ", marked(message),
    context && el("span.dim", " ", marked(JSON.stringify(context))));
}

function historyView({ history, earlierEvents }) {
  return history && el("div.values",
    earlierEvents && el("div.leaf.dim", counted(earlierEvents, "earlier event")),
    paged(history, eventView));
}

function blockView(error) {
  const { from, locals, globals, modules, system, hint, leftOut, warnings = [] } = error;
  const modulesView = () => paged(modules, (name) => el("div.leaf", marked(name)));
  return [
    errorView(error),
    from
      ? section("Reported from", el("div.frames", frameView({ ...from, variables: locals })))
      : section("Locals", valuesView(locals)),
    warnings.map((warning) => el("p.warning", marked(warning))),
    leftOut && el("p.dim.left-out", "Left out: ", marked(leftOut)),
    hint && el("p.dim", hint),
    section("What led up to it", historyView(error)),
    section("Globals", valuesView(globals)),
    section("Modules", modules?.length > 0 &&
      el("div.values", fold(counted(modules.length, "module"), modulesView, holdsMatch(modules)))),
    section("System", valuesView(system)),
  ];
}
`;
