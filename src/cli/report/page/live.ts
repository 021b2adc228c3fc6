/** The script of the live page only: it follows the program, and gives frames a console. */
export const LIVE: string = String.raw`
const token = new URLSearchParams(location.search).get("token");
const consoles = new Map();
const liveState = withAttributes(el("span.dim", "Live"), { id: "live", role: "status" });
theme.before(liveState);
VIEWS.errors.none = "No errors yet. They appear here as they happen.";
VIEWS.records.none = "No records yet.";

async function request(path, options) {
  const response = await fetch(path, { ...options, headers: { authorization: "Bearer " + token } });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

function newConsole(key, name) {
  const transcript = withAttributes(el("div"), { role: "log" });
  const input = withAttributes(el("input"), {
    "aria-label": "Console of " + name,
    placeholder: "Run code in " + name,
    autocomplete: "off",
    spellcheck: false,
  });
  const typed = [];
  let at = 0;
  async function run(source) {
    at = typed.push(source);
    input.value = "";
    const result = el("pre.dim", "\u2026");
    transcript.append(el("pre.name", "> " + source), result);
    const { text, failed } =
      await request("/evaluate", { method: "POST", body: JSON.stringify({ key, source }) })
        .catch((error) => ({ text: "No answer from xdbg: " + error.message, failed: true }));
    result.replaceWith(el(failed ? "pre.answer.error" : "pre.answer", text));
    if (document.activeElement === input) input.scrollIntoView({ block: "nearest" });
  }
  function recall(step) {
    at = Math.max(0, Math.min(typed.length, at + step));
    input.value = typed[at] ?? "";
  }
  const keys = {
    Enter: () => input.value.trim() && run(input.value),
    ArrowUp: () => recall(-1),
    ArrowDown: () => recall(1),
  };
  input.addEventListener("keydown", (event) => {
    if (event.key !== "Escape") event.stopPropagation();
    if (!keys[event.key] || event.isComposing) return;
    event.preventDefault();
    keys[event.key]();
  });
  return el("div.console", transcript, input);
}

frameFooter = ({ console: key, function: name }) => {
  if (key && !consoles.has(key)) consoles.set(key, newConsole(key, name));
  return consoles.get(key);
};

/** Shows newer data. A record that the user has begun to look into stays as it is. */
function refresh(newer) {
  const { errors, records: lines } = VIEWS;
  const [group, record] = [errors.chosen, records[lines.chosen]];
  const wasEmpty = groups.length === 0;
  const { scrollTop } = list.element;
  data = newer;
  indexData();
  showData();
  errors.chosen = group && groupsByKey.get(group.id + group.bug);
  lines.chosen = records.findIndex(({ id, time }) => id === record?.id && time === record.time);
  keepsDetail = detail.contains(document.activeElement) || detail.scrollTop > 0 ||
    detail.querySelector(".answer") !== null;
  filter(wasEmpty && groups.length > 0 && !keepsDetail ? "errors" : undefined);
  keepsDetail = false;
  list.element.scrollTop = scrollTop;
}

async function follow() {
  try {
    while (!data.ended) {
      refresh(await request("/data?after=" + data.version));
      await new Promise((done) => setTimeout(done, 200));
    }
    liveState.textContent = "The program has ended";
  } catch {
    liveState.textContent = "xdbg has stopped";
  }
  liveState.className = "warning";
  document.body.classList.add("ended");
}

filter("errors");
follow();
`;

/** What the live page adds to the style sheet. */
export const LIVE_STYLE: string = `
.console { margin-top: 6px; font: var(--mono); }
.console pre { font: inherit; white-space: pre-wrap; overflow-wrap: anywhere; }
.console input { width: 100%; }
.ended .console input { display: none; }
`;
