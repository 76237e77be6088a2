// Looks for fair cycles: schedules that can go on for ever without denying anyone what fairness promises.
//
// Each move meets a duty. A thread that gets a core again and again must take steps, and must in the end use
// up its slice unless it gives the core away. Those duties are strong: they bind if they come up anywhere in
// the cycle. Time-outs, interrupts and buffered stores are weak duties: they bind only if they never go away.
import { MOVE_KINDS, type Move } from "../model/moves.ts";
import { ComponentFinder } from "./components.ts";
import { END, type Graph, NO_SLOT } from "./graph.ts";
import { cheapestPath } from "./paths.ts";
import { ThreadClasses } from "./thread-classes.ts";

/** A way round a component, as edges. It may leave identical threads in each other's places. */
export interface Tour {
  readonly start: number;
  readonly edges: readonly number[];
}

/** A kind of move, and who is owed it: a thread, a core or a device. */
type Duty = number;
/** Names the thread in a slot. */
type Namer = (slot: number) => number;

function duty(kind: Move["kind"], owner: number): Duty {
  return owner * MOVE_KINDS.length + MOVE_KINDS.indexOf(kind);
}

function kindOf(owed: Duty): Move["kind"] {
  return MOVE_KINDS[owed % MOVE_KINDS.length];
}

function isStrong(owed: Duty): boolean {
  return kindOf(owed) === "step" || kindOf(owed) === "slice end";
}

function isThreads(kind: Move["kind"]): boolean {
  return kind !== "service" && kind !== "device";
}

export class FairCycles {
  private readonly finder: ComponentFinder;

  /** No cycle may have an edge that `isRelief` accepts. */
  constructor(
    private readonly graph: Graph,
    private readonly isRelief: (edge: number) => boolean,
  ) {
    this.finder = new ComponentFinder(graph);
  }

  private readonly isAllowed = (edge: number): boolean =>
    !this.isRelief(edge) && this.graph.kindOf(edge) !== "spurious wake-up";

  /** What the move is owed as, if fairness promises it. */
  private dutyOf(edge: number, name: Namer): Duty | undefined {
    const { graph } = this;
    const kind = graph.kindOf(edge);
    if (kind === "choice" || kind === "spurious wake-up") return undefined;
    if (isThreads(kind)) return duty(kind, name(graph.slotOf(edge)));
    return duty(kind, kind === "device" ? graph.extraOf(edge) : graph.coreOf(edge));
  }

  private meets(edge: number, name: Namer): (Duty | undefined)[] {
    const renewed = this.graph.renewedBy(edge);
    return [this.dutyOf(edge, name), renewed === NO_SLOT ? undefined : duty("slice end", name(renewed))];
  }

  private dutiesIn(state: number, name: Namer): Duty[] {
    return this.graph.edgesOf(state).flatMap((edge) => this.dutyOf(edge, name) ?? []);
  }

  /** While a `choose` waits for its answer nothing else is offered, though nothing has gone away. */
  private lacks(state: number, owed: Duty, name: Namer): boolean {
    return (
      this.graph.kindOf(this.graph.firstEdge(state)) !== "choice" &&
      !this.dutiesIn(state, name).includes(owed)
    );
  }

  /** Whether there is a state in which a weak duty is not owed, to some thread of its class if it is a thread's. */
  private goesAway(owed: Duty, component: readonly number[], classes: ThreadClasses): boolean {
    const [kind, owner] = [kindOf(owed), Math.floor(owed / MOVE_KINDS.length)];
    return component.some((state) => {
      if (!isThreads(kind)) return this.lacks(state, owed, (slot) => slot);
      return [...this.graph.flagsOf(state)].some(
        (_, slot) =>
          classes.of(state, slot) === owner && this.lacks(state, duty(kind, slot), (other) => other),
      );
    });
  }

  /** A component whose states and inner edges, all taken again and again, make a fair schedule. */
  fairComponent(states: Iterable<number>): Set<number> | undefined {
    const { graph, isAllowed } = this;
    const pending = this.finder.cyclic(states, isAllowed);
    for (let component = pending.pop(); component !== undefined; component = pending.pop()) {
      const members = component;
      const classes = new ThreadClasses(graph, members, isAllowed);
      const namer =
        (state: number): Namer =>
        (slot) =>
          classes.of(state, slot);
      const [owed, met] = [new Set<Duty | undefined>(), new Set<Duty | undefined>([undefined])];
      for (const state of members) {
        const name = namer(state);
        for (const edge of graph.edgesOf(state)) {
          owed.add(this.dutyOf(edge, name));
          if (isAllowed(edge) && classes.has(graph.targets.at(edge)))
            for (const one of this.meets(edge, name)) met.add(one);
        }
      }
      const unmet = [...owed].filter((one): one is Duty => !met.has(one));
      // A weak duty that is everywhere in the component is everywhere in each part of it too.
      if (unmet.some((one) => !isStrong(one) && !this.goesAway(one, members, classes))) continue;
      const strong = new Set(unmet.filter(isStrong));
      if (strong.size === 0) return new Set(members);
      const rest = members.filter(
        (state) => !this.dutiesIn(state, namer(state)).some((one) => strong.has(one)),
      );
      for (const part of this.finder.cyclic(rest, isAllowed)) pending.push(part);
    }
    return undefined;
  }

  /** Goes round from `start`, and takes a detour for each duty that is still open, until the tour is fair. */
  tour(start: number, members: ReadonlySet<number>): Tour {
    const { graph } = this;
    const isInside = (edge: number): boolean => this.isAllowed(edge) && members.has(graph.targets.at(edge));
    // Threads are named by their slots at the start.
    let here = { state: start, names: [...graph.flagsOf(start)].map((_, slot) => slot) };
    const stops = [here];
    const edges: number[] = [];
    const met = new Set<Duty | undefined>();
    const namer =
      ({ names }: typeof here): Namer =>
      (slot) =>
        names[slot];
    const extend = (isGoal: (edge: number, slot: number) => boolean, slot = NO_SLOT): void => {
      for (const edge of cheapestPath(graph, here.state, isGoal, isInside, slot) ?? []) {
        const { names } = here;
        for (const one of this.meets(edge, namer(here))) met.add(one);
        here = {
          state: graph.targets.at(edge),
          names: Array.from(graph.originsOf(edge), (origin) => names[origin.charCodeAt(0)]),
        };
        stops.push(here);
        edges.push(edge);
      }
    };
    for (;;) {
      const isOpen = (one: Duty): boolean =>
        !met.has(one) && (isStrong(one) || !stops.some((stop) => this.lacks(stop.state, one, namer(stop))));
      const open = stops.flatMap((stop) => this.dutiesIn(stop.state, namer(stop))).find(isOpen);
      if (open !== undefined) {
        const owner = Math.floor(open / MOVE_KINDS.length);
        const following =
          (tracked: number): Namer =>
          (slot) =>
            slot === tracked ? owner : owner + 1;
        extend(
          (edge, slot) =>
            this.meets(edge, following(slot)).includes(open) ||
            (!isStrong(open) &&
              this.lacks(graph.targets.at(edge), open, following(graph.slotAfter(edge, slot)))),
          isThreads(kindOf(open)) ? here.names.indexOf(owner) : NO_SLOT,
        );
      } else if (edges.length === 0 || here.state !== start)
        extend((edge) => graph.targets.at(edge) === start);
      else return { start, edges };
    }
  }
}

/**
 * For starvation: a graph with a state for each thread of each of `states`, in which that thread is followed. An edge
 * leads nowhere if the thread makes progress, ends or joins. `sources` gives the state, slot and edge behind each.
 */
export function followEachThread(
  graph: Graph,
  states: readonly number[],
): { product: Graph; places: [state: number, slot: number][]; edges: number[] } {
  const product = graph.emptyCopy();
  const places: [number, number][] = [];
  const firsts = new Map<number, number>();
  for (const state of states) {
    firsts.set(state, places.length);
    for (let slot = 0; slot < graph.flagsOf(state).length; slot++) {
      places.push([state, slot]);
      product.setFlags(product.addState(), graph.flagsOf(state));
    }
  }
  const edges: number[] = [];
  for (const [from, [state, slot]] of places.entries()) {
    const isExcused = "jd".includes(graph.flagsOf(state)[slot]);
    for (const edge of graph.edgesOf(state)) {
      const [first, next] = [firsts.get(graph.targets.at(edge)), graph.slotAfter(edge, slot)];
      const isRelief =
        isExcused || next === NO_SLOT || (graph.progressed(edge) && graph.slotOf(edge) === slot);
      product.copyEdge(graph, edge, from, first === undefined || isRelief ? END : first + next);
      edges.push(edge);
    }
  }
  return { product, places, edges };
}
