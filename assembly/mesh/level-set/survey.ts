// What is measured of a level set on the children: its slopes, its zero set, its components.
import { narrow3, vectorAt } from "../../dense/vector3";
import { Arena, closeScope, openScope } from "../../memory/arena";
import { NONE } from "../../memory/integers";
import { createList, List } from "../../memory/list";
import { Floats, Ints } from "../../memory/pointer";
import { Children } from "./children";

const polygon = memory.data(4 * 24, 8);

/** On the cut children: the least and the greatest |∇φ|, and the greatest |φ|. */
export function surveySlopes(arena: Arena, children: Children, phi: Floats): Floats {
  const out = arena.floats(3).clear();
  out[0] = Infinity;
  for (let child = 0; child < children.count; child++) {
    if (!children.isCut(child, phi)) continue;
    const slope = children.slope(child, phi);
    out[0] = min(out[0], slope);
    out[1] = max(out[1], slope);
    for (let k = 0; k <= children.dimension; k++) {
      out[2] = max(out[2], abs(phi[children.node(child, k)]));
    }
  }
  return out;
}

/** The corners of the segments or triangles of the zero set, each by itself. */
export function zeroSetCorners(arena: Arena, children: Children, phi: Floats): Floats {
  const d = children.dimension;
  const corners = createList<f64>(arena);
  for (let child = 0; child < children.count; child++) {
    if (!children.isCut(child, phi)) continue;
    const count = children.zeroSet(child, phi, polygon);
    for (let first = 0; first + d <= count; first++) {
      for (let k = 0; k < d; k++) {
        narrow3(corners.extend(d), vectorAt(polygon, k == 0 ? 0 : first + k), d);
      }
    }
  }
  return corners.toArray(arena);
}

/**
 * Numbers the connected parts of the inside, gives each node the number of the nearest one, and
 * returns how many there are.
 */
export function labelComponents(children: Children, phi: Floats, labels: Ints): i32 {
  const scope = openScope();
  const queue = createList<i32>(scope, phi.length);
  labels.fill(NONE);
  let count = 0;
  for (let v = 0; v < phi.length; v++) {
    if (phi[v] >= 0 || labels[v] != NONE) continue;
    labels[v] = count++;
    queue.push(v);
    for (let k = queue.length - 1; k < queue.length; k++) {
      spread(children, phi, 0, labels, queue, queue[k]);
    }
  }
  for (let k = 0; k < queue.length; k++) spread(children, phi, Infinity, labels, queue, queue[k]);
  closeScope(scope);
  return count;
}

function spread(
  children: Children,
  phi: Floats,
  below: f64,
  labels: Ints,
  queue: List<i32>,
  v: i32,
): void {
  for (let s = children.starStart[v]; s < children.starStart[v + 1]; s++) {
    for (let k = 0; k <= children.dimension; k++) {
      const w = children.node(children.star[s], k);
      if (labels[w] != NONE || phi[w] >= below) continue;
      labels[w] = labels[v];
      queue.push(w);
    }
  }
}

/** Adds the inner volume of each child to the entry for the label of its lowest node. */
export function addVolumes(children: Children, phi: Floats, labels: Ints, volumes: Floats): void {
  for (let child = 0; child < children.count; child++) {
    let lowest = children.node(child, 0);
    for (let k = 1; k <= children.dimension; k++) {
      if (phi[children.node(child, k)] < phi[lowest]) lowest = children.node(child, k);
    }
    if (phi[lowest] >= 0 || labels[lowest] == NONE) continue;
    volumes[labels[lowest]] += children.innerVolume(child, phi);
  }
}

/** φ - δ, with one δ for each label. */
export function shiftLevels(phi: Floats, labels: Ints, shifts: Floats, out: Floats): void {
  for (let v = 0; v < phi.length; v++)
    out[v] = phi[v] - (labels[v] == NONE ? 0 : shifts[labels[v]]);
}

/** For each cell, the greatest length of a vector field at some points. `basis` goes point by point. */
export function greatestInCells(
  arena: Arena,
  table: Ints,
  perCell: i32,
  basis: Floats,
  vectors: Floats,
  d: i32,
): Floats {
  const out = arena.floats(table.length / perCell);
  for (let cell = 0; cell < out.length; cell++) {
    out[cell] = greatestInCell(table, cell * perCell, perCell, basis, vectors, d);
  }
  return out;
}

function greatestInCell(
  table: Ints,
  first: i32,
  perCell: i32,
  basis: Floats,
  vectors: Floats,
  d: i32,
): f64 {
  let most = 0.0;
  for (let at = 0; at < basis.length; at += perCell) {
    let squared = 0.0;
    for (let c = 0; c < d; c++) {
      let value = 0.0;
      for (let k = 0; k < perCell; k++) value += basis[at + k] * vectors[d * table[first + k] + c];
      squared += value * value;
    }
    most = max(most, squared);
  }
  return sqrt(most);
}
