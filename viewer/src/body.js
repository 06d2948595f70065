// One surface of the scene (the solids, or the mesh) on the graphics card: a few draw calls, whatever its size.
import { Box3, BufferAttribute, BufferGeometry, Group, LineSegments, Mesh, Vector3 } from "three";
import { faceMaterial, plainMaterial, selectedMaterial } from "./materials.js";

const CORNERS = [0, 0, 1, 0, 1, 1, 0, 1];
const creaseMaterial = plainMaterial("0.1, 0.13, 0.17, 0.6 * (1.0 - fade)");
const outlineMaterial = plainMaterial("0.0, 0.0, 0.0, 1.0");

export class Body extends Group {
  // A body of a higher layer shows its selection over that of a lower one. Only the lowest can be picked.
  constructor(surface, layer = 0) {
    super();
    this.surface = surface;
    const { vertices, faces, cell } = surface;
    // Faces have their own vertices, to have their own colours; lines share the surface's.
    const position = new Float32Array(3 * faces.length);
    const corner = new Float32Array(2 * faces.length).fill(0.5);
    const face = new Float32Array(faces.length);
    for (let i = 0; i < faces.length; i++) {
      for (let k = 0; k < 3; k++) position[3 * i + k] = vertices[3 * faces[i] + k];
      face[i] = i >> 2;
    }
    for (let f = 0; f < cell.length; f++) if (cell[f] >= 0) corner.set(CORNERS, 8 * f);
    this.ofFaces = {
      position: new BufferAttribute(position, 3),
      shift: new BufferAttribute(new Float32Array(position.length), 3),
      paint: new BufferAttribute(new Uint8Array(4 * faces.length), 4, true),
      corner: new BufferAttribute(corner, 2),
      face: new BufferAttribute(face, 1),
    };
    this.ofLines = {
      position: new BufferAttribute(vertices, 3),
      shift: new BufferAttribute(new Float32Array(vertices.length), 3),
    };
    const [triangles, lines] = [1.5 * faces.length, surface.creases.length];
    this.faces = this.#part(Mesh, this.ofFaces, triangles, faceMaterial);
    this.creases = this.#part(LineSegments, this.ofLines, lines, creaseMaterial);
    this.selected = this.#part(Mesh, this.ofFaces, triangles, selectedMaterial);
    // So that it shows through whatever stands in front.
    this.selected.onBeforeRender = (renderer) => renderer.clearDepth();
    this.outline = this.#part(LineSegments, this.ofLines, lines, outlineMaterial);
    for (const part of [this.selected, this.outline]) part.renderOrder += 2 * layer;
    if (!layer) this.faces.layers.enable(1);
  }

  paint({ legend, classes, perElement }) {
    const { element, cell } = this.surface;
    const swatches = legend.map(({ colour, hatched }) => {
      const channels = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
      return new Uint32Array(Uint8Array.of(...channels, hatched ? 255 : 0).buffer)[0];
    });
    const paint = new Uint32Array(this.ofFaces.paint.array.buffer);
    for (let f = 0; f < cell.length; f++) {
      const swatch = perElement ? classes[element[f]] : (classes[cell[f]] ?? legend.length - 1);
      paint.fill(swatches[swatch], 4 * f, 4 * f + 4);
    }
    this.ofFaces.paint.needsUpdate = true;
  }

  deform(shape) {
    const { node, faces } = this.surface;
    const [lines, corners] = [this.ofLines.shift, this.ofFaces.shift];
    for (let v = 0; v < node.length; v++) {
      for (let k = 0; k < 3; k++) lines.array[3 * v + k] = node[v] < 0 ? 0 : shape[3 * node[v] + k];
    }
    for (let i = 0; i < faces.length; i++) {
      for (let k = 0; k < 3; k++) corners.array[3 * i + k] = lines.array[3 * faces[i] + k];
    }
    lines.needsUpdate = corners.needsUpdate = true;
  }

  // These three take a flag for each element.
  show(flags) {
    this.#draw(this.faces, this.creases, flags);
  }

  highlight(flags) {
    this.#draw(this.selected, this.outline, flags);
  }

  bounds(flags) {
    const { faces, element, vertices } = this.surface;
    const [box, point] = [new Box3(), new Vector3()];
    for (let i = 0; i < faces.length; i++) {
      if (flags[element[i >> 2]]) box.expandByPoint(point.fromArray(vertices, 3 * faces[i]));
    }
    return box;
  }

  #part(Kind, attributes, capacity, material) {
    const geometry = new BufferGeometry().setIndex(new BufferAttribute(new Uint32Array(capacity), 1));
    for (const [name, attribute] of Object.entries(attributes)) geometry.setAttribute(name, attribute);
    geometry.setDrawRange(0, 0);
    const part = new Kind(geometry, material);
    part.frustumCulled = false;
    part.renderOrder = this.children.length;
    this.add(part);
    return part;
  }

  #draw(mesh, lines, flags) {
    const { faces, element, creases } = this.surface;
    fillIndex(mesh, (put) => {
      for (let i = 0; i < faces.length; i += 4) {
        if (!flags[element[i >> 2]]) continue;
        put(i, i + 1, i + 2);
        if (faces[i + 2] !== faces[i + 3]) put(i, i + 2, i + 3);
      }
    });
    fillIndex(lines, (put) => {
      for (let i = 0; i < creases.length; i += 3) if (flags[creases[i + 2]]) put(creases[i], creases[i + 1]);
    });
  }
}

function fillIndex({ geometry }, fill) {
  let count = 0;
  fill((...vertices) => {
    for (const vertex of vertices) geometry.index.array[count++] = vertex;
  });
  geometry.index.needsUpdate = true;
  geometry.setDrawRange(0, count);
}
