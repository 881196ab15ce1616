// The parameters of a run.
import type { Parameters } from "../messages.js";
import { create, inWords } from "./dom.js";

/** For a parameter, its values and their texts. */
export type Choices = Readonly<Record<string, Readonly<Record<string, string>>>>;

export function fillForm(place: HTMLElement, defaults: Parameters, choices: Choices = {}): void {
  const rows = Object.entries(defaults).map(([name, value]) => {
    const options = Object.entries(choices[name] ?? {}).map(([key, text]) =>
      create("option", { value: key, selected: key === value }, text),
    );
    const type = typeof value === "number" ? "number" : "text";
    const input =
      options.length > 0
        ? create("select", { name }, ...options)
        : create("input", { name, type, step: "any", required: true, value: String(value) });
    return create("label", {}, create("span", {}, inWords(name)), input);
  });
  place.replaceChildren(...rows);
}

export function readForm(form: HTMLFormElement): Parameters {
  const inputs = Array.from(form.querySelectorAll<HTMLInputElement>("[name]"));
  return Object.fromEntries(
    inputs.map(({ name, type, value }) => [name, type === "number" ? Number(value) : value]),
  );
}
