// The panel with one element's checks.
import { badge, byId, make, meter, symbols, words } from "./dom.js";

const facts = (...pairs) =>
  make("dl", {}, pairs.flatMap(([term, value]) => (value ? [make("dt", {}, term), make("dd", {}, value)] : [])));

export function showDetails(element, { close, zoom, mark, clashes, showClash }) {
  const panel = byId("details");
  panel.hidden = !element;
  mark(element?.checks[0]?.location);
  if (!element) return;
  const clashButton = (clash) => make("button", { className: "clash", onclick: () => showClash(clash) }, clash.text);
  const content = [
    make("button", { className: "close", ariaLabel: words.close, onclick: close }, "×"),
    make("h2", {}, element.name),
    make("p", {}, badge(element), " ", make("button", { className: "link", onclick: zoom }, words.zoom)),
    element.unchecked && make("p", { className: "warning" }, element.unchecked),
    element.cure && make("p", { className: "warning" }, element.cure),
    make("div", { className: "clashes" }, clashes.map(clashButton)),
    element.checks.length && make("h3", {}, element.status === "unchecked" ? words.partial : words.checks),
    ...element.checks.map((check, index) => checkBox(check, element.status, index === 0, mark)),
    element.barsNote && make("h3", {}, `${words.bars} · ${element.steel.toFixed(0)} kg`),
    element.barsNote && make("p", { className: "quiet" }, element.barsNote),
    make("table", {}, element.bars.map(barRow)),
    make("h3", {}, element.ifcClass),
    facts(
      [words.role, `${words[element.role]}: ${element.reason}`],
      [words.parts, element.parts],
      [words.material, element.material],
      [words.storey, element.storey],
      [words.weight, `${element.weight} kN`],
      ["GlobalId", element.guid],
    ),
  ];
  panel.replaceChildren(...content.filter(Boolean));
  panel.scrollTop = 0;
}

function checkBox(check, status, open, mark) {
  const outcome = check.utilisation > 1 ? "fail" : status === "unchecked" ? status : "pass";
  const clause = make("span", { className: "quiet" }, check.clause);
  const onclick = () => mark(check.location);
  return make(
    "details",
    { open },
    make("summary", { onclick }, make("b", {}, check.title), meter(check.utilisation, outcome), clause),
    facts([words.demand, check.demand], [words.capacity, check.capacity], [words.combination, check.combination]),
    make("p", { className: "formula" }, symbols(check.formula)),
    make("p", { className: "inputs" }, check.inputs.map((input) => make("span", {}, symbols(input)))),
  );
}

function barRow([position, bars, zone, , kg]) {
  const where = make("td", {}, position, make("div", { className: "quiet" }, zone));
  return make("tr", {}, where, make("td", {}, make("b", {}, bars), make("div", { className: "quiet" }, `${kg} kg`)));
}
