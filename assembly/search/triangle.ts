// Where points and segments lie relative to a triangle (a, b, c). All arguments are addresses.
import { addScaled3, cross3, dot3, subtract3, VECTOR3 } from "../dense/vector3";

const ab = memory.data(VECTOR3, 8);
const ac = memory.data(VECTOR3, 8);
const normal = memory.data(VECTOR3, 8);
const offset = memory.data(VECTOR3, 8);
const other = memory.data(VECTOR3, 8);

/** Lets a segment that passes exactly between two triangles meet one of them despite rounding. */
const SLACK = 1e-12;

function setFrame(a: usize, b: usize, c: usize): void {
  subtract3(ab, b, a);
  subtract3(ac, c, a);
  cross3(normal, ab, ac);
}

/** Whether a + `offset` projects into the triangle of the frame. */
function offsetIsAbove(): bool {
  const scale = 1 / dot3(normal, normal);
  cross3(other, offset, ac);
  const s = scale * dot3(other, normal);
  cross3(other, ab, offset);
  const t = scale * dot3(other, normal);
  return s >= -SLACK && t >= -SLACK && s + t <= 1 + SLACK;
}

function segmentMeetsFrame(a: usize, p: usize, q: usize): bool {
  subtract3(offset, p, a);
  subtract3(other, q, a);
  const heightOfP = dot3(offset, normal);
  const heightOfQ = dot3(other, normal);
  if (heightOfP == heightOfQ || (heightOfP > 0 && heightOfQ > 0)) return false;
  if (heightOfP < 0 && heightOfQ < 0) return false;
  // Testing the point itself stays right when the heights are mere rounding noise.
  subtract3(other, q, p);
  addScaled3(offset, offset, heightOfP / (heightOfP - heightOfQ), other);
  return offsetIsAbove();
}

/** Whether an edge of the triangle (p, q, r) passes through (a, b, c). */
export function edgesPierce(a: usize, b: usize, c: usize, p: usize, q: usize, r: usize): bool {
  setFrame(a, b, c);
  return segmentMeetsFrame(a, p, q) || segmentMeetsFrame(a, q, r) || segmentMeetsFrame(a, r, p);
}

export function squaredDistanceToTriangle(p: usize, a: usize, b: usize, c: usize): f64 {
  setFrame(a, b, c);
  subtract3(offset, p, a);
  if (offsetIsAbove()) {
    const height = dot3(offset, normal);
    return (height * height) / dot3(normal, normal);
  }
  const toTwoEdges = min(squaredDistanceToSegment(p, a, b), squaredDistanceToSegment(p, b, c));
  return min(toTwoEdges, squaredDistanceToSegment(p, c, a));
}

export function squaredDistanceToSegment(p: usize, a: usize, b: usize): f64 {
  subtract3(other, b, a);
  subtract3(offset, p, a);
  const along = min(max(dot3(offset, other) / dot3(other, other), 0.0), 1.0);
  addScaled3(offset, offset, -along, other);
  return dot3(offset, offset);
}
