// The colours of figures and pages. None carries a meaning alone: each comes with a shape, a pattern or a word.

export const LIGHT = {
  page: "#eef0f4",
  paper: "#ffffff",
  shade: "#f4f6f9",
  rule: "#dde1e8",
  faint: "#8992a1",
  muted: "#586273",
  ink: "#171c26",
  accent: "#b8430e",
  ready: "#b47c00",
  readyWash: "#fdf1cd",
  danger: "#c81e32",
  dangerWash: "#fde4e6",
  holding: "#44546f",
  raised: "#8b35c9",
  /** For words on any solid colour. */
  onSolid: "#ffffff",
  /** Threads take these in turn. They keep clear of the colours that mean something. */
  threads: ["#2563d0", "#0b7f6c", "#5b54d6", "#3f7d1c", "#08769c", "#8a6238"],
};

export type Palette = typeof LIGHT;

export const DARK: Palette = {
  page: "#0c0f15",
  paper: "#161a23",
  shade: "#1c212c",
  rule: "#2c3342",
  faint: "#6b7689",
  muted: "#a0aabb",
  ink: "#e9edf4",
  accent: "#ff9760",
  ready: "#e3b341",
  readyWash: "#382f16",
  danger: "#ff6b78",
  dangerWash: "#431d25",
  holding: "#a9b8d2",
  raised: "#cf9bff",
  onSolid: "#0e1118",
  threads: ["#6ea8ff", "#3fcdb4", "#a19cff", "#8fce63", "#52c3ea", "#d4ac80"],
};

export function colourOf(thread: number, { threads }: Palette): string {
  return threads[Math.abs(Math.trunc(thread)) % threads.length];
}
