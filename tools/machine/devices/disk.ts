// A disk of blocks. It does one transfer at a time: the arm seeks to the block's track, waits for the block to
// come round, and reads or writes it as it passes. The blocks are in memory, and gone when the power goes off.
import type { Value } from "../../runtime/values.ts";
import { below, flagOf, textOf } from "../instructions/table.ts";
import { NEVER, toTicks } from "../time.ts";
import { Device, type RegisterTable, type Wiring } from "./device.ts";
import { Line } from "./interrupt-controller.ts";

const TRACKS = 64;
const BLOCKS_PER_TRACK = 16;
const BLOCK_LENGTH = 512;
/** One turn takes 4 ms, which is 15,000 turns a minute. */
const BLOCK_TICKS = toTicks(0.25);
const TURN_TICKS = BLOCKS_PER_TRACK * BLOCK_TICKS;
const SETTLE_TICKS = toTicks(0.5);
const TRACK_TICKS = toTicks(0.25);

type DiskState = {
  /** As far as the last one that has been written. */
  readonly blocks: readonly string[];
  /** Where the arm is. */
  readonly track: number;
  readonly block: number;
  readonly data: string;
  readonly command: "read" | "write" | null;
  readonly doneAt: number;
  readonly interrupts: boolean;
};

export class BlockDisk extends Device<DiskState> {
  readonly line = Line.disk;

  override readonly registers: RegisterTable<"disk"> = {
    blocks: { read: () => TRACKS * BLOCKS_PER_TRACK },
    blockLength: { read: () => BLOCK_LENGTH },
    block: { write: (value) => this.prepare({ block: below(TRACKS * BLOCKS_PER_TRACK, value, "a block") }) },
    data: { read: () => this.state.data, write: (value) => this.prepare({ data: dataOf(value) }) },
    command: { write: (value) => this.start(value) },
    busy: { read: () => this.state.command !== null },
    interrupts: { write: (value) => this.update({ interrupts: flagOf(value) }) },
  };

  constructor(wiring: Wiring) {
    super(wiring, {
      blocks: [],
      track: 0,
      block: 0,
      data: "",
      command: null,
      doneAt: NEVER,
      interrupts: true,
    });
  }

  override get nextEventAt(): number {
    return this.state.doneAt;
  }

  override act(now: number): void {
    const { blocks, block, data, command, interrupts } = this.state;
    if (command === "read") this.update({ data: blocks[block] ?? "" });
    else {
      const length = Math.max(blocks.length, block + 1);
      this.update({ blocks: Array.from({ length }, (_, at) => (at === block ? data : (blocks[at] ?? ""))) });
    }
    this.update({ command: null, doneAt: NEVER });
    if (interrupts) this.wiring.raise(this.line, now);
  }

  private prepare(changes: Partial<DiskState>): void {
    if (this.state.command !== null) throw new Error("the disk is still busy with its last command");
    this.update(changes);
  }

  private start(command: Value): void {
    if (command !== "read" && command !== "write")
      throw new TypeError('the disk\'s command must be "read" or "write"');
    const { block } = this.state;
    const track = Math.floor(block / BLOCKS_PER_TRACK);
    const distance = Math.abs(track - this.state.track);
    const onTrackAt = this.wiring.ticks() + (distance === 0 ? 0 : SETTLE_TICKS + distance * TRACK_TICKS);
    // The disk has been turning since boot, so the time says which block is under the head.
    const angle = (block % BLOCKS_PER_TRACK) * BLOCK_TICKS;
    const rotation = (angle - (onTrackAt % TURN_TICKS) + TURN_TICKS) % TURN_TICKS;
    this.prepare({ command, track, doneAt: onTrackAt + rotation + BLOCK_TICKS });
    this.wiring.expect(this.state.doneAt);
  }
}

function dataOf(value: Value): string {
  const text = textOf(value);
  if (text.length > BLOCK_LENGTH) throw new RangeError(`a block holds at most ${BLOCK_LENGTH} characters`);
  return text;
}
