// Number, Boolean, BigInt and Math.
import {
  bigIntMethods,
  bigIntStatics,
  booleanMethods,
  language,
  locale,
  math,
  numberGlobals,
  numberMethods,
  numberStatics,
  primitives,
} from "sojourn:natives";

const TO_STRING_TAG = language.wellKnownSymbol("toStringTag");

class Number {
  constructor(...values: unknown[]) {
    // biome-ignore lint/correctness/noConstructorReturn: a wrapper is the host's own kind of object
    return primitives.wrap(primitives.toNumber(...values), new.target) as Number;
  }

  toLocaleString(this: number, locales?: unknown, options?: unknown): string {
    return locale.formatNumber(+this, locales, options);
  }
}
language.makeCallable(Number, primitives.toNumber);
language.installMembers(Number, numberStatics);
language.installMembers(Number, {
  parseInt: numberGlobals.parseInt,
  parseFloat: numberGlobals.parseFloat,
  EPSILON: 2 ** -52,
  MAX_SAFE_INTEGER: 2 ** 53 - 1,
  MIN_SAFE_INTEGER: 1 - 2 ** 53,
  MAX_VALUE: 1.7976931348623157e308,
  MIN_VALUE: 5e-324,
  NaN: 0 / 0,
  POSITIVE_INFINITY: 1 / 0,
  NEGATIVE_INFINITY: -1 / 0,
});
language.installMembers(Number.prototype, numberMethods);
language.installPrototype("Number", Number.prototype);

class Boolean {
  constructor(value: unknown) {
    // biome-ignore lint/correctness/noConstructorReturn: a wrapper is the host's own kind of object
    return primitives.wrap(!!value, new.target);
  }
}
language.makeCallable(Boolean, primitives.toBoolean);
language.installMembers(Boolean.prototype, booleanMethods);
language.installPrototype("Boolean", Boolean.prototype);

class BigInt {
  constructor() {
    throw new TypeError("BigInt is not a constructor");
  }

  toLocaleString(this: bigint, locales?: unknown, options?: unknown): string {
    return locale.formatNumber(primitives.toBigInt(this), locales, options);
  }
}
language.makeCallable(BigInt, primitives.toBigInt);
language.installMembers(BigInt, bigIntStatics);
language.installMembers(BigInt.prototype, bigIntMethods);
language.installMembers(BigInt.prototype, { [TO_STRING_TAG]: "BigInt" });
language.installPrototype("BigInt", BigInt.prototype);

const Math = {};
language.installMembers(Math, math);
// biome-ignore-start lint/suspicious/noApproximativeNumericConstant: these are the definitions
language.installMembers(Math, {
  E: 2.718281828459045,
  LN10: 2.302585092994046,
  LN2: 0.6931471805599453,
  LOG10E: 0.4342944819032518,
  LOG2E: 1.4426950408889634,
  PI: 3.141592653589793,
  SQRT1_2: 0.7071067811865476,
  SQRT2: 1.4142135623730951,
  [TO_STRING_TAG]: "Math",
});
// biome-ignore-end lint/suspicious/noApproximativeNumericConstant: these are the definitions

language.installGlobals({ Number, Boolean, BigInt, Math });
language.installGlobals(numberGlobals);
