// Which threads ever use what, in any schedule. Like `Assumptions` it starts by assuming the least, and
// notices when a move proves wrong something that the search has relied on.

/**
 * What moves can contend for, under a name that means the same in every schedule: an object of the base, the
 * serial number of such a kernel object, or a word for all later objects of a kind or for something like the clock.
 */
export type Resource = object | number | string;

/** Ids are given out in order, so all spawns contend for this. */
export const BIRTHS = "births";

export function parkingOf(thread: unknown): Resource {
  return `park ${thread}`;
}

export interface Use {
  readonly resource: Resource;
  /** To give is to unlock or to post. Whoever takes must reckon with it, but it need not reckon with anyone. */
  readonly kind: "reads" | "writes" | "gives";
}

interface Users {
  readonly all: number[];
  readonly writers: number[];
  /** The mutexes that were held at every use. */
  guards: readonly number[];
  /** The pass that last relied on this. */
  reliedOnIn: number;
}

export class Usage {
  /** Set when this pass has left out a thread that it should not have. */
  isStale = false;
  private readonly table = new Map<Resource, Users>();
  private pass = 0;
  private scouted = 50;

  beginPass(): void {
    this.pass++;
    this.isStale = false;
  }

  /**
   * How many states a pass that went stale after `states` should see in all. One new user seldom comes alone,
   * and as this doubles each time, all stale passes together cost about as much as the last.
   */
  lengthOfScouting(states: number): number {
    this.scouted = 2 * Math.max(states, this.scouted);
    return this.scouted;
  }

  private usersOf(resource: Resource): Users {
    let users = this.table.get(resource);
    if (users === undefined) {
      users = { all: [], writers: [], guards: [], reliedOnIn: 0 };
      this.table.set(resource, users);
    }
    return users;
  }

  /** `held` has the mutexes of the base that `thread` holds. */
  note({ resource, kind }: Use, thread: number, held: readonly number[]): void {
    const users = this.usersOf(resource);
    const { all, writers, guards } = users;
    const before = all.length + writers.length;
    if (all.length === 0) users.guards = held;
    else if (guards.some((mutex) => !held.includes(mutex)))
      users.guards = guards.filter((mutex) => held.includes(mutex));
    if (!all.includes(thread)) all.push(thread);
    if (kind !== "reads" && !writers.includes(thread)) writers.push(thread);
    const isNews = all.length + writers.length > before || users.guards !== guards;
    if (isNews && users.reliedOnIn === this.pass) this.isStale = true;
  }

  /** The threads that could get in the way of a use which has been noted. */
  rivalsFor({ resource, kind }: Use): readonly number[] {
    if (kind === "gives") return [];
    const users = this.usersOf(resource);
    users.reliedOnIn = this.pass;
    // The caller holds a mutex that every user needs.
    if (users.guards.length > 0) return [];
    return kind === "reads" ? users.writers : users.all;
  }

  /** The threads that could end a wait for `resource`. */
  helpersFor(resource: Resource): readonly number[] {
    const users = this.usersOf(resource);
    users.reliedOnIn = this.pass;
    return users.all;
  }
}
