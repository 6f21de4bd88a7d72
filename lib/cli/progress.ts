import process from "node:process";

/** A time span, as roughly as a person would say it. */
export function duration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 90 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/**
 * Shows progress and the time left on standard error: on a terminal as one line that is rewritten, in a log as a new
 * line every ten seconds. Work that is over within a second shows nothing.
 */
export function progressLine(label: string): (done: number, total: number) => void {
  const terminal = process.stderr.isTTY;
  const began = performance.now();
  let [next, shown] = [1, false];
  return (done, total) => {
    const elapsed = (performance.now() - began) / 1000;
    if (done === 0 || (done < total ? elapsed < next : !shown)) return;
    [next, shown] = [elapsed + (terminal ? 0.2 : 10), true];
    const time = done < total ? `about ${duration(elapsed * (total - done) / done)} left` : `took ${duration(elapsed)}`;
    const line = `${label}: ${Math.floor(100 * done / total)}% of ${total.toLocaleString("en")}, ${time}`;
    process.stderr.write(terminal ? `\r${line}\x1b[K${done < total ? "" : "\n"}` : `${line}\n`);
  };
}
