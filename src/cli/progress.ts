const BAR_WIDTH = 30;
const REDRAW_MILLISECONDS = 100;

/** Shows how far a run is: as a bar on a terminal, and else as a line for each tenth. */
export class Progress {
  private lastDrawn = -Infinity;
  private tenthsShown = 0;

  show(share: number, note: string): void {
    const line = `${Math.floor(100 * share + 1e-9)}%`.padStart(4) + `  ${note}`;
    if (process.stderr.isTTY) {
      if (performance.now() - this.lastDrawn < REDRAW_MILLISECONDS) return;
      this.lastDrawn = performance.now();
      const bar = "#".repeat(Math.round(BAR_WIDTH * share)).padEnd(BAR_WIDTH, "-");
      process.stderr.write(`\r\x1b[K[${bar}] ${line}`);
    } else if (Math.floor(10 * share + 1e-9) > this.tenthsShown) {
      this.tenthsShown = Math.floor(10 * share + 1e-9);
      process.stderr.write(`${line}\n`);
    }
  }

  close(): void {
    if (process.stderr.isTTY) process.stderr.write("\r\x1b[K");
  }
}
