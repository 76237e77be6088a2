// The JavaScript for each instruction. The names it uses are those of `runtime/routine.ts`.

import { ifObserved } from "../runtime/artifact.ts";
import { OBJECT_BYTES, SLOT_BYTES } from "../runtime/limits.ts";
import { OPERATION_EFFECTS } from "../runtime/operation-effects.ts";
import { type RegisterTypes, typeOf } from "./inference.ts";
import type { Instruction, Operand } from "./ir.ts";

export interface Translation {
  readonly code: string;
  /** Whether it can throw, or even stop halfway, to be continued with its result at the next site. */
  readonly risk: "none" | "throws" | "suspends";
  /** If it is a step: the condition under which it costs one, with "" for always. */
  readonly step?: string;
}

export function textOf(operand: Operand): string {
  return typeof operand === "number" ? `r${operand}` : operand.text;
}

function allocate(slots: number): string {
  return `cpu.allocated+=${OBJECT_BYTES + slots * SLOT_BYTES};`;
}

function awaitResult(target: string, call: string): string {
  return `if((${target}=${call})===SUSPEND)break run;`;
}

const WATCHING = "watched&&cpu.watching";

/** In the observed flavour, `observed` takes the place of `plain` while an observer is watching. */
function watchable(observed: string, plain: string): string {
  return `${ifObserved(`if(${WATCHING}){${observed}}else`)}{${plain}}`;
}

/** A key that can be used as it stands: `__proto__` would hand out a host prototype. */
function isSafeName(key: Operand): boolean {
  return typeof key !== "number" && key.string !== undefined && key.string !== "__proto__";
}

/** Uses the host's operator on numbers, and the runtime on anything else. */
function arithmetic(instruction: Instruction, types: RegisterTypes, fast: string, slow: string): Translation {
  const target = textOf(instruction.target);
  const unsure = instruction.inputs.filter((input) => typeOf(input, types) !== "number");
  if (unsure.length === 0) return { code: `${target}=${fast};`, risk: "none" };
  const guard = unsure.map((input) => `typeof ${textOf(input)}==="number"`).join("&&");
  // An operator runs guest code only for an object, but a function of `Math` may be guest code itself.
  if (instruction.op !== "math" && unsure.every((input) => typeOf(input, types) === "primitive")) {
    return { code: `${target}=${guard}?${fast}:${slow};`, risk: "throws" };
  }
  return { code: `if(${guard})${target}=${fast};else ${awaitResult(target, slow)}`, risk: "suspends" };
}

function unary(instruction: Instruction, operator: string, types: RegisterTypes): Translation {
  const [target, value] = [instruction.target, ...instruction.inputs].map(textOf);
  const harmless: Record<string, string> = {
    "!": `!${value}`,
    nullish: `${value}===undefined||${value}===null`,
    typeof: `Closure.is(${value})?"function":typeof ${value}`,
  };
  if (operator in harmless) return { code: `${target}=${harmless[operator]};`, risk: "none" };
  const special: Record<string, string> = {
    "++": `${value}+1`,
    "--": `${value}-1`,
    numeric: value,
    text: `""+${value}`,
  };
  const fast = special[operator] ?? `${operator}${value}`;
  return arithmetic(instruction, types, fast, `runtime.unary(depth,"${operator}",${value})`);
}

function binary(instruction: Instruction, operator: string, types: RegisterTypes): Translation {
  const [target, left, right] = [instruction.target, ...instruction.inputs].map(textOf);
  const fast = operator === "**" ? `pow(${left},${right})` : `${left}${operator}${right}`;
  const withNullish =
    /^[!=]=$/.test(operator) && [left, right].some((text) => /^(null|undefined)$/.test(text));
  if (operator === "===" || operator === "!==" || withNullish)
    return { code: `${target}=${fast};`, risk: "none" };
  const slow = operator === "+" ? "add(depth" : `binary(depth,"${operator}"`;
  return arithmetic(instruction, types, fast, `runtime.${slow},${left},${right})`);
}

// Every host function that a lookup can meet stands for an accessor or a built-in, so one test finds both.
function get(instruction: Instruction, types: RegisterTypes): string {
  const [target, object, key, receiver] = [instruction.target, ...instruction.inputs].map(textOf);
  const special = `typeof(${target}=${object}[${key}])==="function"`;
  if (isSafeName(instruction.inputs[1])) {
    return `if(${special})${awaitResult(target, `runtime.resolve(depth,${target},${receiver})`)}`;
  }
  const notIndex = typeOf(instruction.inputs[1], types) === "number" ? "" : `typeof ${key}!=="number"||`;
  return `if(${notIndex}${special})${awaitResult(target, `runtime.get(depth,${object},${key},${receiver})`)}`;
}

function set(instruction: Instruction, types: RegisterTypes): string {
  const [target, object, key, receiver, value] = [instruction.target, ...instruction.inputs].map(textOf);
  const slow = awaitResult(target, `runtime.set(depth,${object},${key},${receiver},${value})`);
  if (key === '"length"') return slow;
  const mayNeedNumber = typeOf(instruction.inputs[3], types) === "unknown";
  const typed = mayNeedNumber ? `typeof ${value}==="object"&&ArrayBuffer.isView(${object})||` : "";
  const notIndex = isSafeName(instruction.inputs[1]) ? "" : `typeof ${key}!=="number"||${typed}`;
  const fast = `if(${target}===undefined)cpu.allocated+=${SLOT_BYTES};try{${object}[${key}]=${value}}catch(e){refuseStore(e,${object},${key})}`;
  return `if(${notIndex}typeof(${target}=${object}?.[${key}])==="function"){${slow}}else{${fast}}`;
}

export function translate(instruction: Instruction, types: RegisterTypes): Translation {
  const target = textOf(instruction.target);
  const inputs = instruction.inputs.map(textOf);
  const [first, second, third] = inputs;
  const harmless = (value: string, cost = ""): Translation => ({
    code: `${cost}${target}=${value};`,
    risk: "none",
  });
  const stepIf = (step: boolean): string | undefined => (step ? "" : undefined);

  switch (instruction.op) {
    case "move":
      return harmless(first);
    case "unary":
      return unary(instruction, instruction.operator, types);
    case "binary":
      return binary(instruction, instruction.operator, types);
    case "math": {
      const slow = `runtime.apply(depth,globals.Math.${instruction.name},undefined,[${inputs}],"")`;
      return { ...arithmetic(instruction, types, `Math.${instruction.name}(${inputs})`, slow), step: "" };
    }
    case "box":
      return harmless(
        `new Box(${first},${JSON.stringify(instruction.name)},${instruction.mutable})`,
        allocate(1),
      );
    case "load": {
      const plain = `${target}=${first}.value;`;
      const watched = `${target}=access.load(${first});`;
      // Finding a constant without its value is a race with the store that is yet to come.
      const early = ifObserved(`if(${target}===UNSET&&${WATCHING})${watched}`);
      const code = instruction.step ? watchable(watched, plain) : plain + early;
      return {
        code: `${code}if(${target}===UNSET)runtime.unset(depth,${first});`,
        risk: "throws",
        step: instruction.step === "ifMutable" ? `${first}.mutable&&` : stepIf(instruction.step),
      };
    }
    case "store": {
      const check = instruction.initial ? "" : `if(${first}.value===UNSET)runtime.unset(depth,${first});`;
      const plain = `${first}.value=${second};`;
      const code = instruction.step ? watchable(`access.store(${inputs});`, plain) : plain;
      return {
        code: check + ifObserved(`cpu.observer.willChange(${first},"values");`) + code,
        risk: "throws",
        step: stepIf(instruction.step),
      };
    }
    case "get": {
      const plain = get(instruction, types);
      const code = instruction.step
        ? watchable(awaitResult(target, `access.get(depth,${inputs})`), plain)
        : plain;
      return { code, risk: "suspends", step: stepIf(instruction.step) };
    }
    case "set": {
      const code = watchable(awaitResult(target, `access.set(depth,${inputs})`), set(instruction, types));
      return { code: ifObserved(`access.willStore(${first},${second});`) + code, risk: "suspends", step: "" };
    }
    case "define": {
      const slow = `runtime.define(depth,${inputs});`;
      const fast = `if(${second} in ${first})${slow}else ${first}[${second}]=${third};`;
      const code = isSafeName(instruction.inputs[1]) ? `cpu.allocated+=${SLOT_BYTES};${fast}` : slow;
      return { code: ifObserved(`access.define(${inputs},${WATCHING});`) + code, risk: "throws", step: "" };
    }
    case "name":
      return {
        code: ifObserved(`if(!library)cpu.observer.named?.(${first},${JSON.stringify(instruction.name)});`),
        risk: "none",
      };
    case "private": {
      const missing = `(${target}=${first}?.[PRIVATE])?.owner!==${first}||!(${second} in(${target}??{}))`;
      const report = ifObserved(`if(${WATCHING})access.lookUp(${first},PRIVATE);`);
      return { code: `if(${missing}){${report}runtime.missingPrivate(depth,${second});}`, risk: "throws" };
    }
    case "call":
    case "construct": {
      const text = JSON.stringify(instruction.text);
      const refusal =
        instruction.op === "call" ? `refuseCall(${text},${second})` : `refuse(${text},"constructor")`;
      const code = `${first}?.[ROUTINE]?.${instruction.op}??${refusal}`;
      const call = `(${code})(depth+1,${inputs})`;
      return { code: awaitResult(target, call), risk: "suspends", step: "" };
    }
    case "runtime": {
      const call = `runtime.${instruction.name}(${["depth", ...inputs]})`;
      const lookups: Record<string, string> = {
        has: `${inputs}`,
        hasPrivate: `${first},PRIVATE`,
        instanceOf: `${second},"prototype"`,
      };
      const lookup =
        instruction.name in lookups
          ? ifObserved(`if(${WATCHING})access.lookUp(${lookups[instruction.name]});`)
          : "";
      const effects = OPERATION_EFFECTS[instruction.name];
      const condition = effects?.writes ? "" : `if(${WATCHING})`;
      const report = effects
        ? ifObserved(`${condition}access.operation("${instruction.name}",[${inputs}],${WATCHING});`)
        : "";
      return {
        code: lookup + report + awaitResult(target, call),
        risk: "suspends",
        step: stepIf(instruction.step),
      };
    }
    case "array":
      return harmless(`[${inputs.map((input) => `${input},`).join("")}]`, allocate(inputs.length));
    case "object": {
      const entries = instruction.keys.map((key, index) => `${JSON.stringify(key)}:${inputs[index]}`);
      return harmless(`{${entries}}`, allocate(inputs.length));
    }
    case "closure":
      return harmless(
        `createClosure(routines[${instruction.routine}],[${inputs}])`,
        allocate(inputs.length + 4),
      );
    case "pause":
      return { code: `pause(${first},${instruction.startsGenerator});break run;`, risk: "suspends" };
    case "step":
      return { code: "", risk: "throws", step: "" };
    case "point":
      return { code: "", risk: "none" };
    case "keep":
      return { code: `u${instruction.slot}=${first};`, risk: "none" };
  }
}
