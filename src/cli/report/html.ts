/** Puts the page together. Its script is held as text, which no compiler or preload rewrites. */
import { createHash } from "node:crypto";
import { APP } from "./page/app.ts";
import { DETAIL } from "./page/detail.ts";
import { ELEMENTS } from "./page/elements.ts";
import { LIST } from "./page/list.ts";
import { LIVE, LIVE_STYLE } from "./page/live.ts";
import { STYLE } from "./page/style.ts";
import { TRACEBACK } from "./page/traceback.ts";
import type { PageData } from "./page_data.ts";

const BODY = `
<header>
  <div class="title"><h1 id="title"></h1><p id="summary"></p></div>
  <button id="theme" type="button" aria-pressed="false">Dark</button>
</header>
<ul id="notes" aria-label="Left out" hidden></ul>
<section id="timeline" aria-label="Errors over time" hidden></section>
<nav>
  <button id="errors" type="button" class="tab">Errors <span></span></button>
  <button id="records" type="button" class="tab">Records <span></span></button>
  <input id="search" type="search" aria-label="Search all records" autocomplete="off"
    spellcheck="false" placeholder="Search messages, variables, files, IDs">
  <select id="level" aria-label="Lowest level"><option value="0">All levels</option></select>
</nav>
<main>
  <div id="list" role="listbox" tabindex="0"></div>
  <article id="detail" tabindex="0" aria-label="Details"></article>
</main>
<footer>
  <span id="status" role="status"></span>
  <span class="keys"><kbd>/</kbd> search <kbd>j</kbd><kbd>k</kbd> move <kbd>Enter</kbd> details
    <kbd>Esc</kbd> back <kbd>e</kbd> errors <kbd>r</kbd> records <kbd>x</kbd> expand</span>
</footer>
<noscript>This report needs JavaScript. It loads nothing from the network.</noscript>`;

function hashSource(text: string): string {
  return `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
}

/** The whole page. Logged text stands only in its JSON, where no `<` is left to end the element. */
export function reportHtml(data: PageData, live: boolean = false): string {
  const script = `"use strict";\n{${
    [ELEMENTS, TRACEBACK, DETAIL, LIST, APP, live ? LIVE : ""].join("")
  }}`;
  const style = live ? STYLE + LIVE_STYLE : STYLE;
  const policy = [
    "default-src 'none'",
    `script-src ${hashSource(script)}`,
    `style-src ${hashSource(style)}`,
    ...live ? ["connect-src 'self'"] : [],
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
  ];
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>xdbg report</title>
<style>${style}</style>
</head>
<body>${BODY}
<script id="data" type="application/json">${
    JSON.stringify(data).replaceAll("<", "\\u003c")
  }</script>
<script>${script}</script>
</body>
</html>
`;
}
