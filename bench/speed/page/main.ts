// Times our side of each comparison in a new worker.
import { byId, create } from "../../../src/gallery/page/dom.js";
import { portableComparisons } from "../portable.js";

let queue = Promise.resolve();

function rowOf({ name, description }: (typeof portableComparisons)[number]): HTMLElement {
  const [first, warm] = [create("td"), create("td", { className: "warm" })];
  const time = (done: () => void): void => {
    const worker = new Worker("speed-worker.js", { type: "module" });
    const finish = (...texts: string[]): void => {
      [first.textContent, warm.textContent] = texts;
      worker.terminate();
      done();
    };
    worker.onmessage = ({ data }) => finish(data.first.toPrecision(3), data.warm.toPrecision(3));
    worker.onerror = ({ message }) => finish(message, "failed");
    worker.postMessage(name);
    first.textContent = "running";
  };
  const onclick = (): void => {
    [first.textContent, warm.textContent] = ["waiting", ""];
    queue = queue.then(() => new Promise(time));
  };
  const button = create("td", {}, create("button", { onclick }, "Run"));
  return create("tr", { id: name }, create("td", {}, description), first, warm, button);
}

byId("work").append(...portableComparisons.map(rowOf));
byId("all").onclick = () => {
  for (const button of byId("work").querySelectorAll("button")) button.click();
};
