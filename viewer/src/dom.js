export const byId = (id) => document.getElementById(id);
export const words = JSON.parse(byId("words").textContent);

// Children that are strings become text nodes, so a name from the model is never markup.
export function make(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.flat().filter(Boolean));
  return node;
}

// M_Ed gets its subscript.
export const symbols = (text) =>
  text
    .split(/(?<!\p{L}{3})(?<=[\p{L}\p{N}'′])_([\p{L}\p{N}]+(?:,[\p{L}\p{N}]+)*)/u)
    .map((piece, index) => (index % 2 ? make("sub", {}, piece) : piece));

// A failure is never rounded down to 1.00, and 999 stands for no capacity at all.
export const ratio = (value) => value >= 999 ? "∞" : (value > 1 ? Math.max(value, 1.01) : value).toFixed(2);

export const badge = (element) =>
  make("span", { className: `badge ${element.status ?? ""}` }, words[element.status ?? element.role]);

export function meter(utilisation, status) {
  const bar = make("i", { className: status });
  bar.style.width = `${100 * Math.min(utilisation, 1)}%`;
  const figure = make("b", { className: { fail: "over", unchecked: "quiet" }[status] ?? "" }, ratio(utilisation));
  return make("span", {}, make("span", { className: "meter" }, bar), figure);
}
