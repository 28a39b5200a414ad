/** A `Date`, or Unix milliseconds. */
export type Time = Date | number;

export function millis(time: Time): number {
  if (typeof time === "number" || time instanceof Date) return Number(time);
  throw new TypeError(`expected a Date or Unix milliseconds, not ${typeof time}`);
}

export function validMillis(time: Time): number {
  if (Number.isNaN(millis(time))) throw new RangeError("the time is NaN or an invalid Date");
  return millis(time);
}

/** The module answers NaN where there is no such time. */
export function dateOrNull(time: number): Date | null {
  return Number.isNaN(time) ? null : new Date(time);
}
