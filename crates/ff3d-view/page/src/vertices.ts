// Quick passes over a part's vertices, which may be millions.

import { type BufferGeometry, InterleavedBufferAttribute, Vector3 } from "three";

import type { Part } from "./contrast";

/** With the outermost ones of each part, enough to know a drawing's outline. */
const MOST_SAMPLES = 12_000;

/** Vertex `n` starts at `numbers[offset + n * stride]`. */
export function positionsOf(geometry: BufferGeometry): { numbers: ArrayLike<number>; stride: number; offset: number } {
  const positions = geometry.getAttribute("position");
  const [stride, offset] =
    positions instanceof InterleavedBufferAttribute ? [positions.data.stride, positions.offset] : [3, 0];
  return { numbers: positions.array, stride, offset };
}

export function sampleVertices(parts: Part[]): Vector3[] {
  const total = parts.reduce((sum, part) => sum + part.geometry.getAttribute("position").count, 0);
  // An odd stride does not keep meeting the same side of a tube.
  const stride = Math.ceil(total / MOST_SAMPLES) | 1;
  const chosen = new Map<BufferGeometry, number[]>();
  return parts.flatMap(({ geometry, matrixWorld }) => {
    const positions = geometry.getAttribute("position");
    const spread = (): number[] =>
      Array.from({ length: Math.ceil(positions.count / stride) }, (_, index) => index * stride);
    const indices = chosen.get(geometry) ?? [...spread(), ...(stride > 1 ? outermost(geometry) : [])];
    chosen.set(geometry, indices);
    return indices.map((index) => new Vector3().fromBufferAttribute(positions, index).applyMatrix4(matrixWorld));
  });
}

function outermost(geometry: BufferGeometry): number[] {
  const [{ numbers, stride, offset }, { count }] = [positionsOf(geometry), geometry.getAttribute("position")];
  return [0, 1, 2].flatMap((axis) => {
    let [low, high, lowest, highest] = [Infinity, -Infinity, 0, 0];
    for (let index = 0; index < count; index++) {
      const value = numbers[offset + index * stride + axis] ?? 0;
      if (value < low) [low, lowest] = [value, index];
      if (value > high) [high, highest] = [value, index];
    }
    return [lowest, highest];
  });
}
