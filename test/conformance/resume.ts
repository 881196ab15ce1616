// For a new process: takes the checkpoints in a folder to the end of their runs, in the release build.
import fs from "node:fs";
import { END, started } from "./helpers.js";

const [folder] = process.argv.slice(2);
for (const file of fs.readdirSync(folder)) {
  const simulation = started(file.split(".")[0]);
  simulation.restore(fs.readFileSync(`${folder}/${file}`));
  simulation.run({ steps: END - simulation.steps });
  fs.writeFileSync(`${folder}/${file}`, simulation.checkpoint());
}
