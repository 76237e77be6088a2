// Explains why a test's threads never ended: one of them polls, or they sleep on a word of memory.
import type { StampedEvent } from "../../../base/trace/events.ts";
import { ThreadModel } from "../../../base/trace/thread-model.ts";
import { active } from "../../machine/active.ts";
import { Address, type Context } from "../../machine/context.ts";
import { userFrames } from "../../machine/traps.ts";
import { Handle, type Value } from "../../runtime/values.ts";

const MOST_SHOWN = 6;

function isAddress(value: Value): boolean {
  return Handle.open(value) instanceof Address;
}

/** Runs no getter, since the word is a student's. */
function wordAt(address: Value): unknown {
  const { word } = (Handle.open(address) as Address).object as { word: object };
  return Object.getOwnPropertyDescriptor(word, "value")?.value;
}

function shown(value: unknown): string {
  return typeof value === "string" ? `"${value}"` : Object(value) === value ? "an object" : String(value);
}

export class Waits {
  /** At a deadlock: the calls in which threads wait on a word, as on a futex, and what each word holds. */
  words = "";
  private readonly model = new ThreadModel();
  /** For each thread whose latest system call was given an address, that call. */
  private readonly calls = new Map<Context, { readonly name: Value; readonly values: readonly Value[] }>();

  noticeCall(name: Value, values: readonly Value[]): void {
    if (values.some(isAddress)) this.calls.set(active.core.context, { name, values: [...values] });
    else if (this.calls.size > 0) this.calls.delete(active.core.context);
  }

  add(event: StampedEvent): void {
    // The events are a student's, and may be nonsense. No verdict rests on them.
    if (Object(event) !== event) return;
    this.model.add(event);
    if (event.kind === "deadlock") this.words = this.describeWords();
  }

  private describeWords(): string {
    return [...this.calls]
      .filter(([{ top }]) => userFrames(top) !== undefined)
      .slice(0, MOST_SHOWN)
      .map(([{ label }, { name, values }]) => {
        const list = values.map((value) => (isAddress(value) ? "word" : shown(value))).join(", ");
        return `${label} waits in ${typeof name === "string" ? name : ""}(${list}), and the word now holds ${shown(wordAt(values.find(isAddress)))}.`;
      })
      .join("\n");
  }

  /** The names of the threads that keep a call of `quiesce` from returning. */
  get pollers(): string[] {
    const threads = [...this.model.threads.values()];
    const caller = threads.find(({ wait }) => wait?.on === "quiesce");
    return threads
      .filter((thread) => thread.process === caller?.process)
      .filter(({ wait }) => wait === null || Number.isFinite(wait.deadline))
      .slice(0, MOST_SHOWN)
      .map(({ name }) => name);
  }
}
