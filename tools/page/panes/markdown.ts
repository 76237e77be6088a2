// Shows a handout. The library only parses it: markup in it stays text, and it loads nothing.
import { Lexer, type MarkedToken, type Token, type Tokens } from "marked";
import { element } from "../../viewer/elements.ts";

const SIMPLE = { paragraph: "p", blockquote: "blockquote", strong: "strong", em: "em", del: "del" } as const;

function cellsOf(tag: "th" | "td", cells: readonly Tokens.TableCell[]): HTMLElement {
  return element("tr", {}, ...cells.map(({ tokens }) => element(tag, {}, ...nodesOf(tokens))));
}

function nodeOf(token: MarkedToken): (Node | string)[] | Node | string {
  switch (token.type) {
    case "paragraph":
    case "blockquote":
    case "strong":
    case "em":
    case "del":
      return element(SIMPLE[token.type], {}, ...nodesOf(token.tokens));
    case "heading":
      return element(token.depth === 1 ? "h3" : "h4", {}, ...nodesOf(token.tokens));
    case "list": {
      const items = token.items.map(({ tokens }) => element("li", {}, ...nodesOf(tokens)));
      return token.ordered ? element("ol", { start: token.start }, ...items) : element("ul", {}, ...items);
    }
    case "table":
      return element(
        "table",
        {},
        cellsOf("th", token.header),
        ...token.rows.map((cells) => cellsOf("td", cells)),
      );
    case "code":
      return element("pre", {}, token.text);
    case "codespan":
      return element("code", {}, token.text);
    case "link":
      return /^https?:\/\//.test(token.href)
        ? element("a", { href: token.href, target: "_blank", rel: "noreferrer" }, ...nodesOf(token.tokens))
        : nodesOf(token.tokens);
    case "br":
    case "hr":
      return element(token.type);
    case "text":
      return token.tokens ? nodesOf(token.tokens) : token.text;
    case "html":
      return token.text.replace(/<!--.*?-->/gs, "");
    case "escape":
    case "image":
      return token.text;
    default:
      return [];
  }
}

function nodesOf(tokens: readonly Token[]): (Node | string)[] {
  return tokens.flatMap((token) => nodeOf(token as MarkedToken));
}

export function renderMarkdown(text: string): HTMLElement {
  return element("article", { class: "handout" }, ...nodesOf(Lexer.lex(text)));
}
