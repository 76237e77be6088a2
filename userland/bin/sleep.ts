// Waits.
import { sleep } from "sojourn";
import { main, UsageError } from "../common/command.ts";

/** "ms" comes before "s", which it also ends in. */
const UNITS: [suffix: string, ms: number][] = [
  ["ms", 1],
  ["s", 1000],
  ["m", 60_000],
];

function toMs(duration: string): number {
  const [suffix, scale] = UNITS.find(([unit]) => duration.endsWith(unit)) ?? ["", 1000];
  const digits = duration.slice(0, duration.length - suffix.length).trim();
  const ms = Number(digits) * scale;
  if (digits !== "" && ms >= 0 && ms < Infinity) return ms;
  throw new UsageError(`"${duration}" is not a duration such as 2, 0.5 or 250ms`);
}

main(
  {
    name: "sleep",
    operands: "DURATION",
    summary: "Waits for DURATION seconds of virtual time, or as in 250ms, 2s or 1m.",
  },
  ({ operands }) => {
    if (operands.length !== 1) throw new UsageError("give one duration, as in sleep 2 or sleep 250ms");
    sleep(toMs(operands[0]));
    return 0;
  },
);
