// What the command and the gallery show of a simulation.
import { interior } from "../fem/forms/sides.js";
import { Field } from "../fem/spaces/field.js";
import type { Shape } from "../geometry/shape.js";
import { writeVtu } from "../io/vtu.js";
import type { Simulation } from "../simulation/types.js";
import type { Scene } from "../view/scene.js";

/** The names of the fields to draw, as colours and as arrows. */
export interface Shown {
  readonly field?: string;
  readonly arrows?: string;
}

export function presentScene(simulation: Simulation<Shape | undefined>, shown: Shown): Scene {
  const named = (name?: string): Field | undefined => {
    const found: unknown = name && simulation.fields[name];
    return found instanceof Field ? found : undefined;
  };
  const arrows = named(shown.arrows) as Field<1> | undefined;
  return { shape: simulation.shape, field: named(shown.field), arrows };
}

export function vtuOf({ field, arrows, shape }: Scene, shown: Shown): string {
  if (!field) return writeVtu(shape as Shape);
  const regions = field.space.parts.copies.map(({ region }) => region);
  // Arrows with two phases have two values on an interface, which nearly agree.
  const vectors = arrows && regions[0].parts.kind === "interface" ? interior(arrows) : arrows;
  return writeVtu(regions, {
    [`${shown.field}`]: field,
    ...(vectors && { [`${shown.arrows}`]: vectors }),
  });
}
