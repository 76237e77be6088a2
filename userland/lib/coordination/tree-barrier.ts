// A combining tree. Parties meet in small groups, and the last of each group goes on to stand for it one level
// up. No word is shared by more than a group, so cores do not all queue for one cache line.
import { requireWhole } from "../arguments.ts";
import { type Barrier, requireMember, requireParties } from "./barrier.ts";
import { SenseBarrier } from "./sense-barrier.ts";

export class TreeBarrier implements Barrier {
  readonly #parties: number;
  readonly #fanIn: number;
  readonly #groups: SenseBarrier[] = [];
  /** The rest of the tree, whose parties are our groups. Null at the root. */
  readonly #above: TreeBarrier | null;

  /** `fanIn` is the size of a group. */
  constructor(parties: number, fanIn = 2) {
    this.#parties = requireParties(parties);
    this.#fanIn = requireWhole(fanIn, "a TreeBarrier's fan-in", 2);
    for (let left = parties; left > 0; left -= fanIn)
      this.#groups.push(new SenseBarrier(Math.min(left, fanIn)));
    this.#above = parties > fanIn ? new TreeBarrier(this.#groups.length, fanIn) : null;
  }

  wait(member: number): void {
    requireMember(member, this.#parties);
    const group = Math.floor(member / this.#fanIn);
    this.#groups[group].wait(member % this.#fanIn, () => this.#above?.wait(group));
  }
}
