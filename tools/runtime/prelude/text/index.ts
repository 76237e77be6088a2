// The built-ins for text, numbers, dates and printing.
import "./numbers.ts";
import "./strings.ts";
import "./console.ts";
