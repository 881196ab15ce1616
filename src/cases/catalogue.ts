import { astroid } from "./astroid.js";
import { doubleBubble, tripleBubble } from "./bubbles.js";
import type { AnyCase } from "./case.js";
import { coatedDrop } from "./coated.js";
import { crossing } from "./crossing.js";
import { facets, wulff } from "./crystals.js";
import { cuboid, pinchOff } from "./cuboid.js";
import { dendrite, dendriteInSpace, fingering, snowflake } from "./dendrites.js";
import { island } from "./dewetting.js";
import { bubbleCap, mergingBubbles, risingBubble, shearedDrops } from "./drops.js";
import { elastica } from "./elastica.js";
import { flower } from "./flower.js";
import { lens } from "./lens.js";
import { mergingDrops } from "./merging.js";
import { orbit } from "./orbit.js";
import { rectangle } from "./rectangle.js";
import { rings } from "./rings.js";
import { ripening } from "./ripening.js";
import { affineShortening, curveShortening, dumbbell, sharedArea } from "./shortening.js";
import { adsorption, kite, stretchedFilm } from "./transport.js";
import { vortex } from "./vortex.js";

export const chapters: Readonly<Record<string, readonly AnyCase[]>> = {
  "Drops and bubbles": [
    risingBubble,
    mergingBubbles,
    shearedDrops,
    bubbleCap,
    mergingDrops,
    coatedDrop,
  ],
  Crystals: [snowflake, dendrite, dendriteInSpace, fingering, ripening, wulff, facets],
  "Surface diffusion": [
    flower,
    pinchOff,
    cuboid,
    rectangle,
    astroid,
    island,
    doubleBubble,
    tripleBubble,
    rings,
  ],
  "Curvature flows": [curveShortening, affineShortening, sharedArea, dumbbell, elastica],
  "Transport and waves": [kite, stretchedFilm, adsorption, orbit, crossing, lens, vortex],
};

export const catalogue: readonly AnyCase[] = Object.values(chapters).flat();
