// Writes a random JavaScript program for each seed. Every program ends: loops are counted, and calls burn fuel.

const PREAMBLE = `
let fuel = 150;
function show(value, depth = 0) {
  if (typeof value === "function") return "function";
  if (typeof value !== "object" || value === null) return value === 0 && 1 / value < 0 ? "-0" : (typeof value)[0] + value;
  if (value instanceof Error) return value.name;
  let text = "";
  if (depth < 2) for (const key in value) text += key + ":" + show(value[key], depth + 1) + ",";
  return "{" + text + "}";
}
function log(value) { console.log(show(value)); return value; }
function burn() { if (--fuel < 0) throw "no fuel"; }
function short(value) { return typeof value === "string" && value.length > 40 ? value.length : value; }
function loud(value) { return { valueOf() { return log(value); }, toString() { return log("p"); } }; }
function caught(error) { return error instanceof Error ? error.name : error; }
function* each(...values) { try { for (const value of values) yield log(value); } finally { log("closed"); } }
const shared = { p: 1, q: "2", get r() { return log(3); }, set r(value) { log(value); } };
`;

const LITERALS = [
  "0",
  "1",
  "2",
  "3",
  "7",
  "(-1)",
  "0.5",
  '"p"',
  '"4"',
  '""',
  "true",
  "null",
  "undefined",
  "NaN",
];
const BINARY = "+ + + - - * / % & | ^ << >> >>> < <= > >= == != === !== && || ??".split(" ");
const ASSIGNING = "= = = += -= *= |= &&= ||= ??=".split(" ");
const KEYS = ["p", "q", "r"];

/**
 * What the code at some place may use. Functions, generators and classes are never values, since their text
 * differs from Node's, and neither are errors, for their messages.
 */
const TOP_LEVEL = {
  readable: [],
  writable: [],
  functions: [],
  generators: [],
  classes: [],
  jumps: [],
  /** Places such as `this.#hidden`, and whole expressions such as `arguments[0]`. */
  places: [],
  extras: [],
  yields: false,
  returns: false,
};

function extend(context, additions) {
  const lists = Object.entries(additions).map(([key, names]) => [key, [...context[key], ...names]]);
  return { ...context, ...Object.fromEntries(lists) };
}

function withVariables(context, names) {
  return extend(context, { readable: names, writable: names });
}

class Writer {
  names = 0;

  constructor(seed) {
    this.state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  }

  below(limit) {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return Math.floor(((this.state >>> 0) / 2 ** 32) * limit);
  }

  pick(choices) {
    return choices[this.below(choices.length)];
  }

  /** Runs one of the writers that apply here. */
  oneOf(...writers) {
    return this.pick(writers.filter(Boolean))();
  }

  fresh(prefix = "v") {
    return `${prefix}${this.names++}`;
  }

  place(context, depth) {
    const variable = context.writable.length > 0 && (() => this.pick(context.writable));
    return this.oneOf(
      variable,
      variable,
      variable,
      context.places.length > 0 && (() => this.pick(context.places)),
      () => `shared.${this.pick(KEYS)}`,
      depth > 0 && (() => `shared[(${this.expression(context, depth - 1)}) ? "p" : loud()]`),
    );
  }

  list(context, depth) {
    const item = () =>
      this.below(6) ? this.expression(context, depth) : `...${this.iterable(context, depth - 1)}`;
    return Array.from({ length: this.below(4) }, item).join(", ");
  }

  iterable(context, depth) {
    return this.oneOf(
      () => `[${this.list(context, depth - 1)}]`,
      () => `each(${this.list(context, depth - 1)})`,
      context.generators.length > 0 &&
        (() => `${this.pick(context.generators)}(${this.list(context, depth - 1)})`),
    );
  }

  /** A pattern over the targets that `target` gives, and a value that fits it. */
  pattern(context, depth, target) {
    const element = () => target() + (this.below(2) ? ` = ${this.expression(context, depth - 1)}` : "");
    const rest = () => (this.below(3) ? "" : `, ...${target()}`);
    return this.oneOf(
      () => [`[${element()}, ${this.pick(["", ","])} ${element()}${rest()}]`, this.iterable(context, depth)],
      () => [
        `{ p: ${element()}, q: [${element()}] = "xy"${rest()} }`,
        `{ p: ${this.expression(context, depth - 1)}, s: 1 }`,
      ],
      () => [`{ [loud()]: ${element()}, r: ${element()} }`, "shared"],
    );
  }

  expression(context, depth) {
    const { readable, functions, classes, extras } = context;
    if (depth <= 0 || this.below(8) === 0) {
      const known = this.pick([readable, readable, readable, extras, LITERALS, LITERALS]);
      return this.pick(known.length > 0 ? known : LITERALS);
    }
    const inner = () => this.expression(context, depth - 1);
    const list = () => this.list(context, depth - 1);
    const binary = () => `(${inner()} ${this.pick(BINARY)} ${inner()})`;
    const assignment = () => `(${this.place(context, depth)} ${this.pick(ASSIGNING)} short(${inner()}))`;
    return this.oneOf(
      binary,
      binary,
      binary,
      assignment,
      () => `(${this.place(context, depth)} = ${inner()})`,
      () => `(${this.pick(["-", "+", "~", "!", "typeof", "void"])} ${inner()})`,
      () => `(${this.place(context, depth)}${this.pick(["++", "--"])})`,
      () => `(${this.pick(["++", "--"])}${this.place(context, depth)})`,
      () => `(${inner()} ? ${inner()} : ${inner()})`,
      () => `(${inner()}, ${inner()})`,
      () => `${this.pick(["log", "log", "loud", "Math.abs", "Math.floor"])}(${inner()})`,
      () => `short(\`\${${inner()}}-\${${inner()}}\`)`,
      () => `[${list()}]${this.pick(["", "[0]", ".length"])}`,
      () => `({ p: ${inner()}, ...${inner()}, [${inner()}]: ${inner()} })`,
      () => `(${inner()})${this.pick([".p", "?.p", "?.p?.q", `?.[${inner()}]`, `?.s?.(${inner()})`])}`,
      () => `(${this.pattern(context, depth - 1, () => this.place(context, 0)).join(" = ")}, ${inner()})`,
      () => `(${this.callable(context, depth - 1, "arrow")})(${list()})`,
      functions.length > 0 && (() => `${this.pick(functions)}(${list()})`),
      classes.length > 0 &&
        (() => `new ${this.pick(classes)}(${list()})${this.pick(["", ".run(1)", ".value"])}`),
      context.yields && (() => `(yield ${inner()})`),
      context.yields && (() => `(yield* ${this.iterable(context, depth)})`),
    );
  }

  /** The parameters and the body of a function. */
  callable(outer, depth, kind, start = "") {
    const [first, second, rest] = [this.fresh(), this.fresh(), this.fresh()];
    let context = { ...outer, jumps: [], yields: false, returns: kind !== "constructor" };
    if (kind === "function" || kind === "generator")
      context = { ...context, places: [], extras: ["arguments[1]"] };
    const fallback = this.below(2)
      ? ""
      : ` = (burn(), ${this.expression(withVariables(context, [first]), 1)})`;
    context = { ...withVariables(context, [first, second, rest]), yields: kind === "generator" };
    const body = `burn(); ${start} ${this.statements(context, depth - 1, (end) => `${end.returns ? "return" : ""} ${this.expression(end, 2)};`)}`;
    return `(${first}, ${second}${fallback}, ...${rest}) ${kind === "arrow" ? "=>" : ""} { ${body} }`;
  }

  class(outer, depth, name) {
    const parent = this.below(2) ? this.pick(outer.classes) : undefined;
    const plain = { ...outer, yields: false, places: [], extras: [] };
    const inherited = parent ? ["super.run(2)", "super.value"] : [];
    const member = {
      ...plain,
      places: ["this.#hidden", "this.p", `${name}.count`],
      extras: ["this.value", ...inherited],
    };
    return `class ${name} ${parent ? `extends ${parent}` : ""} {
      #hidden = (burn(), ${this.expression(plain, 2)}); p = ${this.expression(member, 1)};
      static count = ${this.expression(plain, 1)};
      constructor${this.callable(plain, depth - 1, "constructor", parent ? `super(${this.list(plain, 1)});` : "")}
      get value() { burn(); return ${this.expression(member, 2)}; }
      run${this.callable(member, depth, "method")}
    }`;
  }

  /** Returns the declaration and the context after it. */
  declaration(context, depth) {
    const name = this.fresh();
    const value = () => this.expression(context, 2);
    const callable = extend(context, { functions: [name] });
    return this.oneOf(
      () => [`let ${name}${this.below(4) ? ` = ${value()}` : ""};`, withVariables(context, [name])],
      () => [`${this.pick(["let", "var"])} ${name} = ${this.below(5)};`, withVariables(context, [name])],
      () => [`const ${name} = ${value()};`, extend(context, { readable: [name] })],
      () => {
        const names = [];
        const pattern = this.pattern(context, 2, () => names[names.push(this.fresh()) - 1]);
        return [`${this.pick(["let", "var"])} ${pattern.join(" = ")};`, withVariables(context, names)];
      },
      depth > 0 && (() => [`function ${name}${this.callable(callable, depth, "function")}`, callable]),
      depth > 0 && (() => [`const ${name} = ${this.callable(callable, depth, "arrow")};`, callable]),
      depth > 0 &&
        (() => [
          `function* ${name}${this.callable(context, depth, "generator")}`,
          extend(context, { generators: [name] }),
        ]),
      depth > 1 && (() => [this.class(context, depth - 1, name), extend(context, { classes: [name] })]),
    );
  }

  loop(outer, depth) {
    const [label, name] = [this.fresh("label"), this.fresh()];
    const context = extend(outer, { jumps: ["break", "continue", `break ${label}`, `continue ${label}`] });
    const counting = extend(context, { readable: [name] });
    const body = (inside) => `{ later[later.length] = () => ${name}; ${this.statements(inside, depth - 1)} }`;
    return this.oneOf(
      () =>
        `${label}: for (let ${name} = 0; ${name} < 3; ${name}++, ${this.expression(outer, 1)}) ${body(counting)}`,
      () => `{ let ${name} = 0; ${label}: while (${name}++ < 2) ${body(counting)} }`,
      () => `{ let ${name} = 0; ${label}: do ${body(counting)} while (++${name} < 2); }`,
      () =>
        `${label}: for (let ${name} of ${this.iterable(outer, 2)}) ${body(withVariables(context, [name]))}`,
      () => `${label}: for (const ${name} in { p: 1, q: ${this.expression(outer, 1)} }) ${body(counting)}`,
    );
  }

  statement(context, depth) {
    const value = () => this.expression(context, 1 + this.below(3));
    const leave = () =>
      this.pick([...context.jumps, `throw ${value()}`, context.returns ? `return ${value()}` : ""]);
    const block = (inside = context) => `{ ${this.statements(inside, depth - 1)} }`;
    const name = this.fresh();
    const handler = () =>
      `catch (${name}) { log(${name} = caught(${name})); ${block(withVariables(context, [name]))} }`;
    const simple = [
      () => `log(${value()});`,
      () => `${this.place(context, 1)} ${this.pick(ASSIGNING)} short(${value()});`,
      () => `${value()};`,
      () => `if (${value()}) ${leave()};`,
    ];
    if (depth <= 0) return this.oneOf(...simple);
    const arm = () =>
      this.statement(extend(context, { jumps: ["break"] }), depth - 1) + this.pick(["", "break;"]);
    const command = () => `log(${name}.${this.pick(["next", "next", "return", "throw"])}(${value()}));`;
    return this.oneOf(
      ...simple,
      () => this.loop(context, depth),
      () => this.loop(context, depth),
      () => `if (${value()}) ${block()} ${this.pick(["", "else", `else if (${value()})`])} ${block()}`,
      () => `try ${block()} ${handler()}`,
      () =>
        `try { ${this.statements(context, depth - 1, () => `${leave()};`)} } ${this.below(2) ? handler() : ""} finally ${block()}`,
      () => `switch (${value()}) { case 1: ${arm()} default: ${arm()} case ${value()}: ${arm()} }`,
      () => `${name}: ${block(extend(context, { jumps: [`break ${name}`] }))}`,
      // A use that may come before its declaration, or from a closure after the block has ended.
      () =>
        `{ later[later.length] = () => ${name}; if (${value()} === 1) log(${name}); ${block()} let ${name} = ${value()}; }`,
      context.generators.length > 0 &&
        (() =>
          `{ const ${name} = ${this.pick(context.generators)}(); log(${name}.next()); ${command()} ${command()} }`),
    );
  }

  statements(outer, depth, last = () => "") {
    let context = outer;
    const lines = [];
    for (let count = 1 + this.below(3); count > 0; count--) {
      if (this.below(2)) {
        const [text, after] = this.declaration(context, depth);
        lines.push(text);
        context = after;
      }
      lines.push(this.statement(context, depth));
    }
    return [...lines, last(context)].join("\n");
  }
}

/** Each step of `size`, from 1 to 3, nests the program more deeply. */
export function randomProgram(seed, size = 2) {
  const writer = new Writer(seed);
  const guarded = (text) => `try { ${text} } catch (error) { log(error); }`;
  const [shape, walk] = [writer.fresh(), writer.fresh()];
  let context = withVariables(TOP_LEVEL, ["a", "b"]);
  const lines = [PREAMBLE, `let a = 1, b = "2"; const later = [];`];
  lines.push(`function* ${walk}${writer.callable(context, size, "generator")}`);
  context = extend(context, { generators: [walk] });
  lines.push(
    guarded(
      `${writer.class(context, 1, shape)} ${guarded(writer.statements(extend(context, { classes: [shape] }), size))}`,
    ),
  );
  lines.push(guarded(`log((${writer.callable(context, size + writer.below(3), "arrow")})(1));`));
  lines.push(`for (const look of later) ${guarded("log(look());")}`, "log([a, b, shared, fuel]);");
  return lines.join("\n");
}
