// The sortable table of elements. Rows are made a page at a time, so that thousands stay quick.
import { badge, byId, make, meter } from "./dom.js";

const PAGE = 200;
const SEVERITY = { fail: 3, unchecked: 2, pass: 1 };
const collator = new Intl.Collator(document.documentElement.lang, { numeric: true });

const governing = (element) =>
  (element.status === "unchecked" ? element.unchecked : element.checks[0]?.title) ?? element.reason;
const NUMERIC = {
  status: (element) => 1e4 * (SEVERITY[element.status] ?? 0) + (element.utilisation ?? 0),
  utilisation: (element) => element.utilisation ?? -1,
  steel: (element) => element.steel ?? -1,
};

export class ElementTable {
  #elements;
  #select;
  #rows = [];
  #limit = PAGE;
  #key = "status";
  #ascending = false;
  #selected = [];

  constructor(elements, select) {
    this.#elements = elements;
    this.#select = select;
    for (const heading of byId("elements").tHead.rows[0].cells) {
      heading.querySelector("button").onclick = () => this.#sortBy(heading.dataset.key);
    }
    byId("more").onclick = () => {
      this.#limit += 5 * PAGE;
      this.#draw();
    };
  }

  // These two take a flag for each element.
  show(flags) {
    this.#rows = [...this.#elements.keys()].filter((index) => flags[index]);
    this.#limit = PAGE;
    this.#draw();
  }

  highlight(flags) {
    this.#selected = flags;
    for (const row of byId("elements").tBodies[0].rows) row.classList.toggle("selected", Boolean(flags[row.element]));
  }

  #sortBy(key) {
    this.#ascending = key === this.#key ? !this.#ascending : !(key in NUMERIC);
    this.#key = key;
    this.#draw();
  }

  #draw() {
    const [key, sign, table] = [this.#key, this.#ascending ? 1 : -1, byId("elements")];
    const values = this.#elements.map(NUMERIC[key] ?? (key === "governing" ? governing : (element) => element[key]));
    const compare = key in NUMERIC ? (a, b) => a - b : collator.compare;
    this.#rows.sort((a, b) => sign * compare(values[a], values[b]));
    for (const heading of table.tHead.rows[0].cells) {
      heading.ariaSort = heading.dataset.key !== key ? null : this.#ascending ? "ascending" : "descending";
    }
    table.tBodies[0].replaceChildren(...this.#rows.slice(0, this.#limit).map((index) => this.#row(index)));
    byId("more").hidden = this.#rows.length <= this.#limit;
    this.highlight(this.#selected);
  }

  #row(index) {
    const element = this.#elements[index];
    const cells = [
      element.name,
      element.ifcClass,
      element.storey,
      element.material,
      badge(element),
      element.utilisation === null ? "–" : meter(element.utilisation, element.status),
      governing(element),
      element.steel?.toFixed(0) ?? "–",
    ];
    const onclick = () => this.#select(index);
    const onkeydown = (event) => event.key === "Enter" && onclick();
    const row = cells.map((cell) => make("td", { title: typeof cell === "string" ? cell : "" }, cell));
    return make("tr", { element: index, tabIndex: 0, onclick, onkeydown }, row);
  }
}
