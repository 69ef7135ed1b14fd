// A loaded scene, which can be shown as it was at any step of the program.

import {
  type BufferAttribute,
  DoubleSide,
  FrontSide,
  Line,
  type Material,
  MathUtils,
  Mesh,
  type Object3D,
  type PerspectiveCamera,
  Vector3,
} from "three";
import { GLTFLoader } from "three/addons/loaders/GLTFLoader.js";

import { Causes, type Origin } from "./causes";
import type { Part } from "./contrast";
import { Elements } from "./elements";
import { Extent } from "./extent";
import { addReflections } from "./reflections";
import { VEIL_LAYER, keepToSlab } from "./veils";
import { sampleVertices } from "./vertices";

/** The scene's extras. `path` is an accessor of (x, y, z, step). */
interface Replay {
  steps?: number;
  segments?: number;
  path?: number;
  causes?: [number, number][];
  lines?: Origin[];
  spells?: number;
}

export class Drawing {
  readonly steps: number;
  readonly segments: number;
  /** `null` if nothing was drawn. */
  readonly extent: Extent | null;
  /** The one that the program placed. */
  readonly camera: PerspectiveCamera | null;
  readonly parts: Part[] = [];
  /** One for each part. */
  readonly elements: Elements[];
  /** The surfaces that are transparent. */
  readonly veils: Mesh[];
  private readonly solids: { object: Object3D; order: number }[] = [];
  private readonly materials: Material[];
  /** The opaque materials of closed shapes. */
  private readonly shells: Set<Material>;
  readonly head = { value: 0 };
  private isReplaying: boolean | null = null;

  static async load(glb: ArrayBuffer): Promise<Drawing> {
    const { scene, parser } = await new GLTFLoader().parseAsync(glb, "");
    const { path, causes = [], lines = [], spells } = scene.userData as Replay;
    const load = async (accessor?: number): Promise<BufferAttribute | null> =>
      accessor === undefined ? null : ((await parser.loadAccessor(accessor)) as BufferAttribute);
    return new Drawing(scene, await load(path), new Causes(causes, lines, await load(spells)));
  }

  private constructor(
    readonly root: Object3D,
    private readonly path: BufferAttribute | null,
    readonly causes: Causes,
  ) {
    const replay = root.userData as Replay;
    this.steps = replay.steps ?? 0;
    this.segments = replay.segments ?? 0;
    root.updateMatrixWorld(true);
    this.camera = (root.getObjectByProperty("isPerspectiveCamera", true) as PerspectiveCamera | undefined) ?? null;
    root.traverse((object) => {
      const { order } = object.userData as { order?: number };
      if (order !== undefined) this.solids.push({ object, order });
      if (object instanceof Mesh || object instanceof Line) this.parts.push(object as Part);
    });
    this.elements = this.parts.map((part) => new Elements(part));
    this.veils = this.parts.filter((part) => part instanceof Mesh && part.material.transparent) as Mesh[];
    for (const veil of this.veils) {
      veil.layers.set(VEIL_LAYER);
      Object.assign(veil.material, { forceSinglePass: true, userData: { isVeil: true } });
    }
    this.materials = [...new Set(this.parts.map(({ material }) => material))];
    this.materials.forEach(addReflections);
    this.shells = new Set(this.materials.filter(({ side, transparent }) => side === FrontSide && !transparent));
    this.extent = Extent.of(sampleVertices(this.parts));
    this.showUpTo(this.steps);
  }

  showUpTo(step: number): void {
    this.head.value = step;
    const isReplaying = step < this.steps;
    if (isReplaying !== this.isReplaying) this.materials.forEach((material) => this.adapt(material, isReplaying));
    this.isReplaying = isReplaying;
    for (const { object, order } of this.solids) object.visible = order < step;
  }

  /** Where the firefly was at this step. At the very step of a jump, it has not yet left. */
  tipAt(step: number): Vector3 | null {
    const path = this.path;
    if (!path) return null;
    let [next, last] = [0, path.count - 1];
    while (next < last) {
      const middle = (next + last) >>> 1;
      if (path.getW(middle) < step) next = middle + 1;
      else last = middle;
    }
    const previous = Math.max(next - 1, 0);
    const share = MathUtils.clamp(MathUtils.inverseLerp(path.getW(previous), path.getW(next), step), 0, 1);
    const point = (index: number): Vector3 => new Vector3().fromBufferAttribute(path, index);
    return point(previous).lerp(point(next), share);
  }

  dispose(): void {
    this.parts.forEach(({ geometry }) => geometry.dispose());
    this.materials.forEach((material) => material.dispose());
  }

  /** A shader that can discard makes the graphics card shade hidden surfaces too, so only a replay uses one. */
  private adapt(material: Material, isReplaying: boolean): void {
    material.needsUpdate = true;
    const { isVeil } = material.userData as { isVeil?: boolean };
    material.customProgramCacheKey = () => String([isReplaying, isVeil]);
    material.onBeforeCompile = (shader) => {
      // Set either way, because three.js keeps the uniforms of whichever variant it compiled last.
      shader.uniforms.head = this.head;
      if (isVeil) keepToSlab(shader);
      if (!isReplaying) return;
      const start = "void main() {";
      shader.vertexShader = shader.vertexShader.replace(
        start,
        `attribute float _order; varying float order; ${start} order = _order;`,
      );
      shader.fragmentShader = shader.fragmentShader.replace(
        start,
        `uniform float head; varying float order; ${start} if (order > head) discard;`,
      );
    };
    // A tube that is still growing is open at its tip.
    if (this.shells.has(material)) material.side = isReplaying ? DoubleSide : FrontSide;
  }
}
