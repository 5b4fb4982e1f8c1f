/** A call may take up this share of the time. */
const DUTY = 0.1;

/** Drops calls that come within `milliseconds` of the last, or sooner than its own cost justifies. */
export function throttled<Arguments extends unknown[]>(
  milliseconds: number,
  call: (...values: Arguments) => void,
): (...values: Arguments) => void {
  let due = 0;
  return (...values) => {
    const started = performance.now();
    if (started < due) return;
    call(...values);
    due = started + Math.max(milliseconds, (performance.now() - started) / DUTY);
  };
}
