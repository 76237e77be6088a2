// Gives a program a fresh set of module variables, as each process needs.
import { access } from "../runtime/access.ts";
import type { Execution } from "../runtime/execution.ts";
import { operations } from "../runtime/operations.ts";
import { cpu, suspend } from "../runtime/processor.ts";
import { createAccessor } from "../runtime/properties.ts";
import type { Paused } from "../runtime/routine.ts";
import {
  Box,
  Closure,
  call,
  type GuestObject,
  Handle,
  hostRoutine,
  UNSET,
  type Value,
} from "../runtime/values.ts";
import { exportedNames, findExport, type Module, type Program, type SourceModule } from "./loader.ts";

const READ_BINDING = hostRoutine("get", 0, (_, callee) => {
  const [box] = Closure.captures(callee as Closure) as Box[];
  const value = cpu.watching ? access.load(box) : box.value;
  return value === UNSET ? operations.unset(0, box) : value;
});

class Linker {
  private readonly variables = new Map<SourceModule, Box[]>();
  private readonly namespaces = new Map<Module, GuestObject>();

  boxesFor(module: SourceModule): Box[] {
    return module.compiled.bindings.map((binding, index) =>
      "dependency" in binding
        ? (this.exported(module.dependencies[binding.dependency], binding.name) as Box)
        : this.variable(module, index),
    );
  }

  private variable(module: SourceModule, index: number): Box {
    const boxes = this.variables.get(module) ?? [];
    this.variables.set(module, boxes);
    const binding = module.compiled.bindings[index];
    if ("variable" in binding) boxes[index] ??= new Box(UNSET, binding.variable, binding.mutable);
    return boxes[index];
  }

  private exported(module: Module, name: string): Box | undefined {
    const found = findExport(module, name);
    switch (found?.kind) {
      case "binding":
        return this.variable(found.module, found.index);
      case "native":
        return new Box(found.module.values[found.name], name, false);
      case "namespace":
        return new Box(this.namespace(found.module), name, false);
      default:
        return undefined;
    }
  }

  /** The object behind `import * as`. Its properties are getters, so they follow the variables. */
  private namespace(module: Module): GuestObject {
    const known = this.namespaces.get(module);
    if (known) return known;
    const namespace: GuestObject = Object.create(null);
    this.namespaces.set(module, namespace);
    for (const name of exportedNames(module).sort()) {
      const box = this.exported(module, name);
      if (box) namespace[name] = createAccessor(new Closure(READ_BINDING, [box]), undefined);
    }
    return Object.freeze(namespace);
  }
}

/** Runs a module up to the pause after its hoisted functions. That takes no steps. */
function hoist(module: SourceModule, boxes: readonly Box[]): Value {
  const { deepest } = cpu;
  cpu.deepest = 1;
  const paused = call(0, new Closure(module.routines[0], boxes), undefined);
  cpu.deepest = deepest;
  return paused;
}

const RUN_MODULES = hostRoutine("main", 0, (_, callee) =>
  suspend((execution: Execution) => {
    const frames = Closure.captures(callee as Closure).map((handle) => (Handle.open(handle) as Paused).frame);
    for (const frame of frames.toReversed()) execution.top = { ...frame, caller: execution.top };
    return "continue";
  }),
);

/** Returns a guest function that runs the modules, one after another. */
export function instantiate(program: Program): Closure {
  const linker = new Linker();
  return new Closure(
    RUN_MODULES,
    program.map((module) => hoist(module, linker.boxesFor(module))),
  );
}
