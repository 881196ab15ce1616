const BAR_WIDTH = 30;
const REDRAW_MILLISECONDS = 100;

export function rounded(value: number): number {
  return Number(value.toPrecision(6));
}

function describeSeconds(seconds: number): string {
  if (seconds < 100) return `${Math.round(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** Shows how far a run is: as a bar on a terminal, and else as a line for each tenth. */
export class Progress {
  private lastDrawn = -Infinity;
  private tenthsShown = 0;

  private readonly startedAt = performance.now();

  /** A run that is resumed has a share behind it already. */
  constructor(private readonly firstShare = 0) {}

  show(share: number, note: string): void {
    const seconds = (performance.now() - this.startedAt) / 1000;
    const left = (seconds * (1 - share)) / (share - this.firstShare);
    const line =
      `${Math.floor(100 * share + 1e-9)}%`.padStart(4) +
      `  ${note}${left >= 1 && left < Infinity ? `, ${describeSeconds(left)} left` : ""}`;
    if (process.stderr.isTTY) {
      if (performance.now() - this.lastDrawn < REDRAW_MILLISECONDS) return;
      this.lastDrawn = performance.now();
      const bar = "#".repeat(Math.round(BAR_WIDTH * Math.min(share, 1))).padEnd(BAR_WIDTH, "-");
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
