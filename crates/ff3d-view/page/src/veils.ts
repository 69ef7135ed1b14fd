// Draws what is transparent from back to front at every pixel, which no sorting of objects or triangles could do.
//
// It first finds the depths of the nearest few veils, one after another. It then draws all the veils once for each of
// the slabs between those depths. Any that lie deeper still are blended in the order of drawing.

import * as THREE from "three";

export const VEIL_LAYER = 1;
/** Each one costs two more passes, so a heavy drawing gets fewer. */
const MOST_SLABS = 4;
const TRIANGLES_PER_FRAME = 1_000_000;

const uniforms = {
  veilNear: { value: null as THREE.Texture | null },
  veilFar: { value: null as THREE.Texture | null },
  /** Whether the slab has each of those two bounds. */
  veilBounds: { value: new THREE.Vector2() },
};

export function keepToSlab(shader: THREE.WebGLProgramParametersWithUniforms): void {
  Object.assign(shader.uniforms, uniforms);
  shader.fragmentShader = shader.fragmentShader.replace(
    "void main() {",
    `uniform highp sampler2D veilNear, veilFar; uniform vec2 veilBounds;
    bool isBehind(highp sampler2D depths) {
      return gl_FragCoord.z > texelFetch(depths, ivec2(gl_FragCoord.xy), 0).r + 4e-7;
    }
    void main() {
      if ((veilBounds.x > 0. && !isBehind(veilNear)) || (veilBounds.y > 0. && isBehind(veilFar))) discard;`,
  );
}

export class Veils {
  private readonly depths = Array.from({ length: MOST_SLABS }, () => {
    return new THREE.WebGLRenderTarget(1, 1, { depthTexture: new THREE.DepthTexture(1, 1) });
  });

  /** Adds them to a frame that has all the rest. */
  render(renderer: THREE.WebGLRenderer, world: THREE.Scene, camera: THREE.Camera, veils: THREE.Mesh[]): void {
    if (veils.length === 0) return;
    const materials = [...new Set(veils.flatMap(({ material }) => material))];
    const triangles = veils.reduce((sum, { geometry }) => sum + (geometry.index?.count ?? 0) / 3, 0);
    const isOneColor = materials.length === 1 && !materials[0]?.vertexColors;
    const count = isOneColor
      ? 0
      : THREE.MathUtils.clamp(Math.floor(TRIANGLES_PER_FRAME / 2 / triangles), 1, MOST_SLABS);
    const depths = this.depths.slice(0, count);
    const pass = (target: THREE.WebGLRenderTarget | null, near?: THREE.WebGLRenderTarget, far?: typeof near): void => {
      [uniforms.veilNear.value, uniforms.veilFar.value] = [near?.depthTexture ?? null, far?.depthTexture ?? null];
      uniforms.veilBounds.value.set(near ? 1 : 0, far ? 1 : 0);
      for (const material of materials) [material.depthWrite, material.colorWrite] = [target !== null, target === null];
      renderer.autoClear = target !== null;
      renderer.setRenderTarget(target);
      renderer.render(world, camera);
    };
    const size = renderer.getDrawingBufferSize(new THREE.Vector2());
    camera.layers.set(VEIL_LAYER);
    depths.forEach((target, slab) => {
      target.setSize(size.x, size.y);
      pass(target, depths[slab - 1]);
    });
    for (let slab = count; slab >= 0; slab--) pass(null, depths[slab - 1], depths[slab]);
    camera.layers.set(0);
    renderer.autoClear = true;
  }
}
