// The built-ins for text, numbers, dates and printing.
import "./numbers.ts";
import "./strings.ts";
import "./regexp.ts";
import "./date.ts";
import "./json.ts";
import "./console.ts";
