// The scheme (3.1) and (3.2) of Wang and Deng.
import { dot, norm, pow, scalar, sum, vector } from "../../fem/forms/algebra.js";
import { cellSize, grad, normal, normalDerivative } from "../../fem/forms/calculus.js";
import type { Expression } from "../../fem/forms/expression.js";
import { integral, type Integral } from "../../fem/forms/integral.js";
import { jump } from "../../fem/forms/sides.js";
import type { Form } from "../../fem/problems/problem.js";
import { clipFacets, ghostFacets } from "../../fem/regions/facets.js";
import type { Region } from "../../fem/regions/region.js";
import type { Space } from "../../fem/spaces/space.js";
import type { Cut } from "../../fem/unfitted/cut.js";
import type { Cylinder } from "./cylinder.js";
import type { Imposed, Named, Settings } from "./options.js";

type Scalar = Expression<0>;

/** Enough for linear elements, however many coefficients stand in a term. */
const RULE = { degree: 2 };

/** The first d entries of a vector in space and time. */
export function inSpace(w: Expression<1>, d: number): Expression<1> {
  return vector(Array.from({ length: d }, (_, axis) => w.component(axis)));
}

/** The equation is divided by the cylinder's speed, since its time is a length. */
export function spaceTimeForm(settings: Settings, cylinder: Cylinder, domain: Cut): Form<Space<0>> {
  const { speed, base } = cylinder;
  const d = base.dimension;
  const lifted = ({ name, given }: Named): Scalar => scalar(cylinder.lift(name, given));
  const [a, f] = [settings.diffusivity, settings.source].map((own) => lifted(own).over(speed));
  const gradX = (w: Scalar): Expression<1> => inSpace(grad(w), d);
  const rate = (w: Scalar): Scalar => grad(w).component(d);
  const [nX, nT] = [inSpace(normal, d), normal.component(d)];

  // Where there is little diffusion, h takes its place: time then carries the solution like a flow.
  const h = cellSize;
  const { boundaryPenalty, ghostPenalty, upwinding } = settings.weights;
  const gamma =
    boundaryPenalty === undefined ? a.times(50).plus(h) : scalar(boundaryPenalty / speed);
  const gamma1 =
    ghostPenalty === undefined ? a.plus(h.times(0.1)).times(0.1) : scalar(ghostPenalty / speed);
  const delta =
    upwinding === undefined ? scalar(0.2).over(a.plus(h.times(0.2))) : scalar(upwinding * speed);

  const Q = domain.inside;
  const within = (facets: Int32Array): Region => clipFacets(settings.owner, Q, "boundary", facets);
  const floor = within(cylinder.floor());
  const sides = [
    { region: domain.interface, condition: settings.boundary },
    ...settings.walls.map((wall) => ({
      region: within(cylinder.above(wall.facets)),
      condition: wall,
    })),
  ];

  return (u, v) => {
    const imposed = (region: Region, condition: Imposed): Integral => {
      const g = lifted(condition);
      if (condition.kind === "flux") {
        // What enters is a ∂u/∂n + V u, where V = -n_t / |n_x| is the speed of the boundary.
        return integral(region, nT.times(u).plus(norm(nX).times(g).over(speed)).times(v).negated());
      }
      const gap = u.minus(g);
      const fluxes = dot(gradX(u), nX)
        .times(v)
        .plus(dot(gradX(v), nX).times(gap));
      return integral(region, gap.times(v).times(gamma).over(h).minus(fluxes.times(a)));
    };
    // For linear elements, div(a ∇u) is ∇a · ∇u.
    const residual = rate(u)
      .minus(dot(gradX(a), gradX(u)))
      .minus(f);
    const galerkin = sum(rate(u).minus(f).times(v), dot(gradX(u), gradX(v)).times(a));
    const kinks = jump(normalDerivative(u)).times(jump(normalDerivative(v)));
    return [
      integral(Q, galerkin.plus(residual.times(rate(v)).times(delta).times(pow(h, 2))), RULE),
      integral(floor, u.minus(lifted(settings.initial)).times(v)),
      sides.map(({ region, condition }) => imposed(region, condition)),
      integral(ghostFacets(Q), kinks.times(gamma1).times(h)),
    ];
  };
}
