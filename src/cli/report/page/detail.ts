/** The page's script: the rows of both lists, and the pane that shows one record. */
export const DETAIL: string = String.raw`
let records, groups, groupsByKey, idCount, withinOneDay, allBars;
const groupOf = (record) => record.class && groupsByKey.get(record.id + record.bug);
const sharesId = (group) => groups.some((other) => other !== group && other.id === group.id);
const toSecond = (time) => time.slice(0, 19);
const titleOf = (record) => record.error ?? { type: record.name, message: record.message };

function indexData() {
  ({ records, groups } = data);
  groupsByKey = new Map(groups.map((group) => [group.id + group.bug, group]));
  idCount = new Set(groups.map(({ id }) => id)).size;
  withinOneDay = data.start.slice(0, 10) === data.end.slice(0, 10);
  allBars = groups[0]?.bars.map((_, at) => groups.reduce((sum, { bars }) => sum + bars[at], 0));
  for (const group of groups) group.indexes = [];
  records.forEach((record, index) => groupOf(record)?.indexes.push(index));
}
indexData();

function levelView({ level }) {
  const tone = level >= 40 ? ".error" : level >= 30 ? ".warning" : ".dim";
  return el("span.level" + tone, data.levels[level]);
}

function recordLine(record) {
  const { message, error, value, context, repeats } = record;
  const text = [
    repeats && "repeated " + counted(repeats, "time") + ":",
    message.split("\n", 1)[0],
    error && (record.name === error.type ? error.message : error.type + ": " + error.message),
    !message && value && "(" + value.type + ") " + (value.text ?? ""),
  ].filter(Boolean).join(" ");
  return [
    el("span.dim", record.time.slice(withinOneDay ? 11 : 5)),
    levelView(record),
    el("span.text", el("span.name", marked(record.name.slice(0, 100))), " ",
      marked(text.slice(0, 300)),
      context && el("span.dim", " ", marked(JSON.stringify(context).slice(0, 200)))),
  ];
}

function groupRow(group) {
  const record = records[group.latest];
  const { type, message } = titleOf(record);
  return el("div.group",
    el("span.text", errorTitle({ type: type.slice(0, 100), message: message.slice(0, 300) })),
    el("b.count", number(group.count)),
    el("span.text.place", record.class === "C" && el("span.error", "CRITICAL "),
      marked(group.id), "  ",
      !group.via && sharesId(group) && ["bug ", marked(group.bug), "  "],
      group.via ? ["via ", marked(group.via)] : marked(group.place)),
    chart([group.bars], Math.max(...group.bars)));
}

function neighboursView(index) {
  const first = Math.max(0, index - data.neighbours.before);
  const line = (record, offset) => [
    record.gap && el("div.line.dim", "\u2026 " + counted(record.gap, "record") + " left out"),
    button(first + offset === index ? ".line.current" : ".line",
      () => reveal("records", first + offset), recordLine(record)),
  ];
  return el("div.neighbours", records.slice(first, index + data.neighbours.after + 1).map(line));
}

/** Steps through the records of one error. */
function occurrencesView({ indexes }, index) {
  const at = indexes.indexOf(index);
  const step = (label, by) => {
    const element = button(".step", () => {
      showDetail(indexes[at + by]);
      const steps = [...byId("detail").querySelectorAll(".step:enabled")];
      (steps.find((other) => other.textContent === label) ?? steps[0]).focus();
    }, label);
    element.disabled = indexes[at + by] === undefined;
    return element;
  };
  return indexes.length > 1 && [step("Older", -1), step("Newer", 1),
    el("span.dim", "record " + number(at + 1) + " of " + number(indexes.length))];
}

/** Leads to the groups that have the same ID, or the same bug. */
function kinView(title, group, same, label) {
  const kin = groups.filter((other) => other !== group && other[same] === group[same]);
  const link = (other) => button(".kin", () => reveal("errors", other), other[label]);
  return kin.length > 0 && el("div.actions", el("span.dim", title), paged(kin, link));
}

/** Opens the next level of all that is closed or, if nothing is, closes it all. */
function expandDetail() {
  const folds = [...byId("detail").querySelectorAll("details")];
  const open = folds.some((element) => !element.open);
  for (const element of folds) {
    element.open = open;
    element.fill();
  }
}

function recordView(index) {
  const record = records[index];
  const { message, error, value, context, repeats } = record;
  const group = groupOf(record);
  const fact = (name, text) => text && el("div", el("dt", name), el("dd", text));
  const fields = Object.entries(context ?? {}).map(([name, field]) => {
    const type = field === null ? "null" : typeof field;
    return { name, type, text: type === "string" ? field : JSON.stringify(field) };
  });
  return [
    el("h2", record.class ? errorTitle(titleOf(record)) : marked(record.name || "Record")),
    el("dl", fact("ID", marked(record.id)), fact("Bug", marked(record.bug)),
      fact("Level", levelView(record)),
      fact("Time", record.time), fact("Process", record.pid),
      fact("Logger", error && record.name !== error.type && marked(record.name))),
    group && el("p.dim", el("b", counted(group.count, "occurrence")),
      group.count > 1 && [", first ", toSecond(group.first), ", last ", toSecond(group.last)]),
    group && kinView("Other bugs with this ID", group, "id", "bug"),
    group && kinView("The same bug under other IDs", group, "bug", "id"),
    el("div.actions", group && occurrencesView(group, index),
      (error || value) && button(".expand", expandDetail, "Expand / collapse")),
    record.cut && el("p.warning", "This record was too large: only its heading is here."),
    repeats && el("p.dim", "Stands for " + counted(repeats, "repeat") + " with no block."),
    section("Message", message && !repeats && message !== error?.message &&
      el("pre.message", marked(message))),
    section("Context", valuesView(fields)),
    section("Value", value && valuesView([value], true)),
    error && blockView(error),
    section("Surrounding records", neighboursView(index)),
  ];
}

function showTimeline(group) {
  const most = Math.max(...allBars);
  const legend = group ? [el("span.error", "\u25a0 "), sharesId(group) ? "bug " + group.bug : group.id,
    " among all errors"] : "All errors";
  byId("timeline").hidden = false;
  byId("timeline").replaceChildren(chart([allBars, group?.bars ?? []], most),
    el("div.axis", el("span", toSecond(data.start)),
      el("span.legend", legend, ", at most " + number(most) + " in a bar"),
      el("span", toSecond(data.end))));
}

/** Set while the live page takes in new data under a user who is reading or typing. */
let keepsDetail = false;

function showDetail(index) {
  if (!keepsDetail) {
    byId("detail").replaceChildren(el("div", index !== undefined && recordView(index)));
    byId("detail").scrollTop = 0;
  }
  if (allBars) showTimeline(index !== undefined && groupOf(records[index]));
}
`;
