import { Field } from "../../fem/spaces/field.js";
import { readDegree } from "../../fem/spaces/space.js";
import { CombinedLevelSet } from "../../fem/unfitted/level-set.js";
import { checkMesh, type Mesh } from "../../geometry/mesh/mesh.js";
import { readTimeOptions, type TimeOptions } from "../../simulation/model.js";
import type { Point } from "../../support/callback.js";
import { MeniscusError } from "../../support/error.js";
import { Options } from "../../support/options.js";
import { readFluxOrValue, groupWalls, readEachWall, CONDITION_KEYS } from "../walls.js";
import type { Given } from "./cylinder.js";

type Data = Given | Field<0>;
/** A `flux` is what enters the domain, per area and time. */
type Condition = "no-flux" | { flux: Data } | { value: Data };

/** The options of `spaceTimeDiffusion`. */
export interface SpaceTimeDiffusionOptions extends TimeOptions {
  /** Intervals or triangles in space. The domain moves within them. */
  mesh: Mesh;
  /** Negative inside, and usually a function of `{ x, y, t }`. */
  levelSet: Data | CombinedLevelSet;
  /** The last time. `dt` is shortened to divide it. */
  until: number;
  /** Positive; 1 by default. */
  diffusivity?: Data;
  /** 0 by default. */
  source?: Data;
  /** 0 by default. */
  initial?: Data;
  /** On the zero set; `"no-flux"` by default. */
  boundary?: Condition;
  /** Where the domain meets the mesh's walls: one for all, or by name. `"no-flux"` by default. */
  walls?: Condition | Readonly<Record<string, Condition>>;
  /** The degree to which the level set is resolved: by default 2 on a line, and 1 in a plane. */
  geometryOrder?: number;
  /** γ in Nitsche's term, a diffusivity. By default it follows the problem's. */
  boundaryPenalty?: number;
  /** γ₁, a diffusivity too. */
  ghostPenalty?: number;
  /** δ in the upwinding in time, the inverse of a diffusivity. */
  upwinding?: number;
}

const NAMES = [
  "mesh",
  "levelSet",
  "until",
  "dt",
  "diffusivity",
  "source",
  "initial",
  "boundary",
  "walls",
  "geometryOrder",
  "boundaryPenalty",
  "ghostPenalty",
  "upwinding",
] as const;

/** A coefficient, and what errors call it. */
export interface Named {
  readonly name: string;
  readonly given: Given;
}

export interface Imposed extends Named {
  readonly kind: "flux" | "value";
}

export interface Settings {
  readonly owner: string;
  readonly mesh: Mesh;
  readonly until: number;
  readonly layers: number;
  readonly levelSet: { readonly members: Named[]; readonly program: readonly number[] };
  readonly diffusivity: Named;
  readonly source: Named;
  readonly initial: Named;
  readonly boundary: Imposed;
  readonly walls: readonly (Imposed & { readonly facets: Int32Array })[];
  readonly geometryOrder: number;
  readonly weights: Partial<Record<"boundaryPenalty" | "ghostPenalty" | "upwinding", number>>;
}

export function readSettings(owner: string, options: unknown): Settings {
  const read = new Options(owner, options, NAMES);
  const mesh = checkMesh(`${owner}: mesh`, read.raw("mesh"));
  if (mesh.dimension > 2 || mesh.cellType === "quadrilateral") {
    const message = `${owner} needs a mesh of intervals or triangles. For others, use convectionDiffusion.`;
    throw new MeniscusError("unsupported", message);
  }
  const until = read.positive("until");
  const { members, program } = CombinedLevelSet.of(read.raw("levelSet"));
  const levelSets = members.map((levelSet) =>
    readData(new Options(owner, { levelSet }, ["levelSet"]), "levelSet"),
  );
  const isWeight = (value: unknown): boolean => Number.isFinite(value) && Number(value) >= 0;
  const weight = (name: "ghostPenalty" | "upwinding"): number | undefined =>
    read.has(name)
      ? read.matching<number>(name, "a finite number, at least 0", isWeight)
      : undefined;
  // Curved pieces of tetrahedra take ten times as long, and the order of the error is the same.
  const usualOrder = mesh.dimension === 1 ? 2 : 1;
  return {
    owner,
    mesh,
    until,
    layers: Math.ceil((until / readTimeOptions(read).dt) * (1 - 1e-9)),
    levelSet: { members: levelSets, program },
    diffusivity: readDiffusivity(read),
    source: readData(read, "source", 0),
    initial: readData(read, "initial", 0),
    boundary: readCondition(read, "boundary"),
    walls: readWalls(read, mesh),
    geometryOrder: read.has("geometryOrder") ? readDegree(read, "geometryOrder", 1) : usualOrder,
    weights: {
      boundaryPenalty: read.has("boundaryPenalty") ? read.positive("boundaryPenalty") : undefined,
      ghostPenalty: weight("ghostPenalty"),
      upwinding: weight("upwinding"),
    },
  };
}

export function readData<Name extends string>(
  read: Options<Name>,
  name: Name,
  fallback?: number,
): Named {
  const isData = (value: unknown): boolean =>
    Number.isFinite(value) ||
    typeof value === "function" ||
    (value instanceof Field && value.rank === 0);
  const expected = "a finite number, a function of { x, y, t } or a field";
  const data = read.matching<Data>(name, expected, isData, fallback);
  const lookUp =
    (field: Field<0>) =>
    ({ x, y }: Point) =>
      field.at([x, y].slice(0, field.space.mesh?.dimension));
  return { name: `${read.owner}: ${name}`, given: data instanceof Field ? lookUp(data) : data };
}

function readDiffusivity(read: Options<"diffusivity">): Named {
  const { name, given } = readData(read, "diffusivity", 1);
  if (typeof given === "number") return { name, given: read.positive("diffusivity", 1) };
  const checked = (point: Point): number => {
    const value = given(point);
    if (value < 0) throw new RangeError(`it must be positive, but is ${value}.`);
    return value;
  };
  return { name, given: checked };
}

function readCondition(outer: Options<string>, name: string): Imposed {
  const given = readFluxOrValue(outer, name, readData);
  return given ? { kind: given.kind, ...given.value } : { kind: "flux", name, given: 0 };
}

function readWalls(read: Options<"walls">, mesh: Mesh): Settings["walls"] {
  const insulated: Imposed = { kind: "flux", name: "walls", given: 0 };
  return groupWalls(mesh, readEachWall(read, mesh, CONDITION_KEYS, readCondition), insulated)
    .map(({ condition, facets }) => ({ ...condition, facets }))
    .filter(({ kind, given }) => kind === "value" || given !== 0);
}
