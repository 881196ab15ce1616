// The front page.
import type { AnyCase } from "../../cases/case.js";
import { chapters } from "../../cases/catalogue.js";
import { create } from "./dom.js";

export function chapterSections(): HTMLElement[] {
  return Object.entries(chapters).map(([title, cases]) =>
    create(
      "section",
      {},
      create("h2", {}, title),
      create("div", { className: "cards" }, ...cases.map(cardOf)),
    ),
  );
}

function cardOf({ name, title }: AnyCase): HTMLElement {
  const picture = create("img", { alt: "", src: `thumbnails/${name}.webp` });
  picture.onerror = () => (picture.style.visibility = "hidden");
  return create("a", { className: "card", href: `#${name}` }, picture, create("span", {}, title));
}
