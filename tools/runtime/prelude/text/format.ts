// The text for the arguments of `console.log`, with `%` directives if the first is a string.
import { printing } from "sojourn:natives";
import { isObject } from "../conversions.ts";

const DIRECTIVES = "sdifjoOc";

function toText(value: unknown): string {
  if (typeof value === "string") return value;
  const converts = typeof value === "function" || (isObject(value) && printing.hasOwnText(value));
  return converts ? `${value}` : printing.inspect(value, 0);
}

function toJson(value: unknown): string {
  try {
    return `${JSON.stringify(value)}`;
  } catch (error) {
    if (error instanceof TypeError && error.message.startsWith("Converting circular")) return "[Circular]";
    throw error;
  }
}

function convert(directive: string, value: unknown): string {
  if (directive === "s") return toText(value);
  if (directive === "j") return toJson(value);
  if (directive === "o") return printing.inspect(value, 4, true);
  if (directive === "O") return printing.inspect(value);
  // A style sheet means nothing to a terminal.
  if (directive === "c") return "";
  if (typeof value === "symbol") return "NaN";
  if (directive === "f") return printing.inspect(Number.parseFloat(`${value}`));
  if (typeof value === "bigint") return printing.inspect(value);
  // biome-ignore lint/correctness/useParseIntRadix: "0x10" is sixteen here, as it is on Node
  return printing.inspect(directive === "d" ? Number(value) : Number.parseInt(`${value}`));
}

export function format(values: unknown[]): string {
  const template = values[0];
  if (values.length < 2 || typeof template !== "string" || !template.includes("%"))
    return printing.join(...values);

  let text = "";
  let copied = 0;
  let used = 1;
  for (let at = template.indexOf("%"); at >= 0; at = template.indexOf("%", at + 2)) {
    const directive = template[at + 1];
    if (directive === "%" || (used < values.length && DIRECTIVES.includes(directive))) {
      text += template.slice(copied, at) + (directive === "%" ? "%" : convert(directive, values[used++]));
      copied = at + 2;
    }
  }
  return printing.join(text + template.slice(copied), ...values.slice(used));
}
