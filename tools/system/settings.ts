// What describes a machine, apart from its software.

export interface MachineSettings {
  readonly cores: number;
  readonly seed: number;
  readonly sched: string;
  readonly quantum: number;
  readonly memory: "sc" | "tso";
  /** Default: "real". */
  readonly clock?: "real" | "ideal";
}

export const DEFAULT_SETTINGS: MachineSettings = {
  cores: 4,
  seed: 1,
  sched: "priority",
  quantum: 10,
  memory: "sc",
};
