// The student's wrapper.

import { expectError, extension } from "sojourn:test";
import * as sojourn from "sojourn";
import { proportions } from "./shares.ts";

export function wrapper(): void {
  const setTickets = extension<(tickets: number, tid?: number) => void>(sojourn, "setTickets");
  expectError("setTickets(10, 99), with no thread 99,", "ESRCH", () => setTickets(10, 99));
  proportions(setTickets);
}
