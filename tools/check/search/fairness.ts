// Looks for fair cycles: schedules that can go on for ever without denying anyone what fairness promises.
//
// Each move meets a duty. A thread that gets a core again and again must take steps, and must in the end use
// up its slice unless it gives the core away. Those duties are strong: they bind if they come up anywhere in
// the cycle. Time-outs, interrupts and buffered stores are weak duties: they bind only if they never go away.
import { ComponentFinder } from "./components.ts";
import { END, type Graph } from "./graph.ts";
import { cheapestPath, pathFromStart } from "./paths.ts";

/** A way into a cycle, and the cycle, as edges. */
export interface Lasso {
  readonly stem: readonly number[];
  readonly cycle: readonly number[];
  /** Whether other choices could still lead out of it, to progress or to the program's end. */
  readonly escapable: boolean;
}

type Duty = string;

function isStrong(duty: Duty): boolean {
  return duty.startsWith("step") || duty.startsWith("slice");
}

export class FairCycles {
  private readonly finder: ComponentFinder;

  constructor(private readonly graph: Graph) {
    this.finder = new ComponentFinder(graph);
  }

  private allStates(): number[] {
    return Array.from({ length: this.graph.states }, (_, state) => state);
  }

  hasAnyCycle(): boolean {
    return this.finder.cyclic(this.allStates(), () => true).length > 0;
  }

  /** What the move is owed as, if fairness promises it. */
  private dutyOf(edge: number): Duty | undefined {
    const kind = this.graph.kindOf(edge);
    if (kind === "choice" || kind === "spurious wake-up") return undefined;
    return `${kind} ${kind === "service" || kind === "drain" ? this.graph.coreOf(edge) : this.graph.threads.at(edge)}`;
  }

  private dutiesMetBy(edge: number): (Duty | undefined)[] {
    return [this.dutyOf(edge), `slice end ${this.graph.renewed.at(edge)}`];
  }

  private dutiesIn(state: number): Duty[] {
    return this.graph.edgesOf(state).flatMap((edge) => this.dutyOf(edge) ?? []);
  }

  /** While a `choose` waits for its answer nothing else is offered, though nothing has gone away. */
  private lacks(state: number, duty: Duty): boolean {
    return (
      this.graph.kindOf(this.graph.firstEdge(state)) !== "choice" && !this.dutiesIn(state).includes(duty)
    );
  }

  /** A component whose states and inner edges, all taken again and again, make a fair schedule. */
  private fairComponent(
    states: readonly number[],
    isAllowed: (edge: number) => boolean,
  ): Set<number> | undefined {
    const { graph } = this;
    const pending = this.finder.cyclic(states, isAllowed);
    for (let component = pending.pop(); component !== undefined; component = pending.pop()) {
      const members = new Set(component);
      const unmet = new Set(component.flatMap((state) => this.dutiesIn(state)));
      for (const edge of component.flatMap((state) => graph.edgesOf(state))) {
        if (!isAllowed(edge) || !members.has(graph.targets.at(edge))) continue;
        for (const duty of this.dutiesMetBy(edge)) unmet.delete(duty ?? "");
      }
      // A weak duty that is everywhere in the component is everywhere in each part of it too.
      if ([...unmet].some((duty) => !isStrong(duty) && !component.some((state) => this.lacks(state, duty))))
        continue;
      const rest = component.filter(
        (state) => !this.dutiesIn(state).some((duty) => isStrong(duty) && unmet.has(duty)),
      );
      if (rest.length === component.length) return members;
      for (const part of this.finder.cyclic(rest, isAllowed)) pending.push(part);
    }
    return undefined;
  }

  /** Goes round from `start`, and takes a detour for each duty that is still open, until the tour is fair. */
  private tour(start: number, isInside: (edge: number) => boolean): number[] {
    const { graph } = this;
    const edges: number[] = [];
    const position = (): number => (edges.length === 0 ? start : graph.targets.at(edges[edges.length - 1]));
    const extend = (isGoal: (edge: number) => boolean): void => {
      for (const edge of cheapestPath(graph, position(), isGoal, isInside) ?? []) edges.push(edge);
    };
    for (;;) {
      const states = [start, ...edges.map((edge) => graph.targets.at(edge))];
      const met = new Set(edges.flatMap((edge) => this.dutiesMetBy(edge)));
      const isOpen = (duty: Duty): boolean =>
        !met.has(duty) && (isStrong(duty) || !states.some((state) => this.lacks(state, duty)));
      const open = states.flatMap((state) => this.dutiesIn(state)).find(isOpen);
      if (open !== undefined) {
        extend(
          (edge) =>
            this.dutiesMetBy(edge).includes(open) ||
            (!isStrong(open) && this.lacks(graph.targets.at(edge), open)),
        );
      } else if (edges.length === 0 || position() !== start)
        extend((edge) => graph.targets.at(edge) === start);
      else return edges;
    }
  }

  /** A fair cycle through states that `isAmong` accepts, with no edge that `isRelief` accepts. */
  find(isAmong: (state: number) => boolean, isRelief: (edge: number) => boolean): Lasso | undefined {
    const { graph } = this;
    const isAllowed = (edge: number): boolean => !isRelief(edge) && graph.kindOf(edge) !== "spurious wake-up";
    const members = this.fairComponent(this.allStates().filter(isAmong), isAllowed);
    if (members === undefined) return undefined;
    const stem = pathFromStart(graph, (state) => members.has(state));
    const start = stem.length === 0 ? 0 : graph.targets.at(stem[stem.length - 1]);
    const cycle = this.tour(start, (edge) => isAllowed(edge) && members.has(graph.targets.at(edge)));
    const leaves = (edge: number): boolean =>
      graph.targets.at(edge) === END || !isAmong(graph.targets.at(edge));
    return {
      stem,
      cycle,
      escapable: cheapestPath(graph, start, (edge) => isRelief(edge) || leaves(edge)) !== undefined,
    };
  }
}
