// Finds what lies under the pointer.
//
// What is drawn in a row lies close together, so boxes around runs of elements rule out nearly all of a drawing. They
// take a hundredth of the time that a tree would, and a drawing may last only until the next key is pressed.

import { Box3, type BufferGeometry, type Ray, Vector3 } from "three";

import type { Elements } from "./elements";
import { positionsOf } from "./vertices";

const RUN = 64;
/** In milliseconds. A drawing that lasts this long is not being typed over. */
const CALM = 300;

export interface Hit {
  elements: Elements;
  element: number;
  distance: number;
  /** The angle by which the ray passed it. */
  miss: number;
}

const boxesOfRuns = new WeakMap<BufferGeometry, Box3[]>();

/** A line or a thin tube may be missed by an angle of `slack`. Nothing counts that comes at step `head` or later. */
export function pick(all: Elements[], ray: Ray, slack: number, head: number): Hit | null {
  const [a, b, c, point, world] = [new Vector3(), new Vector3(), new Vector3(), new Vector3(), new Box3()];
  const best: Partial<Record<"face" | "line" | "edge", Hit>> = {};
  for (const elements of all) {
    const { geometry, matrixWorld, material } = elements.part;
    const isNear = (box: Box3): boolean => {
      world.copy(box).applyMatrix4(matrixWorld);
      const farthest = world.distanceToPoint(ray.origin) + world.min.distanceTo(world.max);
      return ray.intersectsBox(world.expandByScalar(slack * farthest));
    };
    const consider = (element: number): void => {
      const place = (corner: number, into: Vector3): Vector3 =>
        into.fromBufferAttribute(geometry.getAttribute("position"), elements.vertex(element, corner));
      place(0, a).applyMatrix4(matrixWorld);
      place(1, b).applyMatrix4(matrixWorld);
      const isFace = elements.corners === 3;
      if (isFace && ray.intersectTriangle(a, b, place(2, c).applyMatrix4(matrixWorld), false, point)) {
        const distance = point.distanceTo(ray.origin);
        if (distance < (best.face?.distance ?? Infinity)) best.face = { elements, element, distance, miss: 0 };
      } else if (!isFace || !best.face) {
        const [kind, ends] = isFace ? (["edge", [a, c]] as const) : (["line", [a]] as const);
        for (const end of ends) {
          const gap = Math.sqrt(Math.abs(ray.distanceSqToSegment(end, b, point)));
          const distance = point.distanceTo(ray.origin);
          const miss = gap / distance;
          if (miss < (best[kind]?.miss ?? slack)) best[kind] = { elements, element, distance, miss };
        }
      }
    };
    if (material.opacity === 0 || (geometry.boundingBox && !isNear(geometry.boundingBox))) continue;
    boxesOf(elements).forEach((box, run) => {
      if (!isNear(box)) return;
      for (let element = run * RUN; element < Math.min((run + 1) * RUN, elements.count); element++) {
        if (elements.step(element) < head) consider(element);
      }
    });
  }
  const { face, line, edge } = best;
  return (line && (!face || line.distance < face.distance * (1 + slack)) ? line : face) ?? edge ?? null;
}

/** Makes the boxes before the first click, a part at a time, for as long as they are wanted. */
export function prepareToPick(all: Elements[], isWanted: () => boolean): void {
  const waiting = all.filter(({ ownStep, count }) => ownStep === null || count > 100 * RUN);
  const work = (): void => {
    const next = waiting.pop();
    if (!next || !isWanted()) return;
    boxesOf(next);
    setTimeout(work);
  };
  setTimeout(work, CALM);
}

function boxesOf(elements: Elements): Box3[] {
  const boxes = boxesOfRuns.get(elements.part.geometry) ?? measureRuns(elements);
  boxesOfRuns.set(elements.part.geometry, boxes);
  return boxes;
}

function measureRuns(elements: Elements): Box3[] {
  const { numbers, stride, offset } = positionsOf(elements.part.geometry);
  return Array.from({ length: Math.ceil(elements.count / RUN) }, (_, run) => {
    const [box, point] = [new Box3(), new Vector3()];
    const corners = Math.min(RUN, elements.count - run * RUN) * elements.corners;
    for (let corner = 0; corner < corners; corner++) {
      box.expandByPoint(point.fromArray(numbers, elements.vertex(run * RUN, corner) * stride + offset));
    }
    return box;
  });
}
