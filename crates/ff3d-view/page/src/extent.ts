// Where a drawing lies, and from where a camera sees all of it.

import { Box3, MathUtils, Matrix4, type PerspectiveCamera, Vector3 } from "three";

/** Directions from the drawing to the camera. `top` leans a hair, so that -Z is up on the screen. */
export const VIEWS = {
  corner: new Vector3(0.62, 0.48, 1).normalize(),
  top: new Vector3(0, 1, 1e-4).normalize(),
  front: new Vector3(0, 0, 1),
  side: new Vector3(1, 0, 0),
};

const UP = new Vector3(0, 1, 0);
/** A drawing is flat if it is no thicker than this share of its diagonal. Its tubes alone may take 2%. */
const FLATNESS = 0.045;
/** The share of the frame that a drawing fills. */
const FILL = 0.84;

export class Extent {
  readonly box: Box3;
  readonly centre: Vector3;
  readonly size: Vector3;
  readonly radius: number;
  /** The direction from which a flat drawing is seen face on; `null` for any other. */
  readonly face: Vector3 | null;

  static of(points: Vector3[]): Extent | null {
    return points.length > 0 ? new Extent(points) : null;
  }

  private constructor(private readonly points: Vector3[]) {
    this.box = new Box3().setFromPoints(points);
    this.centre = this.box.getCenter(new Vector3());
    this.size = this.box.getSize(new Vector3());
    this.radius = this.size.length() / 2 || 1;
    const isThinAlong = (direction: Vector3): boolean => {
      const [low, high] = this.range((point) => point.dot(direction));
      return direction.lengthSq() > 0 && high - low <= FLATNESS * 2 * this.radius;
    };
    this.face = [VIEWS.top, VIEWS.front, VIEWS.side, this.tiltedNormal()].find(isThinAlong) ?? null;
  }

  /** What a camera looks at, and from how far, to fill its frame from this direction. */
  frame(camera: PerspectiveCamera, direction: Vector3): { target: Vector3; distance: number } {
    const [right, up, back] = [new Vector3(), new Vector3(), new Vector3()];
    new Matrix4().lookAt(direction, new Vector3(), UP).extractBasis(right, up, back);
    const slope = FILL * Math.tan(MathUtils.degToRad(camera.fov / 2));
    const target = back.clone().multiplyScalar(this.centre.dot(back));
    let depth = -Infinity;
    // Two opposite sides of the view slide in until each touches the drawing. The camera goes where they meet.
    for (const [across, spread] of [[right, slope * camera.aspect] as const, [up, slope] as const]) {
      const [, high] = this.range((point) => point.dot(across) + spread * point.dot(back));
      const [low] = this.range((point) => point.dot(across) - spread * point.dot(back));
      target.addScaledVector(across, (low + high) / 2);
      depth = Math.max(depth, (high - low) / (2 * spread));
    }
    const distance = Math.max(depth - this.centre.dot(back), 1.2 * this.radius);
    // From farther back than two sides need, perspective moves the drawing off centre between them.
    for (const across of [right, up, right, up]) {
      const [aside, ahead] = [target.dot(across), target.dot(back) + distance];
      const [low, high] = this.range((point) => (point.dot(across) - aside) / (ahead - point.dot(back)));
      target.addScaledVector(across, (distance * (low + high)) / 2);
    }
    return { target, distance };
  }

  /** Whether a good part of the drawing is outside the frame, or all of it is a mere speck. */
  isLostTo(camera: PerspectiveCamera): boolean {
    const stride = Math.ceil(this.points.length / 1000);
    const projected = this.points
      .filter((_, index) => index % stride === 0)
      .map((point) => point.clone().project(camera));
    const seen = projected.filter(({ x, y, z }) => Math.max(Math.abs(x), Math.abs(y), Math.abs(z)) <= 1);
    const { x, y } = new Box3().setFromPoints(seen).getSize(new Vector3());
    return seen.length < 0.9 * projected.length || Math.max(x, y) < 0.15;
  }

  private range(measure: (point: Vector3) => number): [number, number] {
    let [low, high] = [Infinity, -Infinity];
    for (const point of this.points) {
      const value = measure(point);
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
    return [low, high];
  }

  /** The normal of a large triangle of the drawing's points, on the side from which the corner view sees it. */
  private tiltedNormal(): Vector3 {
    const farthest = (measure: (point: Vector3) => number): Vector3 => {
      const [, high] = this.range(measure);
      return this.points.find((point) => measure(point) === high) ?? this.centre;
    };
    const first = farthest((point) => point.distanceToSquared(this.centre));
    const edge = new Vector3().subVectors(
      farthest((point) => point.distanceToSquared(first)),
      first,
    );
    const normal = new Vector3();
    const normalWith = (point: Vector3): Vector3 => normal.subVectors(point, first).cross(edge);
    normalWith(farthest((point) => normalWith(point).lengthSq())).normalize();
    return normal.dot(VIEWS.corner) < 0 ? normal.negate() : normal;
  }
}
