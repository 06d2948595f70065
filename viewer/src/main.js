// Wires the toolbar, the table, the details and the 3D view to each other.
import { showDetails } from "./details.js";
import { byId, make, symbols } from "./dom.js";
import { ModelView } from "./model-view.js";
import { readScene } from "./scene.js";
import { ElementTable } from "./table.js";

const each = (selector, action) => document.querySelectorAll(selector).forEach(action);

function fillMenus(colourings) {
  const groups = new Map();
  for (const { id, group, title, shape } of colourings) {
    if (!groups.has(group)) groups.set(group, make("optgroup", { label: group }));
    groups.get(group).append(new Option(title, id));
    if (shape) byId("shape").append(new Option(title, id));
  }
  byId("colouring").append(...groups.values());
}

function openView(scene, select) {
  try {
    return new ModelView(scene, select);
  } catch (error) {
    console.warn(error);
    byId("no-view").hidden = false;
    return null;
  }
}

function start(scene) {
  const { elements, colourings, clashes } = scene;
  const chosen = (menu) => colourings.find(({ id }) => id === byId(menu).value);
  const selectOne = (index) => select(index === undefined ? [] : [index]);
  const view = openView(scene, selectOne);
  const table = new ElementTable(elements, selectOne);
  let shown;

  function select(indices, clash) {
    const flags = new Uint8Array(elements.length);
    for (const index of indices) flags[index] = 1;
    table.highlight(flags);
    view?.highlight(flags, clash);
    showDetails(indices.length === 1 ? elements[indices[0]] : null, {
      close: () => select([]),
      zoom: () => view?.frame(flags, null, 1.8),
      mark: (location) => view?.stage.mark(location),
      clashes: clashes.filter(({ host }) => host === indices[0]),
      showClash,
    });
  }

  function showClash(clash) {
    select([clash.host], clash);
    view?.stage.mark(null);
    view?.frameAround(clash.position);
  }

  function filter() {
    const [storey, status, search] = [byId("storey").value, byId("status").value, byId("search").value.toLowerCase()];
    const everything = byId("everything").checked;
    shown = elements.map(
      (element) =>
        (everything || element.role === "structural") &&
        (!storey || element.storey === storey) &&
        (!status || element.status === status) &&
        [element.name, element.guid, element.ifcClass, element.material].join("\n").toLowerCase().includes(search),
    );
    table.show(shown);
    view?.show(shown);
  }

  function paint() {
    each(".with-shape", (control) => (control.hidden = !byId("shape").value));
    view?.paint(chosen("colouring"), chosen("shape"));
  }

  function cut() {
    each(".with-section", (control) => (control.hidden = !byId("section").value));
    view?.cut();
  }

  byId("colouring").onchange = () => {
    const { id, shape, perElement } = chosen("colouring");
    if (shape || perElement) byId("shape").value = shape ? id : "";
    // Roles say little with only the structure on show.
    if (id === "role") byId("everything").checked = true;
    filter();
    paint();
  };
  byId("shape").onchange = () => {
    const { shape, perElement } = chosen("colouring");
    if (byId("shape").value && (shape || perElement)) byId("colouring").value = byId("shape").value;
    paint();
  };
  byId("amplitude").oninput = byId("animate").oninput = () => view?.scale();
  byId("section").oninput = byId("cut").oninput = cut;
  for (const id of ["storey", "status", "everything", "others", "search"]) byId(id).oninput = filter;
  each("[data-look]", (button) => {
    button.onclick = () => view?.frame(shown, button.dataset.look.split(" ").map(Number));
  });
  each("[data-show]", (button) => {
    button.onclick = () => select(button.dataset.show.trim().split(" ").map(Number));
  });
  each("[data-clash]", (button) => (button.onclick = () => showClash(clashes[button.dataset.clash])));
  each(".symbols", (node) => node.replaceChildren(...symbols(node.textContent)));
  each("[data-status]", (button) => {
    button.onclick = () => {
      byId("status").value = byId("status").value === button.dataset.status ? "" : button.dataset.status;
      filter();
    };
  });
  addEventListener("keydown", (event) => event.key === "Escape" && select([]));

  fillMenus(colourings);
  filter();
  paint();
  cut();
  view?.frame(shown);
  document.body.dataset.ready = "true";
}

readScene(byId("scene").textContent).then(start);
