// A view in space, which can be turned. It is loaded when it is first needed.
import * as three from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { LineMaterial } from "three/addons/lines/LineMaterial.js";
import { LineSegments2 } from "three/addons/lines/LineSegments2.js";
import { LineSegmentsGeometry } from "three/addons/lines/LineSegmentsGeometry.js";
import type { Solid } from "../messages.js";

const FIELD_OF_VIEW = 30;
/** Room for the wires to be drawn in front of their triangles. */
const BEHIND_WIRES = { polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 1 };
const SKIN = { side: three.DoubleSide, roughness: 0.42, ...BEHIND_WIRES };

export class SpaceView {
  private readonly renderer: three.WebGLRenderer;
  private readonly scene = new three.Scene();
  private readonly camera = new three.PerspectiveCamera(FIELD_OF_VIEW, 1, 0.1, 100);
  private readonly controls: OrbitControls;
  private readonly model = new three.Group();
  private readonly materials = {
    plain: new three.MeshStandardMaterial({ ...SKIN, color: "#3f97dd" }),
    coloured: new three.MeshStandardMaterial({ ...SKIN, vertexColors: true }),
    wires: new three.MeshBasicMaterial({
      color: "#0b2545",
      wireframe: true,
      transparent: true,
      opacity: 0.25,
    }),
    curve: new LineMaterial({ color: "#1565c0", linewidth: 3.5 }),
  };
  /** A sphere around all that has been shown of this run. */
  private bounds?: three.Sphere;

  constructor(private readonly canvas: HTMLCanvasElement) {
    this.renderer = new three.WebGLRenderer({ canvas, antialias: true });
    this.renderer.setPixelRatio(devicePixelRatio);
    const lamp = new three.DirectionalLight("white", 2);
    lamp.position.set(-3, 4, 3);
    this.camera.add(lamp);
    this.scene.background = new three.Color("white");
    this.scene.add(this.camera, this.model, new three.HemisphereLight("white", "#7c8ba1", 1.5));
    this.controls = new OrbitControls(this.camera, canvas);
    this.controls.addEventListener("change", () => this.draw());
    new ResizeObserver(() => this.draw()).observe(canvas);
  }

  /** For a new run. */
  reset(up: "y" | "z"): void {
    this.bounds = undefined;
    this.model.rotation.x = up === "z" ? -Math.PI / 2 : 0;
    this.controls.target.set(0, 0, 0);
    const distance = 1.02 / Math.sin((FIELD_OF_VIEW * Math.PI) / 360);
    this.camera.position.set(0.46, 0.39, 0.8).setLength(distance);
    this.controls.update();
  }

  show(solid: Solid, showsMesh: boolean): void {
    for (const old of this.model.children) (old as three.Mesh).geometry.dispose();
    const geometry = new three.BufferGeometry()
      .setAttribute("position", new three.BufferAttribute(solid.points.slice(), 3))
      .setIndex(new three.BufferAttribute(solid.cells, 1));
    this.frame(geometry);
    this.model.clear().add(...this.objectsOf(geometry, solid, showsMesh));
    this.draw();
  }

  /** Scales the geometry into the unit ball, whatever its units are. */
  private frame(geometry: three.BufferGeometry): void {
    geometry.computeBoundingSphere();
    const own = geometry.boundingSphere as three.Sphere;
    const { center, radius } = (this.bounds = this.bounds?.union(own) ?? own.clone());
    geometry.translate(-center.x, -center.y, -center.z).scale(1 / radius, 1 / radius, 1 / radius);
  }

  private objectsOf(
    geometry: three.BufferGeometry,
    { isCurve, colours }: Solid,
    showsMesh: boolean,
  ): three.Object3D[] {
    const { plain, coloured, wires, curve } = this.materials;
    if (isCurve) {
      const ends = geometry.toNonIndexed().getAttribute("position").array as Float32Array;
      return [new LineSegments2(new LineSegmentsGeometry().setPositions(ends), curve)];
    }
    geometry.computeVertexNormals();
    if (colours) {
      const linear = Float32Array.from(colours, (channel) => (channel / 255) ** 2.2);
      geometry.setAttribute("color", new three.BufferAttribute(linear, 3));
    }
    const skin = new three.Mesh(geometry, colours ? coloured : plain);
    return showsMesh ? [skin, new three.Mesh(geometry, wires)] : [skin];
  }

  private draw(): void {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    if (width * height === 0) return;
    this.renderer.setSize(width, height, false);
    this.camera.aspect = width / height;
    this.camera.zoom = Math.min(1, this.camera.aspect);
    this.camera.updateProjectionMatrix();
    this.renderer.render(this.scene, this.camera);
  }
}
