// What the page and its worker say to each other.
import type { Measures, Status, TopologyEvent } from "../simulation/types.js";

export type Parameters = Readonly<Record<string, number | string>>;

/** A case of the catalogue, or the contents of a file with a shape. */
export type Subject = { readonly name: string } | { readonly contents: string | Uint8Array };

export type Download = "obj" | "vtu" | "csv" | "svg";

export interface Display {
  /** In CSS pixels, and how many device pixels go into one. */
  readonly width: number;
  readonly scale: number;
  readonly showsMesh: boolean;
  /** Whether the page can draw in space. */
  readonly hasSpace: boolean;
}

export type Request =
  | { readonly kind: "start"; readonly subject: Subject; readonly parameters: Parameters }
  | { readonly kind: "display"; readonly display: Display }
  | { readonly kind: "play" | "pause" }
  | { readonly kind: "download"; readonly format: Download };

/** A surface or a curve in space. */
export interface Solid {
  readonly points: Float32Array;
  /** Triangles, or the segments of a curve. */
  readonly cells: Uint32Array;
  readonly isCurve: boolean;
  /** Red, green and blue at each point. */
  readonly colours?: Uint8Array;
}

export interface Frame {
  readonly kind: "frame";
  readonly status: Status | "playing" | "paused";
  readonly time: number;
  readonly steps: number;
  /** From 0 to 1, if the end is known. */
  readonly share?: number;
  /** The rows of the history since the last frame. */
  readonly rows: readonly Measures[];
  readonly conserved: readonly string[];
  readonly events: readonly TopologyEvent[];
  readonly downloads: readonly Download[];
  /** The whole picture or, beside a solid, its colour bar. */
  readonly picture?: ImageBitmap;
  readonly solid?: Solid;
}

export type Reply =
  | Frame
  | { readonly kind: "file"; readonly format: Download; readonly text: string }
  | { readonly kind: "failure"; readonly message: string };
