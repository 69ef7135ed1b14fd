// Metal shows little but what it reflects, so a material with a finish gets a photographer's studio around it.

import {
  DataTexture,
  DataUtils,
  EquirectangularReflectionMapping,
  HalfFloatType,
  LinearFilter,
  type Material,
  MathUtils,
  MeshStandardMaterial,
  RGBAFormat,
  type Texture,
  Vector3,
} from "three";

const [WIDTH, HEIGHT] = [256, 128];
/** What a pen starts with. The stage's lights are enough for it. */
const MATT_ROUGHNESS = 0.5;
/** Those lights already give a surface that is not metal its colour, and the studio only adds a sheen. */
const MOST_SHEEN = 0.3;

/** Round lamps, with their radii in radians. */
const LAMPS = [
  { toward: new Vector3(-0.4, 0.7, 0.7), radius: 0.45, brightness: 3 },
  { toward: new Vector3(1, 0.25, 0.1), radius: 0.3, brightness: 2 },
  { toward: new Vector3(-0.5, 0.35, -0.9), radius: 0.4, brightness: 2 },
];

let studio: Texture | null = null;

export function addReflections(material: Material): void {
  if (!(material instanceof MeshStandardMaterial)) return;
  const { metalness, roughness } = material;
  const sheen = MOST_SHEEN * Math.max(0, 1 - roughness / MATT_ROUGHNESS);
  // Rough metal spreads the stage's lights widely, and needs less.
  const intensity = MathUtils.lerp(sheen, 1 - roughness / 2, metalness);
  if (intensity === 0) return;
  material.envMap = studio ??= paintStudio();
  material.envMapIntensity = intensity;
}

function paintStudio(): Texture {
  const pixels = new Uint16Array(4 * WIDTH * HEIGHT);
  const direction = new Vector3();
  for (let index = 0; index < WIDTH * HEIGHT; index++) {
    const [column, row] = [(index % WIDTH) + 0.5, Math.floor(index / WIDTH) + 0.5];
    direction.setFromSphericalCoords(1, Math.PI * (1 - row / HEIGHT), Math.PI * (1.5 - (2 * column) / WIDTH));
    pixels.fill(DataUtils.toHalfFloat(brightnessToward(direction)), 4 * index, 4 * index + 4);
  }
  const texture = new DataTexture(pixels, WIDTH, HEIGHT, RGBAFormat, HalfFloatType, EquirectangularReflectionMapping);
  return Object.assign(texture, { magFilter: LinearFilter, minFilter: LinearFilter, needsUpdate: true });
}

function brightnessToward(direction: Vector3): number {
  const [floor, wall] = [0.3 + 0.2 * direction.y, 0.9 - 0.5 * direction.y];
  let total = MathUtils.lerp(floor, wall, MathUtils.smoothstep(direction.y, -0.1, 0.1));
  for (const { toward, radius, brightness } of LAMPS) {
    total += brightness * (1 - MathUtils.smoothstep(direction.angleTo(toward), 0.7 * radius, radius));
  }
  return total;
}
