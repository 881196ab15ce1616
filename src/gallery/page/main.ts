// Shows the page that the address names: the front page, a case, or the user's own shape.
import type { AnyCase } from "../../cases/case.js";
import { catalogue } from "../../cases/catalogue.js";
import { OWN_LAWS, OWN_PARAMETERS } from "../own-laws.js";
import { chapterSections } from "./cards.js";
import { byId } from "./dom.js";
import { fillForm } from "./form.js";
import { Run } from "./run.js";
import { listenForStrokes } from "./sketch.js";

const OWN = "own";
const run = new Run();
/** The page that is shown. */
let place: string | undefined;

function route(): void {
  const name = location.hash.slice(1);
  if (name === place) return;
  place = name;
  const entry = catalogue.find((own) => own.name === name);
  run.stop();
  document.body.dataset.page = entry ? "case" : name === OWN ? OWN : "home";
  document.title = entry ? `${entry.title} · Meniscus` : "Meniscus";
  scrollTo(0, 0);
  if (entry) void openCase(entry);
  else if (name === OWN) openOwn();
}

function introduce(title: string, description: string): void {
  byId("title").textContent = title;
  byId("description").textContent = description;
}

async function openCase({ name, title, description, parameters }: AnyCase): Promise<void> {
  introduce(title, description);
  fillForm(byId("inputs"), parameters);
  byId("command").textContent = `meniscus run ${name}`;
  run.start({ name }, name);
  // The build has highlighted our own files. No user's text is among them.
  const { default: sources } = await import("#sources");
  if (place === name) byId("source").innerHTML = sources[name];
}

function openOwn(): void {
  introduce(
    "Your own shape",
    "Draw a loop, or drop a curve or surface as OBJ, STL, PLY, OFF, Gmsh or CSV. It stays on your computer.",
  );
  fillForm(byId("inputs"), OWN_PARAMETERS, { law: OWN_LAWS });
  byId("stage").classList.add("blank");
}

function flow(contents: string | Uint8Array, name: string): void {
  location.hash = OWN;
  route();
  byId("stage").classList.remove("blank");
  run.start({ contents }, name);
}

async function flowFile(file: File | undefined): Promise<void> {
  if (file)
    flow(new Uint8Array(await file.arrayBuffer()), file.name.replace(/(\.\w+)?$/, "-flowed"));
}

byId("chapters").append(...chapterSections());
listenForStrokes(byId("sketch"), (outline) => flow(outline, "sketch"));
byId("again").onclick = () => {
  run.stop();
  byId("stage").classList.add("blank");
};
const picker = byId<HTMLInputElement>("file");
picker.onchange = () => flowFile(picker.files?.[0]).then(() => (picker.value = ""));
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  event.preventDefault();
  void flowFile(event.dataTransfer?.files[0]);
});
addEventListener("hashchange", route);
route();
