/** The page's script: its data, and the making of elements. Logged text only becomes text nodes. */
export const ELEMENTS: string = String.raw`
const byId = (id) => document.getElementById(id);
let data = JSON.parse(byId("data").textContent);
const number = (count) => count.toLocaleString("en");
const counted = (count, noun) => number(count) + " " + noun + (count === 1 ? "" : "s");

/** The words of the search, in lower case, and a pattern that splits a text at them. */
const query = { words: [], pattern: null };

// Characters that would hide or reorder the text around them.
const UNSEEN = /[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;
const visible = (text) => String(text).replace(UNSEEN, (character) => {
  const code = character.charCodeAt(0);
  return (code < 256 ? "\\x" : "\\u") + code.toString(16).padStart(2, "0");
});

/** An element, from "tag.class.class" and children, of which the falsy ones are dropped. */
function el(selector, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes);
  for (const child of children.flat(Infinity)) {
    if (child) element.append(child instanceof Node ? child : visible(child));
  }
  return element;
}

function withAttributes(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

function button(selector, action, ...children) {
  const element = el("button" + selector, children);
  element.addEventListener("click", action);
  return element;
}

/** A text with the search's words marked. */
function marked(text) {
  if (!text || !query.pattern) return text;
  const parts = String(text).split(query.pattern);
  const head = parts.slice(0, 200).map((part, at) => at % 2 ? el("mark", part) : part);
  return [head, parts.slice(200).join("")];
}

/** Every string and number in some data, in lower case. Only the keys of a context were logged. */
function wordsIn(value) {
  const found = [];
  (function visit(part, withKeys) {
    if (typeof part !== "object") return found.push(part);
    for (const key in part) {
      if (withKeys) found.push(key);
      visit(part[key] ?? "", withKeys || key === "context");
    }
  })(value, false);
  return found.join("\n").toLowerCase();
}

function holdsMatch(value) {
  if (query.words.length === 0) return false;
  const text = wordsIn(value);
  return query.words.some((word) => text.includes(word));
}

/** A collapsible part, whose content is made when it first opens. */
function fold(summary, content, open) {
  const element = el("details", el("summary", summary));
  element.fill = () => element.children.length > 1 || element.append(el("div.inner", content()));
  element.addEventListener("toggle", element.fill);
  if (open) {
    element.open = true;
    element.fill();
  }
  return element;
}

/** The first hundred of some items, and a button for the next. */
function paged(items, render, from = 0) {
  const to = from + 100;
  const more = to < items.length && button(".more", () => {
    const page = withAttributes(el("div", paged(items, render, to)), { tabindex: -1 });
    more.replaceWith(page);
    page.focus({ preventScroll: true });
  }, "Show more (" + number(items.length - to) + " left)");
  return [items.slice(from, to).map(render), more];
}

/** A bar chart of one or more series, each drawn over the one before. */
function chart(series, most) {
  const svg = (tag, attributes) =>
    withAttributes(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes);
  const viewBox = "0 0 " + series[0].length + " 100";
  const element = svg("svg", { viewBox, preserveAspectRatio: "none", "aria-hidden": true });
  for (const bars of series) {
    const bar = (count, at) =>
      count ? "M" + at + ".1 100v-" + Math.max(6, 100 * count / most) + "h.8V100z" : "";
    element.append(svg("path", { d: bars.map(bar).join("") }));
  }
  return element;
}
`;
