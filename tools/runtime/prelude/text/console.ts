import { language } from "sojourn:natives";

language.installGlobals({
  console: {
    log(...values: unknown[]): void {
      let line = "";
      for (const value of values) line += `${line ? " " : ""}${value}`;
      language.write(1, `${line}\n`);
    },
  },
});
