// From the API's records to elements of the page. Strings become text nodes, so a name is never markup.
import { language, say } from "./words.js";

const ROWS_AT_FIRST = 25;

export function make(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.flat(2).filter(Boolean));
  return node;
}

const badge = (word) => make("span", { className: `badge ${word}` }, say(word));
const when = ({ created }) => new Date(created).toLocaleString(language(), { dateStyle: "medium", timeStyle: "short" });
const nameOf = (check) => check.models.join(", ");
const quiet = (...text) => make("span", { className: "quiet" }, text);
// A failure is never rounded down to 1.00, and 999 stands for no capacity at all.
const over = (value) => make("b", { className: "over" }, value >= 999 ? "∞" : Math.max(value, 1.01).toFixed(2));
const ratio = (value) => (value > 1 ? over(value) : value.toFixed(2));
const figure = (value, status) => (status === "unchecked" ? say(status) : value === null ? "–" : ratio(value));

export function historyRow(check, selected, onclick) {
  const detail = check.state === "running" ? check.message : when(check);
  const content = [make("b", {}, nameOf(check)), badge(check.verdict ?? check.state), quiet(detail)];
  return make("li", {}, make("button", { ariaCurrent: String(selected), onclick }, content));
}

export function checkView(check, { download, retry }) {
  const inputs = [when(check), check.job, ...check.clash_with].filter(Boolean).join(" · ");
  const href = `report#${check.id}`;
  const files = check.files.map((name) => make("button", { className: "link", onclick: () => download(name) }, name));
  return make(
    "div",
    {},
    make("h2", {}, nameOf(check), " ", badge(check.verdict ?? check.state)),
    make("p", {}, quiet(inputs)),
    ["queued", "running"].includes(check.state) && make("progress", {}),
    make("p", { id: "message" }, check.verdict === "incomplete" ? say("incompleteMeans") : check.message),
    check.state === "error" && make("button", { className: "primary", onclick: retry }, say("retry")),
    check.summary && [
      counts(check),
      make("p", {}, make("a", { id: "open", className: "primary", href, target: "_blank" }, say("open"))),
      make("p", { id: "files" }, files),
    ],
  );
}

function counts({ summary, clash_with: others }) {
  const tile = (value, word) => make("li", {}, make("b", {}, value), say(word));
  const { failed, unchecked, passed, clashes, utilisation, governing } = summary;
  return make(
    "ul",
    { className: "counts" },
    Object.entries({ fail: failed, unchecked, pass: passed }).map(([word, count]) => tile(String(count), word)),
    others.length > 0 && tile(String(clashes), "clashes"),
    utilisation !== null && Object.assign(tile(ratio(utilisation), "worst"), { title: governing }),
  );
}

const element = (one) => one.name || one.guid || say("building");

// Of a first revision, compared with itself.
export function faultsView({ failures, clashes }) {
  return make(
    "section",
    { id: "changes" },
    quiet(say("first")),
    list("failures", failures, (one) => ["", element(one), one.title, figure(one.after)]),
    list("clashes", clashes, (one) => ["", one.clash.text]),
  );
}

export function changesView(changes, earlier, since, onchange) {
  const options = earlier.map((one) => new Option(`${nameOf(one)} · ${when(one)}`, one.id, false, one.id === since));
  const step = (one) => [figure(one.before, one.status_before), " → ", figure(one.after, one.status_after)];
  const lists = [
    list("failures", changes.failures, (one) => [badge(one.state), element(one), one.title, step(one)]),
    list("clashes", changes.clashes, (one) => [badge(one.state), one.clash.text]),
    list("utilisations", changes.utilisations, (one) => [element(one), quiet(one.ifc_class), step(one)]),
  ];
  return make(
    "section",
    { id: "changes" },
    make("h2", {}, say("changes"), " ", make("select", { onchange: ({ target }) => onchange(target.value) }, options)),
    make("p", {}, badge(changes.verdict_before), " → ", badge(changes.verdict_after)),
    lists.some(Boolean) ? lists : quiet(say("same")),
  );
}

function list(word, items, cells) {
  if (!items.length) return null;
  const rows = (some) => some.map((item) => make("tr", {}, cells(item).map((cell) => make("td", {}, cell))));
  const body = make("tbody", {}, rows(items.slice(0, ROWS_AT_FIRST)));
  const more = make("button", { className: "link", hidden: items.length <= ROWS_AT_FIRST }, say("all"));
  more.onclick = () => {
    body.append(...rows(items.slice(ROWS_AT_FIRST)));
    more.remove();
  };
  return make("div", { id: word }, make("h3", {}, say(word), " ", quiet(String(items.length))), make("table", {}, body), more);
}
