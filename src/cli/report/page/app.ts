/** The page's script: its two views, the search, the keys and the start. */
export const APP: string = String.raw`
const [search, level, detail, theme] = ["search", "level", "detail", "theme"].map(byId);
const searchTexts = [];

function searchText(index) {
  const record = records[index];
  return searchTexts[index] ??=
    wordsIn([record, data.levels[record.level], groupOf(record)?.place ?? ""]);
}

/** Prepares the search in short steps, so that its first key press does not have to. */
function prepareSearch(from) {
  const to = Math.min(records.length, from + 1000);
  for (let index = from; index < to; index++) searchText(index);
  if (to < records.length) setTimeout(prepareSearch, 0, to);
}

function matches(index) {
  if (records[index].level < lowestLevel) return false;
  if (query.words.length === 0) return true;
  return query.words.every((word) => searchText(index).includes(word));
}

const VIEWS = {
  errors: {
    height: 54,
    none: "No errors in this log.",
    matches: (group) => group.indexes.some(matches),
    row: groupRow,
    record: (group) => matches(group.latest) ? group.latest : group.indexes.findLast(matches),
  },
  records: {
    height: 24,
    noun: "record",
    none: "No records in this log.",
    matches,
    row: (index) => el("div.line", recordLine(records[index])),
    record: (index) => index,
  },
};

let view;
let lowestLevel = 0;
const list = new WindowedList(byId("list"), (item) => {
  view.chosen = item;
  showDetail(item === undefined ? undefined : view.record(item));
});

function showView(name) {
  view = VIEWS[name];
  document.body.dataset.view = name;
  for (const other in VIEWS) byId(other).setAttribute("aria-pressed", other === name);
  list.element.setAttribute("aria-label", name);
  const { all, found, noun } = view;
  const part = found.length < all.length ? number(found.length) + " of " : "";
  byId("status").textContent = part + counted(all.length, noun);
  const elsewhere = name === "errors" && VIEWS.records.found.length > 0;
  const noMatch = elsewhere ? "No error matches, but some records do." : "Nothing matches.";
  list.show(view, found, found.indexOf(view.chosen), all.length > 0 ? noMatch : view.none);
}

function filter(name = document.body.dataset.view) {
  query.words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
  const literals = query.words.map((word) => word.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
  query.pattern = literals.length > 0 && new RegExp("(" + literals.join("|") + ")", "i");
  lowestLevel = Number(level.value);
  for (const [id, each] of Object.entries(VIEWS)) {
    each.found = each.all.filter(each.matches);
    byId(id).lastChild.textContent = number(each.found.length);
  }
  showView(name);
}

/** Goes to an item of a view, which no filter may then hide. */
function reveal(name, item) {
  search.value = "";
  level.value = "0";
  VIEWS[name].chosen = item;
  filter(name);
  list.element.focus();
}

/** An address that ends in #0x... opens at that error. */
function followAddress() {
  const wanted = location.hash.slice(1).toLowerCase();
  VIEWS.errors.chosen = groups.find(({ id }) => id.startsWith(wanted)) ??
    groups.find(({ bug }) => bug.startsWith(wanted));
  filter(groups.length > 0 ? "errors" : "records");
}

const inList = (action) => () => {
  action();
  list.element.focus();
};
const PAGE_KEYS = {
  "/": () => (search.focus(), search.select()),
  j: inList(() => list.move(1)),
  k: inList(() => list.move(-1)),
  e: inList(() => showView("errors")),
  r: inList(() => showView("records")),
  x: expandDetail,
  Escape: () => list.element.focus(),
};
const LIST_KEYS = {
  ...PAGE_KEYS,
  ArrowDown: () => list.move(1),
  ArrowUp: () => list.move(-1),
  PageDown: () => list.move(list.page),
  PageUp: () => list.move(-list.page),
  Home: () => list.select(0),
  End: () => list.select(Infinity),
  Enter: () => detail.focus(),
};
const SEARCH_KEYS = {
  ArrowDown: () => list.element.focus(),
  Enter: inList(() => list.items.length === 0 && showView("records")),
  Escape: inList(() => (search.value = "", filter())),
};
const KEYS = { search: SEARCH_KEYS, list: LIST_KEYS, level: {} };

document.addEventListener("keydown", (event) => {
  const action = (KEYS[event.target.id] ?? PAGE_KEYS)[event.key];
  if (!action || event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
  event.preventDefault();
  action();
});
search.addEventListener("input", () => filter());
level.addEventListener("change", () => filter());
addEventListener("hashchange", followAddress);
for (const name in VIEWS) byId(name).addEventListener("click", () => showView(name));

const prefersDark = matchMedia("(prefers-color-scheme: dark)");
const followSystem = () => setDark(prefersDark.matches);
function setDark(dark) {
  document.documentElement.classList.toggle("dark", dark);
  theme.setAttribute("aria-pressed", dark);
}
theme.addEventListener("click", () => setDark(theme.getAttribute("aria-pressed") !== "true"));
prefersDark.addEventListener("change", followSystem);
followSystem();

const title = visible(data.files.toReversed().join(", "));
document.title = title + " \u2013 xdbg report";
byId("title").textContent = title;

function showData() {
  searchTexts.length = 0;
  VIEWS.errors.noun = groups.length > idCount ? "bug" : "error ID";
  VIEWS.errors.all = groups;
  VIEWS.records.all = records.map((_, index) => index);
  byId("summary").textContent = counted(records.length, "record") + " \u00b7 " + (groups.length > 0
    ? counted(groups.reduce((sum, { count }) => sum + count, 0), "error") + " under " +
      counted(idCount, "ID")
    : "No errors");
  byId("notes").replaceChildren(...data.notes.map((note) => el("li", note)));
  byId("notes").hidden = data.notes.length === 0;
  for (const [value, name] of Object.entries(data.levels).slice(1)) {
    const next = [...level.options].find((option) => Number(option.value) >= Number(value));
    if (next?.value !== value) level.add(new Option(name + " and up", value), next);
  }
}

showData();
followAddress();
list.element.focus();
setTimeout(prepareSearch, 0, 0);
`;
