// Chooses which threads the search must follow from a state.
//
// It is enough to follow a set of threads if nothing that the others can ever do, before one of the set has
// moved, conflicts with the set's next moves or wakes one of its members. `docs/checking.md` has the argument.
import type { Frame } from "../../runtime/processor.ts";
import { Closure, type Routine } from "../../runtime/values.ts";
import type { Reduction } from "../search/pass.ts";
import { isLeftOut, type Trial, type Trials } from "../search/trials.ts";
import { birthOf } from "./calls.ts";
import type { SpecEffects } from "./monitor.ts";
import type { SpecThread, SpecThreads } from "./threads.ts";
import type { SpecWorld } from "./world.ts";

export class PersistentSets implements Reduction {
  /** Places from which a thread moves only where all threads do, since a loop through them would leave others out. */
  readonly sticky = new Set<number>();
  private readonly places = new Map<Routine, number[]>();
  private lastPlace = 0;

  constructor(private readonly world: SpecWorld) {}

  get isStale(): boolean {
    return this.world.usage.isStale;
  }

  placeOf(trials: Trials, id: number): number {
    const { alive } = trials.from.situation.threads as SpecThreads;
    let frame: Frame | undefined = alive.find((thread) => thread.id === id)?.top;
    while (frame !== undefined && Closure.routine(frame.closure).file?.wrapper !== false)
      frame = frame.caller;
    if (frame === undefined) return 0;
    const routine = Closure.routine(frame.closure);
    const sites = this.places.get(routine) ?? [];
    this.places.set(routine, sites);
    sites[frame.site] ??= ++this.lastPlace;
    return sites[frame.site];
  }

  choose(trials: Trials, latest: number): Trial[] | undefined {
    const { moves } = trials;
    if (moves.length < 2 || moves.some(({ kind }) => kind !== "step")) return undefined;
    // The thread that has just moved is the likeliest to have a move that makes trying the others needless.
    const first = Math.max(
      0,
      moves.findIndex((move) => move.thread === latest),
    );
    let best: Trial[] | undefined;
    for (let count = 0; count < moves.length; count++) {
      const seed = trials.original((first + count) % moves.length);
      const set = moves[seed].isLastResort
        ? undefined
        : this.setAround(trials, seed, best?.length ?? Number.POSITIVE_INFINITY);
      if (set?.length === 1) return set;
      best = set ?? best;
    }
    return best;
  }

  /** The open moves of a set of threads that is enough, if it has fewer than `most`. */
  private setAround(trials: Trials, seed: number, most: number): Trial[] | undefined {
    if (isLeftOut(trials.trial(seed))) return undefined;
    const { alive, kinds: born } = trials.from.situation.threads as SpecThreads;
    const members = [trials.moves[seed].thread];
    const kinds = new Set<number>();
    const included = new Set<number>();
    const open: Trial[] = [];
    const include = (id: number): unknown => members.includes(id) || members.push(id);
    for (const id of members) {
      const thread = alive.find((other) => other.id === id) as SpecThread;
      const index = trials.moves.findIndex((move) => move.thread === id && !move.isLastResort);
      const trial = index < 0 ? undefined : trials.trial(index);
      const effects = trial?.effects as SpecEffects | undefined;
      // A move that ends the run takes away every other thread's, and with them the chance to learn what those use.
      if (effects?.isGlobal || effects?.ended) return undefined;
      if (trial && !isLeftOut(trial)) {
        if (open.push(trial) >= most) return undefined;
        if (this.sticky.size > 0 && this.sticky.has(this.placeOf(trials, id))) return undefined;
      }
      // Only the first need move, for as long as it alone keeps this thread waiting.
      if (effects?.waitsFor?.length)
        include(effects.waitsFor.find((other) => members.includes(other)) ?? effects.waitsFor[0]);
      this.addNeeded(thread, effects, kinds);
      for (const kind of kinds) {
        if (included.has(kind)) continue;
        included.add(kind);
        for (const other of alive) if (other.kind === kind) include(other.id);
        // More of that kind may be yet to come.
        this.world.usage.addHelpers(birthOf(kind, born), kinds);
      }
    }
    return open;
  }

  /** Adds the kinds that could get in a thread's way, or end its wait. */
  private addNeeded({ kind, pause }: SpecThread, effects: SpecEffects | undefined, kinds: Set<number>): void {
    const { usage, monitor } = this.world;
    for (const use of effects?.uses ?? []) usage.addRivals(use, kinds);
    if (effects?.awaited !== undefined) usage.addHelpers(effects.awaited, kinds);
    if (pause?.on === "cond")
      usage.addHelpers(monitor.resourceFor(pause.cond, `kernel let ${pause.cond.name}`), kinds);
    if (pause?.on === "park") usage.addHelpers(`park ${kind}`, kinds);
    if (this.world.kinds.isVictim(kind)) usage.addHelpers(`life ${kind}`, kinds);
  }
}
