// Runs the cases in the built site, and keeps a picture of each for its front page:
// npm run site && node scripts/thumbnails.mjs [NAME ...]. Without names, it adds the missing ones.
import fs from "node:fs";
import { openInBrowser } from "./browser.mjs";

/**
 * For the cases whose end says little, a better moment.
 * @type {Record<string, number>}
 */
const MOMENTS = {
  flower: 0.006,
  cuboid: 0.03,
  "pinch-off": 0.36,
  rings: 0.1,
  "merging-bubbles": 1.05,
  "curve-shortening": 0.05,
  "affine-shortening": 0.3,
};

/** @param {string} name */
const fileOf = (name) => `src/gallery/thumbnails/${name}.webp`;

/**
 * Runs in the page. Keeps the tallest part that has white above and below it, which drops a colour bar.
 * @param {string} screenshot
 */
async function cropped(screenshot) {
  const image = Object.assign(new Image(), { src: `data:image/png;base64,${screenshot}` });
  await image.decode();
  const { width, height } = image;
  const whole = new OffscreenCanvas(width, height).getContext("2d");
  whole?.drawImage(image, 0, 0);
  const pixels = whole?.getImageData(0, 0, width, height).data ?? [];
  const [columns, rows] = [width, height].map((count) => new Array(count).fill(" "));
  for (let y = 12; y < height; y++) {
    for (let x = 12; x < width - 12; x++) if (pixels[4 * (y * width + x)] < 245) rows[y] = "x";
  }
  const parts = Array.from(rows.join("").matchAll(/x+( {1,12}x+)*/g));
  const [{ index: top, 0: tallest }] = parts.sort((a, b) => b[0].length - a[0].length);
  for (let y = top; y < top + tallest.length; y++) {
    for (let x = 12; x < width - 12; x++) if (pixels[4 * (y * width + x)] < 245) columns[x] = "x";
  }
  const left = columns.indexOf("x");
  const [across, down] = [columns.lastIndexOf("x") + 1 - left, tallest.length];
  // Of a tall tank, the middle half is shown.
  const scale = Math.min(392 / across, (across < 0.7 * down ? 576 : 288) / down);
  const card = Object.assign(document.createElement("canvas"), { width: 416, height: 312 });
  const pen = /** @type {CanvasRenderingContext2D} */ (card.getContext("2d"));
  Object.assign(pen, { fillStyle: "white", imageSmoothingQuality: "high" });
  pen.fillRect(0, 0, card.width, card.height);
  pen.setTransform(scale, 0, 0, scale, card.width / 2, card.height / 2);
  pen.drawImage(image, left, top, across, down, -across / 2, -down / 2, across, down);
  return card.toDataURL("image/webp", 0.8).split(",")[1];
}

const { browser, url, close } = await openInBrowser("build/site");
const page = await browser.newPage({
  viewport: { width: 1100, height: 720 },
  deviceScaleFactor: 1.5,
});
await page.goto(url);
const all = await page.$$eval("a.card", (cards) => cards.map((card) => card.getAttribute("href")));
const missing = all
  .map((hash) => String(hash).slice(1))
  .filter((name) => !fs.existsSync(fileOf(name)));
for (const name of process.argv.length > 2 ? process.argv.slice(2) : missing) {
  await page.goto(`${url}#${name}`);
  if (name in MOMENTS) await page.fill("[name=until]", String(MOMENTS[name]));
  await page.click("form button");
  await page.waitForSelector("#play:text('Again')", { timeout: 0 });
  await page.waitForTimeout(500);
  const screenshot = (await page.locator("#stage").screenshot()).toString("base64");
  fs.writeFileSync(fileOf(name), await page.evaluate(cropped, screenshot), "base64");
  console.log(name, await page.textContent("#clock"), await page.textContent("#failure"));
}
await close();
