// The canvas: camera, controls, picking. It draws only when something has changed.
import {
  BufferGeometry, OrthographicCamera, Points, Scene, ShaderMaterial, Vector3, WebGLRenderer, WebGLRenderTarget,
} from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { uniforms } from "./materials.js";

const markerMaterial = new ShaderMaterial({
  uniforms,
  depthTest: false,
  transparent: true,
  vertexShader: `uniform float pixelRatio;
    void main() { gl_PointSize = 15.0 * pixelRatio; gl_Position = projectionMatrix * modelViewMatrix * vec4(0, 0, 0, 1); }`,
  fragmentShader: `void main() {
      float radius = length(gl_PointCoord - 0.5);
      if (radius > 0.5) discard;
      gl_FragColor = vec4(vec3(radius > 0.3 ? 1.0 : 0.1), 1.0);
    }`,
});

export class Stage {
  #pending = false;
  #pixel = new WebGLRenderTarget(1, 1);
  #reach;
  // Until the user moves the camera, a change of size fits the same box again.
  #framed = null;
  // Called before each frame with the time in ms; while it returns true, frames keep coming.
  beforeFrame = () => false;

  // Throws where there is no WebGL.
  constructor(canvas, bodies, reach) {
    this.canvas = canvas;
    this.#reach = reach;
    this.renderer = new WebGLRenderer({ canvas, antialias: true, preserveDrawingBuffer: true });
    this.marker = new Points(new BufferGeometry().setFromPoints([new Vector3()]), markerMaterial);
    Object.assign(this.marker, { visible: false, renderOrder: 9 });
    this.scene = new Scene().add(...bodies, this.marker);
    this.camera = new OrthographicCamera(-1, 1, 1, -1, 0, 4 * reach);
    this.camera.up.set(0, 0, 1);
    this.camera.position.set(0.5, -0.7, 0.5);
    this.controls = new OrbitControls(this.camera, canvas);
    this.controls.zoomToCursor = true;
    this.controls.addEventListener("change", () => this.redraw());
    this.controls.addEventListener("change", () => (this.#framed = null));
    this.#resize();
    new ResizeObserver(() => this.#resize()).observe(canvas);
  }

  redraw() {
    if (this.#pending) return;
    this.#pending = true;
    requestAnimationFrame((time) => {
      this.#pending = false;
      if (this.beforeFrame(time)) this.redraw();
      this.renderer.setClearColor(0xffffff);
      this.renderer.render(this.scene, this.camera);
    });
  }

  // Fits the box, seen from the given side or else from the present one.
  frame(box, side, margin = 1.08) {
    if (box.isEmpty()) return;
    const { camera, controls } = this;
    const away = side ? new Vector3(...side) : camera.position.clone().sub(controls.target);
    box.getCenter(controls.target);
    camera.position.copy(controls.target).add(away.setLength(2 * this.#reach));
    controls.update();
    camera.updateMatrixWorld();
    const seen = box.clone().applyMatrix4(camera.matrixWorldInverse).getSize(new Vector3());
    camera.zoom = Math.min(camera.right / Math.max(seen.x, 1), camera.top / Math.max(seen.y, 1)) * (2 / margin);
    camera.updateProjectionMatrix();
    this.#framed = { box, margin };
    this.redraw();
  }

  mark(location) {
    this.marker.visible = Boolean(location);
    if (location) this.marker.position.set(...location);
    this.redraw();
  }

  // The face under a point of the canvas, or -1. The card draws that one pixel in colours that number the faces.
  faceAt(x, y) {
    const { renderer, canvas } = this;
    const camera = this.camera.clone();
    camera.layers.set(1);
    camera.setViewOffset(canvas.clientWidth, canvas.clientHeight, x, y, 1, 1);
    const code = new Uint8Array(4);
    uniforms.picking.value = true;
    renderer.setRenderTarget(this.#pixel);
    renderer.setClearColor(0);
    renderer.render(this.scene, camera);
    renderer.readRenderTargetPixels(this.#pixel, 0, 0, 1, 1, code);
    renderer.setRenderTarget(null);
    uniforms.picking.value = false;
    return code[0] + (code[1] << 8) + (code[2] << 16) - 1;
  }

  #resize() {
    const [width, height] = [this.canvas.clientWidth || 1, this.canvas.clientHeight || 1];
    uniforms.pixelRatio.value = Math.min(devicePixelRatio, 2);
    this.renderer.setDrawingBufferSize(width, height, uniforms.pixelRatio.value);
    Object.assign(this.camera, { left: -width / height, right: width / height }).updateProjectionMatrix();
    if (this.#framed) this.frame(this.#framed.box, null, this.#framed.margin);
    this.redraw();
  }
}
