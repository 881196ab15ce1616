import { MeniscusError } from "../support/error.js";
import { element } from "../support/markup.js";
import { describe } from "../support/wording.js";

/** The text of a `.pvd` file, which ParaView plays as a time series. Names are relative to it. */
export function writePvd(
  frames: readonly { readonly time: number; readonly file: string }[],
): string {
  const isFrame = (frame: (typeof frames)[number]): boolean =>
    Number.isFinite(frame?.time) && typeof frame.file === "string";
  if (!Array.isArray(frames) || !frames.every(isFrame)) {
    throw new MeniscusError(
      "invalid-option",
      `writePvd takes an array of { time, file }, but got ${describe(frames)}.`,
    );
  }
  const sets = frames.map(({ time, file }) => `${element("DataSet", { timestep: time, file })}\n`);
  const content = element(
    "VTKFile",
    { type: "Collection", version: "1.0" },
    element("Collection", {}, `\n${sets.join("")}`),
  );
  return `<?xml version="1.0" encoding="UTF-8"?>\n${content}\n`;
}
