/** The page's script: a list box that has elements only for the rows in view. */
export const LIST: string = String.raw`
class WindowedList {
  items = [];
  selected = -1;
  #rows = new Map();
  #canvas = el("div.canvas");
  #view;

  constructor(element, onSelect) {
    this.element = element;
    this.onSelect = onSelect;
    element.append(this.#canvas);
    element.addEventListener("scroll", () => this.#draw());
    new ResizeObserver(() => this.#draw()).observe(element);
  }

  /** The view gives the rows' height in pixels, and makes the row of an item. */
  show(view, items, selected, emptyText) {
    this.#view = view;
    this.items = items;
    this.#rows.clear();
    this.#canvas.replaceChildren(items.length === 0 ? el("p.empty", emptyText) : "");
    this.#canvas.style.height = items.length * view.height + "px";
    this.element.scrollTop = selected * view.height - this.element.clientHeight / 2;
    this.select(selected);
  }

  select(wanted) {
    const { element } = this;
    const { height } = this.#view;
    this.selected = Math.min(this.items.length - 1, Math.max(0, wanted));
    const top = this.selected * height;
    const lowest = top + height - element.clientHeight;
    element.scrollTop = Math.min(top, Math.max(element.scrollTop, lowest));
    if (this.selected < 0) element.removeAttribute("aria-activedescendant");
    else element.setAttribute("aria-activedescendant", "row" + this.selected);
    this.#draw();
    this.onSelect(this.items[this.selected]);
  }

  move(rows) {
    this.select(this.selected + rows);
  }

  get page() {
    return Math.max(1, Math.floor(this.element.clientHeight / this.#view.height) - 1);
  }

  #draw() {
    const first = Math.max(0, Math.floor(this.element.scrollTop / this.#view.height) - 10);
    const end = Math.min(this.items.length, first + this.page + 22);
    for (const [at, row] of this.#rows) {
      if (at >= first && at < end) continue;
      row.remove();
      this.#rows.delete(at);
    }
    // Backwards, so that each new row can go before its successor and the order stays true.
    for (let at = end - 1; at >= first; at--) {
      if (!this.#rows.has(at)) {
        this.#rows.set(at, this.#canvas.insertBefore(this.#row(at), this.#rows.get(at + 1) ?? null));
      }
      this.#rows.get(at).setAttribute("aria-selected", at === this.selected);
    }
  }

  #row(at) {
    const row = withAttributes(this.#view.row(this.items[at]), {
      id: "row" + at,
      role: "option",
      "aria-posinset": at + 1,
      "aria-setsize": this.items.length,
    });
    row.style.top = at * this.#view.height + "px";
    row.style.height = this.#view.height + "px";
    row.addEventListener("click", () => this.select(at));
    return row;
  }
}
`;
