// What every barrier offers. All of them can be used round after round.
import { requireWhole } from "../arguments.ts";

export interface Barrier {
  /** Returns when every party has called it in this round. Each has its own `member`, counted from 0. */
  wait(member: number): void;
}

export function requireParties(parties: number): number {
  return requireWhole(parties, "a barrier's parties", 1);
}

export function requireMember(member: number, parties: number): void {
  requireWhole(member, "a barrier's member", 0, parties - 1);
}
