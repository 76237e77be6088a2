// The console. Each call writes once, so the lines of different threads never mix.
import { language } from "sojourn:natives";

function print(descriptor: 1 | 2, values: unknown[]): void {
  let line = "";
  for (let index = 0; index < values.length; index++) line += `${index ? " " : ""}${String(values[index])}`;
  language.write(descriptor, `${line}\n`);
}

language.installGlobals({
  console: {
    log: (...values: unknown[]): void => print(1, values),
    error: (...values: unknown[]): void => print(2, values),
  },
});
