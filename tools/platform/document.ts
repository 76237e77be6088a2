// Wraps one of the built pages in an HTML document. A saved run's needs no other file.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { escaped } from "../view/shape.ts";

const ICON = `data:image/svg+xml,${encodeURIComponent(
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><circle cx="8" cy="8" r="7" fill="#d9541a"/></svg>',
)}`;

/** `data` is for the page's script, which finds it in the element "data". */
export function documentOf(page: "live" | "saved", title: string, data: unknown = null): string {
  const root = dirname(createRequire(__filename).resolve("sojourn/package.json"));
  const [script, style] = ["js", "css"].map((type) =>
    readFileSync(join(root, `dist/pages/${page}.${type}`), "utf8"),
  );
  const own = `'sha256-${createHash("sha256").update(script).digest("base64")}'`;
  // The browser fetches nothing from elsewhere. The terminal writes styles of its own. The live page loads its parts
  // as scripts, and its workers, which are under this policy too, evaluate what the compiler makes.
  const policy = [
    "default-src 'none'",
    "style-src 'unsafe-inline'",
    "img-src data:",
    ...(page === "live"
      ? [`script-src ${own} 'self' file: 'unsafe-eval'`, "worker-src blob:", "connect-src 'self'"]
      : [`script-src ${own}`]),
  ];
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escaped(title)}</title>
<link rel="icon" href="${ICON}">
<style>${style}</style>
<body>
<noscript>This page needs JavaScript.</noscript>
<script type="application/json" id="data">${JSON.stringify(data).replaceAll("<", "\\u003c")}</script>
<script>${script}</script>
</html>
`;
}
