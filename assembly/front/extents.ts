import { closeScope, openScope } from "../memory/arena";
import { Floats, Ints } from "../memory/pointer";

/** The diagonal of the bounding box of each component. */
export function measureExtents(points: Floats, componentOf: Ints, extents: Floats): void {
  const scope = openScope();
  const d = points.length / componentOf.length;
  const low = scope.floats(d * extents.length).fill(Infinity);
  const high = scope.floats(low.length).fill(-Infinity);
  for (let i = 0, n = componentOf.length; i < n; i++) {
    for (let c = 0, at = d * componentOf[i]; c < d; c++, at++) {
      const x = points[d * i + c];
      if (x < low[at]) low[at] = x;
      if (x > high[at]) high[at] = x;
    }
  }
  for (let k = 0; k < extents.length; k++) {
    let squared = 0.0;
    for (let at = d * k; at < d * k + d; at++) squared += (high[at] - low[at]) ** 2;
    extents[k] = sqrt(squared);
  }
  closeScope(scope);
}
