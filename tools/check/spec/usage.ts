// Which kinds of thread ever use what, in any schedule. Like `Assumptions` it starts by assuming the least, and
// notices when a move proves wrong something that the search has relied on.

/**
 * What moves can contend for, under a name that means the same in every schedule: an object of the base, or a
 * word for all later objects of a sort, or for something like the clock.
 */
export type Resource = object | string;

export interface Use {
  readonly resource: Resource;
  /** To take is to lock or to wait, to give is to unlock or to post, and a try is a take that can fail. */
  readonly how: "reads" | "writes" | "takes" | "gives" | "tries";
  /** A mutex that the same move took before it. */
  readonly under?: object;
}

const BITS = { reads: 1, writes: 2, takes: 4, gives: 8, tries: 16 };

/** The uses by others that each can be affected by. Giving early takes no choice from a thread that waits. */
const CONFLICTS = {
  reads: BITS.writes,
  writes: BITS.reads | BITS.writes,
  takes: BITS.takes | BITS.gives | BITS.tries,
  gives: BITS.tries,
  tries: BITS.takes | BITS.gives | BITS.tries,
};

interface Users {
  /** For each kind, the ways in which it uses the resource. */
  readonly ways: Map<number, number>;
  /** The mutexes that were held at every use. */
  guards: readonly object[] | undefined;
  /** The pass that last relied on this, and the ways that it asked about. */
  reliedOnIn: number;
  asked: number;
}

export class Usage {
  /** Set when this pass has left out a thread that it should not have. */
  isStale = false;
  private readonly table = new Map<Resource, Users>();
  private pass = 0;

  beginPass(): void {
    this.pass++;
    this.isStale = false;
  }

  private usersOf(resource: Resource): Users {
    let users = this.table.get(resource);
    if (users === undefined) {
      users = { ways: new Map(), guards: undefined, reliedOnIn: 0, asked: 0 };
      this.table.set(resource, users);
    }
    return users;
  }

  /** `held` has the mutexes of the base that the thread held when its move began. */
  note({ resource, how, under }: Use, kind: number, held: readonly object[]): void {
    const users = this.usersOf(resource);
    const { ways, guards } = users;
    const isRelied = users.reliedOnIn === this.pass;
    const isHeld = (mutex: object): boolean => mutex === under || held.includes(mutex);
    if (guards === undefined) users.guards = under ? [...held, under] : held;
    else if (!guards.every(isHeld)) {
      users.guards = guards.filter(isHeld);
      this.isStale ||= isRelied;
    }
    const before = ways.get(kind) ?? 0;
    if (before & BITS[how]) return;
    ways.set(kind, before | BITS[how]);
    this.isStale ||= isRelied && (users.asked & BITS[how]) !== 0;
  }

  private addUsers(users: Users, wanted: number, kinds: Set<number>): void {
    users.asked = users.reliedOnIn === this.pass ? users.asked | wanted : wanted;
    users.reliedOnIn = this.pass;
    if (wanted !== 0) for (const [kind, ways] of users.ways) if (ways & wanted) kinds.add(kind);
  }

  /** Adds the kinds that could get in the way of a use which has been noted. */
  addRivals({ resource, how }: Use, kinds: Set<number>): void {
    const users = this.usersOf(resource);
    // If every user needs a mutex that the caller holds or takes, none can come in between.
    this.addUsers(users, users.guards?.length ? 0 : CONFLICTS[how], kinds);
  }

  /** Adds the kinds that could end a wait for `resource`. */
  addHelpers(resource: Resource, kinds: Set<number>): void {
    this.addUsers(this.usersOf(resource), BITS.writes | BITS.gives, kinds);
  }
}
