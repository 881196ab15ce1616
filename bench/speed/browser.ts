// Our side in Chromium, on the page that the site has for it, against the same in Node.
import { execFileSync } from "node:child_process";
import { chromiumPath, openInBrowser } from "../../scripts/browser.mjs";
import { portableComparisons, type timeByClock } from "./portable.js";
import { type Row, type Settings, type Table, verdict } from "./table.js";
import { inNewProcess } from "./timing.js";

const MOST_RATIO = 1.3;

export async function browserTable({ rounds, wants }: Settings): Promise<Table> {
  const title = "Chromium and Node, by the clock";
  if (!chromiumPath) return { title, rows: [{ result: "skipped: chromium is not on PATH" }] };
  execFileSync(process.execPath, ["scripts/site.mjs", "--without-api"]);
  const { browser, url, close } = await openInBrowser("build/site");
  const page = await browser.newPage();
  await page.goto(`${url}speed.html`);
  const rows: Row[] = [];
  for (const { name } of portableComparisons.filter((own) => wants(own.name))) {
    let [node, first, chromium] = [Infinity, Infinity, Infinity];
    for (let round = 0; round < rounds; round++) {
      const own = inNewProcess<ReturnType<typeof timeByClock>>("by-clock", name);
      [node, first] = [Math.min(node, own.warm), Math.min(first, own.first)];
      await page.click(`#${name} button`);
      const warm = await page.waitForSelector(`#${name} .warm:not(:empty)`, { timeout: 0 });
      chromium = Math.min(chromium, Number(await warm.textContent()));
    }
    rows.push({
      work: name,
      "Node, s": node,
      "first call over warm": first / node,
      "Chromium, s": chromium,
      "Chromium over Node": chromium / node,
      result: verdict(chromium <= MOST_RATIO * node),
    });
  }
  await close();
  return { title, rows };
}
