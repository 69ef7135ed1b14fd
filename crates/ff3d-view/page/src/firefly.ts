// The glowing tip of a drawing that is being replayed.

import { CanvasTexture, Group, PointLight, SRGBColorSpace, Sprite, SpriteMaterial, type Vector3 } from "three";

const TEXTURE_SIZE = 128;
const HALO: [number, string][] = [
  [0, "#ffffff"],
  [0.11, "#fffbd8"],
  [0.17, "#ffd23ef0"],
  [0.3, "#ffb00078"],
  [0.6, "#ffa00020"],
  [1, "#ffa00000"],
];

export class Firefly extends Group {
  private readonly lamp = new PointLight("#ffe9a8", 0, 1, 0);
  private readonly halo = new Sprite(
    new SpriteMaterial({ map: haloTexture(), sizeAttenuation: false, depthTest: false, toneMapped: false }),
  );

  constructor() {
    super();
    this.halo.scale.setScalar(0.07);
    this.halo.renderOrder = 1;
    this.add(this.lamp, this.halo);
    this.flyTo(null, 0);
  }

  /** The lamp is dimmed and not removed, because a change in the number of lights recompiles every shader. */
  flyTo(place: Vector3 | null, drawingRadius: number): void {
    this.halo.visible = place !== null;
    this.lamp.intensity = place ? 4 : 0;
    this.lamp.distance = 0.35 * drawingRadius;
    if (place) this.position.copy(place);
  }
}

function haloTexture(): CanvasTexture<OffscreenCanvas> {
  const canvas = new OffscreenCanvas(TEXTURE_SIZE, TEXTURE_SIZE);
  const context = canvas.getContext("2d");
  if (context) {
    const middle = TEXTURE_SIZE / 2;
    const gradient = context.createRadialGradient(middle, middle, 0, middle, middle, middle);
    HALO.forEach(([offset, color]) => gradient.addColorStop(offset, color));
    context.fillStyle = gradient;
    context.fillRect(0, 0, TEXTURE_SIZE, TEXTURE_SIZE);
  }
  return Object.assign(new CanvasTexture(canvas), { colorSpace: SRGBColorSpace });
}
