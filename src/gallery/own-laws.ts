/** The laws that the gallery offers for a user's shape, with the text of each choice. */
export const OWN_LAWS = {
  "surface-diffusion": "Surface diffusion",
  "volume-preserving": "Mean curvature, volume kept",
  "mean-curvature": "Mean curvature",
} as const;

export const OWN_PARAMETERS = { law: "surface-diffusion", tolerance: 3e-4 };
