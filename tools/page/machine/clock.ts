// Pause, step and speed.
import { button, element } from "../../viewer/elements.ts";

const SPEEDS = [
  [10, "10× faster"],
  [1, "Real time"],
  [0.1, "10× slower"],
  [0.01, "100× slower"],
  [0.001, "1000× slower"],
] as const;

export class ClockControls {
  readonly element: HTMLFieldSetElement;
  private isPaused = false;
  private readonly pause = button("Pause", "Pause or resume the machine (F8)", () =>
    this.setPaused(!this.isPaused),
  );
  private readonly speeds = element("select", { "aria-label": "Speed" });

  constructor(
    private readonly onChange: () => void,
    onStep: () => void,
  ) {
    for (const [speed, name] of SPEEDS) this.speeds.add(new Option(name, String(speed), false, speed === 1));
    this.speeds.onchange = onChange;
    this.pause.id = "pause";
    const step = button("Step", "Run to the next context switch (F9)", () => {
      this.setPaused(true);
      onStep();
    });
    this.element = element(
      "fieldset",
      { "aria-label": "The machine's clock" },
      this.pause,
      step,
      this.speeds,
    );
    addEventListener("keydown", (event) => {
      if (event.key === "F8") this.pause.click();
      else if (event.key === "F9") step.click();
      else return;
      event.preventDefault();
    });
  }

  get speed(): number {
    return this.isPaused ? 0 : Number(this.speeds.value);
  }

  setPaused(isPaused: boolean): void {
    this.isPaused = isPaused;
    this.pause.textContent = isPaused ? "Resume" : "Pause";
    this.pause.classList.toggle("primary", isPaused);
    this.onChange();
  }
}
