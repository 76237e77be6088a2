// Errors that the host throws for a program, in the words of Node 20. A program can read and print a message,
// so it must be the same wherever a saved run is replayed.

/** How later versions of V8, and then Firefox, word what Node 20 words as on the right. */
const REWORDINGS: readonly (readonly [RegExp, string])[] = [
  [/ \(line \d+ column \d+\)$/, ""],
  [/^Failed to set the 'length' property on 'Array': /, ""],
  [/^(Exponent must be positive|BigInt negative exponent)$/, "undefined must be positive"],
  [/^invalid language tag: .*/is, "Incorrect locale information provided"],
  [
    /^(Method (?:DataView\.prototype\.\w+|\S+\.subarray) called on incompatible receiver) .*/s,
    "$1 undefined",
  ],

  [
    /^can't access property "?(.*?)"?(?:, .* is| of) (undefined|null)$/s,
    "Cannot read properties of $2 (reading '$1')",
  ],
  [/^"?(\d+|length)"? is read-only$/, "Cannot assign to read only property '$1' of object '[object Array]'"],
  [/^"(.*)" is read-only$/s, "Cannot assign to read only property '$1' of object '#<Object>'"],
  [
    /^can't define property "?(.*?)"?: \w+ is not extensible$/s,
    "Cannot add property $1, object is not extensible",
  ],
  [/^property "(.*)" is non-configurable and can't be deleted$/s, "Cannot delete property '$1' of #<Object>"],
  [/^can't convert (undefined|null) to object$/, "Cannot convert undefined or null to object"],
  [/^can't convert symbol to (number|string)$/, "Cannot convert a Symbol value to a $1"],
  [/^can't convert BigInt to number$/, "Cannot convert a BigInt value to a number"],
  [/^can't convert (.*) to BigInt$/s, "Cannot convert $1 to a BigInt"],
  [
    /^(.*) can't be converted to BigInt because it isn't an integer$/,
    "The number $1 cannot be converted to a BigInt because it is not an integer",
  ],
  [/^BigInt division by zero$/, "Division by zero"],
  [/^BigInt value can't be serialized in JSON$/, "Do not know how to serialize a BigInt"],
  [/^radix must be an integer .*/, "toString() radix argument must be between 2 and 36"],
  [/^(.*) is not a valid code point$/, "Invalid code point $1"],
  [/^invalid array length$/, "Invalid array length"],
  [/^invalid date$/, "Invalid time value"],
  [/^offset is outside the bounds of the DataView$/, "Offset is outside the bounds of the DataView"],
  [/^malformed URI sequence$/, "URI malformed"],
];

export function portableMessage(message: string): string {
  const rewording = REWORDINGS.find(([pattern]) => pattern.test(message));
  return rewording ? message.replace(...rewording) : message;
}
