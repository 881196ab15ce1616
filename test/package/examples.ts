import fs from "node:fs";

/** The code blocks of a Markdown file that are whole programs. */
export function examplesIn(file) {
  const blocks = fs.readFileSync(file, "utf8").matchAll(/^```js\n(import .*?)^```/gms);
  return Array.from(blocks, ([, code]) => code);
}

export const [readmeExample] = examplesIn("README.md");

/** The README's ellipse keeps the area of its 256-gon, and is nearly round at the end. */
export function isReadmeOutput(line) {
  const [area, length] = line.split(" ").map(Number);
  const exact = 256 * Math.sin((2 * Math.PI) / 256);
  return (
    Math.abs(area / exact - 1) < 1e-12 && Math.abs(length ** 2 / (4 * Math.PI * area) - 1) < 1e-3
  );
}
