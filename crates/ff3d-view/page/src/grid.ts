// The grid behind the drawing, and the axes through the origin.

import * as THREE from "three";

import { type Extent, VIEWS } from "./extent";
import { themeColor } from "./theme";

const VERTEX_SHADER = `
  varying vec2 place;
  void main() {
    place = position.xy;
    gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
  }`;

const FRAGMENT_SHADER = `
  uniform vec3 ink;
  uniform vec2 offset;
  uniform float squares;
  varying vec2 place;
  // One pixel wide, and fading where the lines would crowd together.
  float lines(vec2 at) {
    vec2 pixel = fwidth(at);
    vec2 near = (1.0 - min(abs(fract(at - 0.5) - 0.5) / pixel, 1.0)) * (1.0 - smoothstep(0.1, 0.5, pixel));
    return max(near.x, near.y);
  }
  void main() {
    vec2 at = place * squares + offset;
    float strength = max(0.16 * lines(at), 0.34 * lines(at / 5.0));
    gl_FragColor = vec4(ink, strength * (1.0 - smoothstep(0.3, 1.0, length(place))));
    #include <colorspace_fragment>
  }`;

/** Painted first and without depth, so that it never hides or fights with the drawing. */
const BACKDROP = {
  depthWrite: false,
  blending: THREE.CustomBlending,
  blendSrcAlpha: THREE.OneFactor,
  toneMapped: false,
};
/** The grid's radius, in radii of the drawing. */
export const GRID_REACH = 2.4;

export class Grid extends THREE.Group {
  /** The side of one square. */
  spacing = 1;
  private readonly uniforms = {
    ink: { value: new THREE.Color() },
    offset: { value: new THREE.Vector2() },
    squares: { value: 1 },
  };
  private readonly sheet = new THREE.Mesh(
    new THREE.PlaneGeometry(2, 2),
    new THREE.ShaderMaterial({
      ...BACKDROP,
      uniforms: this.uniforms,
      vertexShader: VERTEX_SHADER,
      fragmentShader: FRAGMENT_SHADER,
      side: THREE.DoubleSide,
    }),
  );
  private readonly axes = new THREE.AxesHelper();

  constructor() {
    super();
    Object.assign(this.axes.material, BACKDROP, { opacity: 0.55 });
    this.sheet.renderOrder = -2;
    this.axes.renderOrder = -1;
    this.add(this.sheet, this.axes);
  }

  applyTheme(): void {
    this.uniforms.ink.value.set(themeColor("grid"));
    this.axes.setColors(themeColor("x"), themeColor("y"), themeColor("z"));
  }

  /** Goes under the drawing, or behind it if that is flat and upright. */
  fitTo({ box, centre, radius, face }: Extent): void {
    const normal = face === VIEWS.front || face === VIEWS.side ? face : new THREE.Vector3(0, 1, 0);
    const { position, quaternion, scale } = this.sheet;
    quaternion.setFromUnitVectors(VIEWS.front, normal);
    position.copy(centre).addScaledVector(normal, box.min.dot(normal) - centre.dot(normal));
    scale.setScalar(GRID_REACH * radius);

    const power = 10 ** Math.floor(Math.log10(radius / 6));
    this.spacing = power * ([5, 2].find((factor) => factor * power <= radius / 6) ?? 1);
    const inSquares = centre.clone().applyQuaternion(quaternion.clone().invert()).divideScalar(this.spacing);
    this.uniforms.offset.value.set(inSquares.x % 5, inSquares.y % 5);
    this.uniforms.squares.value = scale.x / this.spacing;
    this.axes.scale.setScalar(0.6 * radius);
  }
}
