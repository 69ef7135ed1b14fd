// The triangles or segments of one part of a drawing, with the step and the cause of each.

import { type BufferAttribute, type InterleavedBufferAttribute, Line, type Object3D } from "three";

import type { Causes } from "./causes";
import type { Part } from "./contrast";

export class Elements {
  readonly corners: number;
  readonly count: number;
  /** A solid that is an object of its own has one step for all of it. */
  readonly ownStep: number | null = null;
  private readonly indices: ArrayLike<number> | undefined;
  private readonly orders: BufferAttribute | InterleavedBufferAttribute | undefined;

  constructor(readonly part: Part) {
    const { index, attributes } = part.geometry;
    this.corners = part instanceof Line ? 2 : 3;
    this.count = ((index ?? attributes.position)?.count ?? 0) / this.corners;
    [this.indices, this.orders] = [index?.array, attributes._order];
    for (let object: Object3D | null = part; object; object = object.parent) {
      this.ownStep ??= (object.userData as { order?: number }).order ?? null;
    }
  }

  vertex(element: number, corner: number): number {
    const at = element * this.corners + corner;
    return this.indices?.[at] ?? at;
  }

  step(element: number): number {
    if (this.ownStep !== null) return this.ownStep;
    let latest = 0;
    for (let corner = 0; corner < this.corners; corner++) latest = Math.max(latest, this.order(element, corner));
    return Math.ceil(latest) - 1;
  }

  /** The first and the last, give or take one. */
  steps(): [number, number] {
    let [first, last] = [Infinity, 0];
    for (let index = 0; this.orders && index < this.orders.count; index++) {
      first = Math.min(first, this.orders.getX(index));
      last = Math.max(last, this.orders.getX(index));
    }
    return [Math.max(Math.floor(first) - 1, 0), Math.ceil(last) - 1];
  }

  /** Of the solid that gave this face to a boolean's result, or 0. */
  operand(element: number): number {
    return Math.max(0, -this.order(element, 0));
  }

  cause(element: number, causes: Causes): number {
    return this.operand(element) || causes.ofStep(this.step(element));
  }

  private order(element: number, corner: number): number {
    return this.orders?.getX(this.vertex(element, corner)) ?? 0;
  }
}
