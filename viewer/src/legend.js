import { byId, make, words } from "./dom.js";

export function showLegend({ title, unit, legend, classes, limits }, leavesSomeOut, magnification) {
  const used = new Set(classes);
  if (leavesSomeOut) used.add(legend.length - 1);
  // A scale shows whole; categories and the two closing swatches only where they occur.
  const graded = limits ? legend.length - 2 : 0;
  const rows = legend.map(({ label, colour, hatched }, index) => {
    const swatch = make("i", { className: hatched ? "hatched" : "" });
    swatch.style.backgroundColor = colour;
    return (index < graded || used.has(index)) && make("li", {}, swatch, label);
  });
  byId("legend").replaceChildren(
    make("b", {}, unit ? `${title} (${unit})` : title),
    make("ul", {}, rows.slice(0, graded).reverse(), rows.slice(graded)),
    make("p", { className: "quiet" }, limits && `min ${limits[0]} · max ${limits[1]}`),
    make("p", { className: "quiet" }, magnification && `${words.magnified} × ${Number(magnification.toPrecision(2))}`),
  );
}
