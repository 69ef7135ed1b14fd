// The 3D view: renderer, camera and lights. It draws only when something has changed.

import * as THREE from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";

import type { Origin } from "./causes";
import { turnCompass } from "./compass";
import type { Drawing } from "./drawing";
import { Extent, VIEWS } from "./extent";
import { Firefly } from "./firefly";
import { GRID_REACH, Grid } from "./grid";
import { pick, prepareToPick } from "./picking";
import { Spotlight } from "./spotlight";
import { themeColor } from "./theme";
import { VEIL_LAYER, Veils } from "./veils";

/** What the camera and the grid go by until something is drawn. */
const EMPTY_SPACE = Extent.of([new THREE.Vector3(-10, 0, -10), new THREE.Vector3(10, 0, 10)]) as Extent;

/** In degrees, unless a program's camera says otherwise. */
const FIELD_OF_VIEW = 30;
/** By how many pixels a click may miss something thin. */
const REACH = 6;

export class Stage {
  readonly grid = new Grid();
  private readonly renderer: THREE.WebGLRenderer;
  private readonly world = new THREE.Scene();
  private readonly camera = new THREE.PerspectiveCamera(FIELD_OF_VIEW);
  private readonly controls: OrbitControls;
  private readonly firefly = new Firefly();
  private readonly spotlight = new Spotlight();
  private readonly veils = new Veils();
  private drawing: Drawing | null = null;
  private extent = EMPTY_SPACE;
  private isFrameRequested = false;
  private wantsFrame = true;
  /** Whether the camera is still where `fit` put it, for the drawing that it was fitted to. */
  private isFitted = true;
  /** Whether the view follows the program's camera, or would if it had one. Choosing another view ends that. */
  private followsProgram = true;

  /** Throws if the browser has no WebGL. */
  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly onCameraMoved: () => void,
  ) {
    this.renderer = new THREE.WebGLRenderer({ canvas, antialias: true });
    this.renderer.toneMapping = THREE.NeutralToneMapping;
    this.renderer.toneMappingExposure = 1.25;
    this.controls = Object.assign(new OrbitControls(this.camera, canvas), { zoomToCursor: true });
    this.controls.addEventListener("start", () => {
      this.isFitted = this.followsProgram = false;
      this.camera.up.copy(THREE.Object3D.DEFAULT_UP);
    });
    this.controls.addEventListener("change", () => {
      this.onCameraMoved();
      this.requestFrame();
    });
    this.world.add(this.camera, this.grid, this.firefly, new THREE.HemisphereLight("#ffffff", "#7d8499", 1.5));
    // These lights travel with the camera, so that no side of a drawing is ever dark.
    this.addHeadlight(1.9, new THREE.Vector3(-0.55, 0.75, 0.8));
    this.addHeadlight(0.7, new THREE.Vector3(1, -0.1, -0.2));
    this.world
      .add(this.spotlight)
      .traverse((object) => object instanceof THREE.Light && object.layers.enable(VEIL_LAYER));
    this.grid.fitTo(this.extent);
    this.applyTheme();
    this.frame(VIEWS.corner);
    new ResizeObserver(() => this.resize()).observe(canvas);
    canvas.addEventListener("webglcontextrestored", () => this.requestFrame());
  }

  /** Frames the first drawing, and keeps the camera for later ones. */
  show(drawing: Drawing): void {
    const [earlier, isFirst] = [this.drawing, this.wantsFrame];
    earlier?.root.removeFromParent();
    this.spotlight.switchOff();
    this.world.add(drawing.root);
    this.drawing = drawing;
    if (drawing.extent) {
      this.isFitted &&= drawing.extent.box.equals(this.extent.box);
      [this.extent, this.wantsFrame] = [drawing.extent, false];
      this.grid.fitTo(this.extent);
      if (drawing.camera && this.followsProgram) this.lookThroughCamera();
      else if (isFirst) this.frame(this.extent.face ?? VIEWS.corner);
    }
    // The old materials go last, so that their compiled shaders are still there to be reused.
    this.renderer.compile(this.world, this.camera);
    earlier?.dispose();
    prepareToPick(drawing.elements, () => this.drawing === drawing);
    this.requestFrame();
  }

  /** For a drawing that has nothing to do with the last. */
  frameNextDrawing(): void {
    this.wantsFrame = this.followsProgram = true;
  }

  showUpTo(step: number): void {
    if (!this.drawing) return;
    this.drawing.showUpTo(step);
    this.spotlight.visible = step >= this.drawing.steps;
    this.firefly.flyTo(step < this.drawing.steps ? this.drawing.tipAt(step) : null, this.extent.radius);
    this.requestFrame();
  }

  /** The lines that drew what is at this point of the canvas. `null` if nothing is there. */
  originsAt(x: number, y: number): Origin[] | null {
    if (!this.drawing) return null;
    const [{ clientWidth, clientHeight }, { elements, causes, head }] = [this.canvas, this.drawing];
    const caster = new THREE.Raycaster();
    caster.setFromCamera(new THREE.Vector2((2 * x) / clientWidth - 1, 1 - (2 * y) / clientHeight), this.camera);
    const hit = pick(
      elements,
      caster.ray,
      (REACH * THREE.MathUtils.degToRad(this.camera.fov)) / clientHeight,
      head.value,
    );
    return hit && causes.origins(hit.elements.cause(hit.element, causes));
  }

  /** Lights up what such lines drew, themselves or through calls. */
  light(isWanted: (line: Origin) => boolean): void {
    const wasLit = this.spotlight.children.length > 0;
    if (this.drawing) this.spotlight.shineOn(this.drawing, this.drawing.causes.through(isWanted));
    if (wasLit || this.spotlight.children.length > 0) this.requestFrame();
  }

  /** Fills the frame with the drawing, from the given direction or the present one. */
  fit(direction?: THREE.Vector3): void {
    this.followsProgram = false;
    this.frame(direction);
  }

  lookThroughCamera(): void {
    const placed = this.drawing?.camera;
    if (!placed) return;
    const ahead = placed.getWorldDirection(new THREE.Vector3());
    this.camera.position.copy(placed.position);
    this.camera.up.set(0, 1, 0).applyQuaternion(placed.quaternion);
    this.camera.fov = placed.fov;
    // Dragging then turns about a point among what it sees.
    const distance = Math.max(ahead.dot(this.extent.centre.clone().sub(placed.position)), this.extent.radius / 10);
    this.controls.target.copy(placed.position).addScaledVector(ahead, distance);
    this.controls.update();
    [this.isFitted, this.followsProgram] = [false, true];
    this.onCameraMoved();
    this.requestFrame();
  }

  private frame(direction = this.camera.getWorldDirection(new THREE.Vector3()).negate()): void {
    this.measure();
    this.camera.up.copy(THREE.Object3D.DEFAULT_UP);
    this.camera.fov = FIELD_OF_VIEW;
    const { target, distance } = this.extent.frame(this.camera, direction);
    this.controls.target.copy(target);
    this.camera.position.copy(target).addScaledVector(direction, distance);
    this.controls.update();
    this.isFitted = true;
    this.onCameraMoved();
    this.requestFrame();
  }

  isDrawingLost(): boolean {
    if (this.followsProgram && this.drawing?.camera) return false;
    this.adjustDepthRange();
    return this.drawing?.extent?.isLostTo(this.camera) ?? false;
  }

  showGrid(isShown: boolean): void {
    this.grid.visible = isShown;
    this.requestFrame();
  }

  applyTheme(): void {
    this.renderer.setClearColor(themeColor("stage"));
    this.spotlight.applyTheme();
    this.grid.applyTheme();
    this.requestFrame();
  }

  /** The present view, at twice its size on the page. */
  takePicture(): Promise<Blob | null> {
    this.render(2);
    const picture = new Promise<Blob | null>((resolve) => this.canvas.toBlob(resolve));
    this.render();
    return picture;
  }

  private addHeadlight(intensity: number, from: THREE.Vector3): void {
    const light = new THREE.DirectionalLight("#ffffff", intensity);
    light.position.set(0, 0, 0);
    light.target.position.copy(from).negate();
    this.camera.add(light, light.target);
  }

  private resize(): void {
    if (this.isFitted) this.frame();
    this.render();
  }

  /** Says whether the canvas has any area, which it lacks while the output takes its place. */
  private measure(): boolean {
    const { clientWidth, clientHeight } = this.canvas;
    const hasArea = clientWidth > 0 && clientHeight > 0;
    if (hasArea) this.camera.aspect = clientWidth / clientHeight;
    return hasArea;
  }

  private requestFrame(): void {
    if (this.isFrameRequested) return;
    this.isFrameRequested = true;
    requestAnimationFrame(() => {
      this.isFrameRequested = false;
      this.render();
    });
  }

  private render(pixelRatio = Math.min(devicePixelRatio, 2)): void {
    if (!this.measure()) return;
    const { clientWidth, clientHeight, width, height } = this.canvas;
    const wanted = new THREE.Vector2(clientWidth, clientHeight).multiplyScalar(pixelRatio).floor();
    if (wanted.x !== width || wanted.y !== height) this.renderer.setSize(wanted.x, wanted.y, false);
    this.adjustDepthRange();
    this.renderer.render(this.world, this.camera);
    this.veils.render(this.renderer, this.world, this.camera, this.drawing?.veils ?? []);
    turnCompass(this.camera);
  }

  /** Drawings come in every size, so the near and far planes follow this one. */
  private adjustDepthRange(): void {
    const { centre, radius } = this.extent;
    const distance = this.camera.position.distanceTo(centre);
    this.camera.far = distance + 1.5 * GRID_REACH * radius;
    this.camera.near = Math.max(distance - 1.5 * GRID_REACH * radius, this.controls.getDistance() / 100);
    this.camera.updateProjectionMatrix();
    this.camera.updateMatrixWorld();
  }
}
