// Lights up the part of a drawing that some lines drew, by drawing it again in one colour.

import {
  BufferGeometry,
  DoubleSide,
  GreaterDepth,
  Group,
  LineBasicMaterial,
  LineSegments,
  Mesh,
  MeshBasicMaterial,
} from "three";

import type { Drawing } from "./drawing";
import type { Elements } from "./elements";
import { themeColor } from "./theme";

const GLAZE = { transparent: true, depthWrite: false, toneMapped: false };
const IN_FRONT = { polygonOffset: true, polygonOffsetFactor: -1, polygonOffsetUnits: -1 };

export class Spotlight extends Group {
  private readonly seen = new MeshBasicMaterial({ ...GLAZE, ...IN_FRONT, opacity: 0.7, side: DoubleSide });
  /** What something else hides shows through faintly. */
  private readonly hidden = new MeshBasicMaterial({ ...GLAZE, ...IN_FRONT, opacity: 0.08, depthFunc: GreaterDepth });
  private readonly line = new LineBasicMaterial(GLAZE);
  private excerpts: BufferGeometry[] = [];

  applyTheme(): void {
    for (const { color } of [this.seen, this.hidden, this.line]) color.set(themeColor("lit"));
  }

  /** `isLit` says so of each cause. */
  shineOn(drawing: Drawing, isLit: boolean[]): void {
    this.switchOff();
    if (!isLit.includes(true)) return;
    const shared = new Map<BufferGeometry, BufferGeometry | null>();
    for (const elements of drawing.elements) {
      const { geometry, matrixWorld } = elements.part;
      const isWhole = elements.ownStep !== null && isLit[drawing.causes.ofStep(elements.ownStep)];
      if (!isWhole && !shared.has(geometry)) shared.set(geometry, this.excerpt(elements, drawing, isLit));
      const lit = isWhole ? geometry : shared.get(geometry);
      if (!lit) continue;
      const copies =
        elements.corners === 2
          ? [new LineSegments(lit, this.line)]
          : [this.seen, this.hidden].map((it) => new Mesh(lit, it));
      for (const copy of copies) {
        this.add(Object.assign(copy, { matrix: matrixWorld, matrixAutoUpdate: false, matrixWorldNeedsUpdate: true }));
      }
    }
  }

  switchOff(): void {
    this.clear();
    // Their vertices are the drawing's.
    this.excerpts.forEach((excerpt) => excerpt.deleteAttribute("position").dispose());
    this.excerpts = [];
  }

  private excerpt(elements: Elements, { causes }: Drawing, isLit: boolean[]): BufferGeometry | null {
    const { geometry } = elements.part;
    const isAllLit = elements.ownStep === null ? causes.agreeOn(isLit, elements.steps()) : null;
    if (isAllLit !== null) return isAllLit ? geometry : null;
    const indices: number[] = [];
    let [lastStep, isStepLit] = [-1, false];
    for (let element = 0; element < elements.count; element++) {
      const step = elements.step(element);
      if (step !== lastStep) [lastStep, isStepLit] = [step, isLit[causes.ofStep(step)] === true];
      if (!isStepLit && !isLit[elements.operand(element)]) continue;
      for (let corner = 0; corner < elements.corners; corner++) indices.push(elements.vertex(element, corner));
    }
    if (indices.length === 0) return null;
    const excerpt = new BufferGeometry().setAttribute("position", geometry.getAttribute("position")).setIndex(indices);
    this.excerpts.push(Object.assign(excerpt, { boundingSphere: geometry.boundingSphere }));
    return excerpt;
  }
}
