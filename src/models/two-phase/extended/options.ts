// The choices of the scheme with a level set and an extended pressure.
import { type EnrichmentOptions, readCutoff } from "../../../fem/unfitted/enrichment.js";
import { Options } from "../../../support/options.js";
import { unsupported } from "../../front/options.js";
import type { CapturedSettings } from "../captured/options.js";

const PRESSURES = ["extended", "linear"] as const;
const TENSION_FORMS = ["improved", "plain"] as const;

export interface ExtendedOptions {
  /** `"improved"`, the default, takes one of its two normals from the quadratic level set. */
  tensionForm?: (typeof TENSION_FORMS)[number];
  /** `"extended"`, the default, can jump at the interface. */
  pressure?: (typeof PRESSURES)[number];
  /** Which functions of the extended pressure are too small to keep. */
  enrichment?: EnrichmentOptions;
}

export const EXTENDED_OPTIONS = ["tensionForm", "pressure", "enrichment"] as const;

export type ExtendedSettings = CapturedSettings & Readonly<Required<ExtendedOptions>>;

export function readExtendedOptions(
  read: Options<(typeof EXTENDED_OPTIONS)[number]>,
): Required<ExtendedOptions> {
  const pressure = read.choice("pressure", PRESSURES, "extended");
  if (pressure !== "extended" && read.has("enrichment"))
    throw unsupported(read, 'enrichment goes with the pressure "extended" only.');
  const reduction = new Options(`${read.owner}: enrichment`, read.raw("enrichment") ?? {}, [
    "cutoff",
    "norm",
  ]);
  readCutoff(reduction);
  return {
    tensionForm: read.choice("tensionForm", TENSION_FORMS, "improved"),
    pressure,
    enrichment: {
      cutoff: reduction.raw("cutoff") as EnrichmentOptions["cutoff"],
      norm: reduction.choice("norm", ["l2", "h1"] as const, "l2"),
    },
  };
}
