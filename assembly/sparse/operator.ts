import { Floats } from "../memory/pointer";

/** A linear map: a matrix, a factorisation (which applies the inverse) or a preconditioner. */
export abstract class Operator {
  /** Overwrites y with the image of x. The two must not be one array. */
  abstract apply(x: Floats, y: Floats): void;
}
