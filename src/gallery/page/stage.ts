// Where the simulation is seen.
import { lazy } from "../../support/lazy.js";
import type { Display, Frame } from "../messages.js";
import { byId } from "./dom.js";
import type { SpaceView } from "./space.js";

const hasSpace = lazy(() => Boolean(document.createElement("canvas").getContext("webgl2")));

export class Stage {
  private readonly flat = byId<HTMLCanvasElement>("flat");
  private readonly solid = byId<HTMLCanvasElement>("solid");
  private readonly mesh = byId<HTMLInputElement>("shows-mesh");
  private readonly space = lazy(
    async (): Promise<SpaceView> => new (await import("./space.js")).SpaceView(this.solid),
  );
  private isFresh = true;

  get display(): Display {
    const { clientWidth, clientHeight } = byId("stage");
    return {
      width: Math.max(280, Math.min(clientWidth, clientHeight + 120)),
      scale: devicePixelRatio,
      showsMesh: this.mesh.checked,
      hasSpace: hasSpace(),
    };
  }

  clear(): void {
    this.isFresh = true;
    this.flat.hidden = this.solid.hidden = true;
  }

  async show({ picture, solid }: Frame, up: "y" | "z"): Promise<void> {
    this.flat.hidden = !picture;
    this.solid.hidden = !solid;
    if (picture) {
      [this.flat.width, this.flat.height] = [picture.width, picture.height];
      this.flat.getContext("2d")?.drawImage(picture, 0, 0);
      picture.close();
    }
    if (!solid) return;
    const space = await this.space();
    if (this.isFresh) space.reset(up);
    this.isFresh = false;
    space.show(solid, this.mesh.checked);
  }
}
