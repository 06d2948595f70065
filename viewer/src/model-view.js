// The 3D half of the page: what the toolbar's choices do to the picture.
import { Box3, Vector3 } from "three";
import { Body } from "./body.js";
import { byId, ratio, words } from "./dom.js";
import { showLegend } from "./legend.js";
import { uniforms } from "./materials.js";
import { Stage } from "./stage.js";

// At scale 1 the largest displacement is drawn as this share of the model's diagonal.
const SWAY = 0.04;
const [OTHER_COLOUR, OVERLAP_COLOUR] = ["#a678c9", "#ff3df2"];
const CLICK_PIXELS = 4;
const HOVER_DELAY_MS = 60;
const CLASH_SURROUNDINGS = 0.8;

function plainBody(surface, colour, layer) {
  const body = new Body(surface, layer);
  body.paint({ legend: [{ colour }], classes: [] });
  return body;
}

export class ModelView {
  #amplitude = 0;

  constructor(scene, select) {
    this.elements = scene.elements;
    this.solids = new Body(scene.solids);
    this.mesh = new Body(scene.mesh);
    this.clashes = scene.clashes;
    this.others = plainBody(scene.others, OTHER_COLOUR, 1);
    this.overlaps = plainBody(scene.overlaps, OVERLAP_COLOUR, 2);
    this.leavesSomeOut = scene.mesh.cell.includes(-1);
    const all = scene.elements.map(() => true);
    this.box = this.mesh.bounds(all);
    this.diagonal = this.box.getSize(new Vector3()).length() || 1;
    const reach = this.solids.bounds(all).union(this.box).getSize(new Vector3()).length() || 1;
    this.stage = new Stage(document.querySelector("canvas"), [this.solids, this.mesh, this.others, this.overlaps], reach);
    this.stage.beforeFrame = (time) => {
      const swinging = byId("animate").checked && this.#amplitude > 0;
      uniforms.amplitude.value = this.#amplitude * (swinging ? Math.sin(time / 300) : 1);
      return swinging;
    };
    this.#listen(select);
  }

  // A shape is the colouring that carries its translations.
  paint(colouring, shape) {
    this.colouring = colouring;
    byId("tip").hidden = true;
    this.body = colouring.perElement && !shape ? this.solids : this.mesh;
    for (const body of [this.solids, this.mesh]) body.visible = body === this.body;
    this.body.paint(colouring);
    if (shape && shape !== this.shape) {
      this.mesh.deform(shape.shape);
      this.largest = shape.shape.reduce((most, value) => Math.max(most, Math.abs(value)), 1);
    }
    this.shape = shape;
    this.scale();
  }

  scale() {
    const { shape, colouring } = this;
    this.#amplitude = shape ? (byId("amplitude").valueAsNumber * SWAY * this.diagonal) / this.largest : 0;
    const magnification = shape?.unit === "mm" && (1000 * this.#amplitude) / shape.step;
    showLegend(colouring, this.leavesSomeOut && !colouring.perElement, magnification);
    this.stage.redraw();
  }

  // Keeps what is beyond the plane, as seen from the opening viewpoint.
  cut() {
    const plane = uniforms.cut.value.set(0, 0, 0, -1);
    if (byId("section").value) {
      const axis = Number(byId("section").value);
      const [low, high] = [this.box.min.getComponent(axis), this.box.max.getComponent(axis)];
      const [at, sign] = [low + byId("cut").valueAsNumber * (high - low), axis === 1 ? -1 : 1];
      plane.setComponent(axis, sign).setW(-sign * at);
      byId("cut-at").value = `${(at - low).toFixed(2)} m`;
    }
    this.stage.redraw();
  }

  // These three take a flag for each element.
  show(flags) {
    for (const body of [this.solids, this.mesh]) body.show(flags);
    const others = [];
    for (const { host, other } of this.clashes) others[other] ||= byId("others").checked && flags[host];
    this.others.show(others);
    this.stage.redraw();
  }

  highlight(flags, clash) {
    for (const body of [this.solids, this.mesh]) body.highlight(flags);
    this.others.highlight({ [clash?.other]: true });
    this.overlaps.highlight({ [this.clashes.indexOf(clash)]: true });
    uniforms.fade.value = flags.includes(1) ? 0.55 : 0;
    this.stage.redraw();
  }

  frame(flags, side, margin) {
    this.stage.frame(this.body.bounds(flags), side, margin);
  }

  frameAround(position) {
    const point = new Vector3(...position);
    this.stage.frame(new Box3(point, point.clone()).expandByScalar(CLASH_SURROUNDINGS));
  }

  #listen(select) {
    const { canvas } = this.stage;
    let pressed, resting;
    canvas.addEventListener("pointerdown", (event) => (pressed = event));
    canvas.addEventListener("click", (event) => {
      if (pressed && Math.hypot(event.x - pressed.x, event.y - pressed.y) > CLICK_PIXELS) return;
      select(this.body.surface.element[this.stage.faceAt(event.offsetX, event.offsetY)]);
    });
    for (const type of ["pointermove", "pointerleave", "wheel"]) {
      canvas.addEventListener(type, ({ offsetX, offsetY, buttons }) => {
        clearTimeout(resting);
        byId("tip").hidden = true;
        if (type === "pointermove" && !buttons) resting = setTimeout(() => this.#tip(offsetX, offsetY), HOVER_DELAY_MS);
      });
    }
  }

  #tip(x, y) {
    const face = this.stage.faceAt(x, y);
    if (face < 0) return;
    const { element, cell } = this.body.surface;
    const { id, values, perElement, unit } = this.colouring;
    const value = values[perElement ? element[face] : cell[face]];
    const { name, status, role } = this.elements[element[face]];
    const figure = id.startsWith("utilisation") ? ratio : (number) => `${Number(number.toPrecision(3))} ${unit}`;
    const parts = [name, Number.isFinite(value) && figure(value), words[status ?? role]];
    const tip = Object.assign(byId("tip"), { hidden: false, textContent: parts.filter(Boolean).join(" · ") });
    tip.style.left = `${Math.min(x + 14, this.stage.canvas.clientWidth - tip.offsetWidth)}px`;
    tip.style.top = `${y + 16}px`;
  }
}
