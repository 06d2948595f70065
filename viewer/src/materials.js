import { DoubleSide, ShaderMaterial, Vector4 } from "three";

// Shared by all materials. Points on the positive side of the cut are not drawn.
export const uniforms = {
  amplitude: { value: 0 },
  cut: { value: new Vector4(0, 0, 0, -1) },
  fade: { value: 0 },
  picking: { value: false },
  pixelRatio: { value: 1 },
};

const place = `
  uniform float amplitude;
  attribute vec3 shift;
  varying vec3 unmoved;
  varying vec3 seen;
  void place() {
    unmoved = position;
    seen = (modelViewMatrix * vec4(position + amplitude * shift, 1.0)).xyz;
    gl_Position = projectionMatrix * vec4(seen, 1.0);
  }`;

const clip = `
  uniform vec4 cut;
  varying vec3 unmoved;
  void clip() { if (dot(cut, vec4(unmoved, 1.0)) > 0.0) discard; }`;

// The alpha of the paint is 1 on a hatched face. The corner runs from 0 to 1 across a cell of the mesh.
export const faceMaterial = new ShaderMaterial({
  uniforms,
  side: DoubleSide,
  polygonOffset: true,
  polygonOffsetFactor: 1,
  polygonOffsetUnits: 1,
  vertexShader: `${place}
    attribute vec4 paint;
    attribute vec2 corner;
    attribute float face;
    flat varying vec4 colour;
    flat varying vec3 code;
    varying vec2 within;
    void main() {
      colour = paint;
      within = corner;
      int number = int(face) + 1;
      code = vec3(number & 255, (number >> 8) & 255, number >> 16) / 255.0;
      place();
    }`,
  fragmentShader: `${clip}
    uniform bool picking;
    uniform float fade;
    uniform float pixelRatio;
    flat varying vec4 colour;
    flat varying vec3 code;
    varying vec2 within;
    varying vec3 seen;
    void main() {
      vec3 normal = normalize(cross(dFdx(seen), dFdy(seen)));
      vec2 size = max(fwidth(within), 1e-6) * pixelRatio;
      clip();
      float light = 0.74 + 0.26 * max(dot(normal, vec3(-0.35, 0.75, 0.56)), 0.0);
      vec2 fromEdge = min(within, 1.0 - within) / size;
      float room = 1.0 - smoothstep(0.08, 0.25, max(size.x, size.y));
      light *= 1.0 - 0.2 * room * (1.0 - clamp(min(fromEdge.x, fromEdge.y), 0.0, 1.0));
      // Through a cut one sees the inside of a solid: unshaded, it reads as the cut face.
      if (!gl_FrontFacing && cut.xyz != vec3(0.0)) light = 0.55;
      if (colour.a > 0.5 && mod((gl_FragCoord.x - gl_FragCoord.y) / pixelRatio, 9.0) < 2.5) light *= 0.6;
      gl_FragColor = vec4(picking ? code : mix(colour.rgb * light, vec3(1.0), fade), 1.0);
    }`,
});

// The selection keeps its true colours, and all else fades.
export const selectedMaterial = Object.assign(faceMaterial.clone(), {
  uniforms: { ...uniforms, fade: { value: 0 } },
  transparent: true,
});

export function plainMaterial(rgba) {
  return new ShaderMaterial({
    uniforms,
    transparent: true,
    depthWrite: false,
    vertexShader: `${place} void main() { place(); }`,
    fragmentShader: `${clip} uniform float fade; void main() { clip(); gl_FragColor = vec4(${rgba}); }`,
  });
}
