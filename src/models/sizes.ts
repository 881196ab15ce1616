/** Named as a shape's are. The interface counts without the walls. */
export type Sizes = {
  /** In the plane that of the inside, and in space that of the interface. */
  readonly area: number;
  /** Of the interface, in the plane only. */
  readonly length: number;
  /** Of the inside, in space. */
  readonly volume: number;
};

export function sizesOf(dimension: number, enclosed: number, rim: number): Sizes {
  const sizes: Partial<Sizes> =
    dimension === 2 ? { area: enclosed, length: rim } : { volume: enclosed, area: rim };
  return sizes as Sizes;
}
