// The bugs that show only once every state is known: livelock, starvation, and threads that nothing can wake.
import type { Identity } from "../model/state-space.ts";
import { ComponentFinder } from "./components.ts";
import { FairCycles, followEachThread } from "./fairness.ts";
import type { Findings } from "./findings.ts";
import { END, type Graph, NO_SLOT, Walk } from "./graph.ts";
import { cheapestPath, pathFromStart } from "./paths.ts";
import { ThreadClasses } from "./thread-classes.ts";

export class Liveness {
  /** The states that lie on a cycle. */
  private readonly cyclic: number[];

  constructor(
    private readonly graph: Graph,
    private readonly start: Identity,
    private readonly findings: Findings,
  ) {
    const all = Array.from({ length: graph.states }, (_, state) => state);
    this.cyclic = new ComponentFinder(graph).cyclic(all, () => true).flat();
  }

  get hasCycles(): boolean {
    return this.cyclic.length > 0;
  }

  search(starvation: boolean): void {
    // If all that runs for ever is daemons, then a stuck thread is the cause, and their running is not.
    if (this.cyclic.some((state) => this.graph.flagsOf(state).includes("d"))) this.findStuck();
    this.findLivelock();
    if (starvation) this.findStarvation();
    this.findStuck();
  }

  /** Also gives the state that it leads to. */
  private walkTo(isGoal: (state: number) => boolean): [Walk, number] {
    const stem = pathFromStart(this.graph, isGoal);
    return [
      new Walk(this.graph, this.start).follow(stem),
      stem.length === 0 ? 0 : this.graph.targets.at(stem[stem.length - 1]),
    ];
  }

  /** `slot` is that of the thread that starves, if one does. */
  private reportLasso(walk: Walk, state: number, edges: readonly number[], slot: number): void {
    const { graph } = this;
    const [moves, { order }] = [walk.moves.splice(0), walk];
    // Identical threads may have changed places, and then it takes several rounds until each is back in its own.
    do walk.follow(edges);
    while (walk.order.some((id, index) => id !== order[index]));
    const isWayOut = (edge: number, tracked: number): boolean => {
      const target = graph.targets.at(edge);
      if (target === END || slot === NO_SLOT) return target === END || graph.progressed(edge);
      const next = graph.slotAfter(edge, tracked);
      return (
        (graph.progressed(edge) && graph.slotOf(edge) === tracked) ||
        next === NO_SLOT ||
        graph.flagsOf(target)[next] === "j"
      );
    };
    const escapable = cheapestPath(graph, state, isWayOut, undefined, slot) !== undefined;
    this.findings.report(slot === NO_SLOT ? "livelock" : "starvation", () => moves, {
      cycle: walk.moves,
      escapable,
      starved: order[slot],
    });
  }

  private findLivelock(): void {
    if (this.findings.bug) return;
    const cycles = new FairCycles(this.graph, (edge) => this.graph.progressed(edge));
    const members = cycles.fairComponent(this.cyclic);
    if (members === undefined) return;
    const [walk, state] = this.walkTo((other) => members.has(other));
    this.reportLasso(walk, state, cycles.tour(state, members).edges, NO_SLOT);
  }

  private findStarvation(): void {
    if (this.findings.bug) return;
    const { product, places, edges } = followEachThread(this.graph, this.cyclic);
    const cycles = new FairCycles(product, () => false);
    const members = cycles.fairComponent(places.keys());
    if (members === undefined) return;
    const byState = new Map(
      [...members].sort((left, right) => right - left).map((member) => [places[member][0], member]),
    );
    const [walk, state] = this.walkTo((other) => byState.has(other));
    const start = byState.get(state) ?? 0;
    this.reportLasso(
      walk,
      state,
      cycles.tour(start, members).edges.map((edge) => edges[edge]),
      places[start][1],
    );
  }

  /** A component that no move leads out of is all the future there is. A blocked thread that never moves in it is stuck. */
  private findStuck(): void {
    const { graph, findings } = this;
    if (findings.bug) return;
    const isAllowed = (edge: number): boolean => graph.kindOf(edge) !== "spurious wake-up";
    const stuckIn = new Map<number, number[]>();
    for (const component of new ComponentFinder(graph).cyclic(this.cyclic, isAllowed)) {
      const members = new Set(component);
      const edges = component.flatMap((state) => graph.edgesOf(state).filter(isAllowed));
      if (edges.some((edge) => !members.has(graph.targets.at(edge)))) continue;
      const classes = new ThreadClasses(graph, component, isAllowed);
      const [blocked, excused] = [new Set<number>(), new Set<number>()];
      for (const edge of edges)
        if (graph.slotOf(edge) !== NO_SLOT)
          excused.add(classes.of(graph.sources.at(edge), graph.slotOf(edge)));
      for (const state of component) {
        for (const [slot, flag] of [...graph.flagsOf(state)].entries())
          if (flag !== "r") (flag === "b" ? blocked : excused).add(classes.of(state, slot));
      }
      const isStuck = (state: number, slot: number): boolean =>
        blocked.has(classes.of(state, slot)) && !excused.has(classes.of(state, slot));
      for (const state of component) {
        const slots = [...graph.flagsOf(state)].map((_, slot) => slot).filter((slot) => isStuck(state, slot));
        if (slots.length > 0) stuckIn.set(state, slots);
      }
    }
    if (stuckIn.size === 0) return;
    const [{ moves, order }, state] = this.walkTo(
      (other) => stuckIn.has(other) && graph.kindOf(graph.firstEdge(other)) !== "choice",
    );
    findings.report("deadlock", () => moves, { stuck: stuckIn.get(state)?.map((slot) => order[slot]) });
  }
}
