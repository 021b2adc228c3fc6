/** The page's style sheet. It uses the system's fonts, and no images. */
export const STYLE: string = `
:root {
  color-scheme: light;
  --page: #fff; --panel: #f6f7f9; --line: #dde1e6; --text: #1d232b; --dim: #5d6773;
  --accent: #1f5fc4; --chosen: #e6eefb; --error: #b92d2d; --warning: #8a5a00;
  --string: #1c6e42; --literal: #7440b5; --mark: #ffe58a; --bar: #c3cad3;
  --mono: 12px/20px ui-monospace, "SF Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace;
}
:root.dark {
  color-scheme: dark;
  --page: #14171c; --panel: #1b1f26; --line: #2e343e; --text: #dde2e9; --dim: #98a2b0;
  --accent: #7fb0ff; --chosen: #212e44; --error: #ff8d85; --warning: #e5b657;
  --string: #86d3a2; --literal: #c6a5f7; --mark: #63500f; --bar: #48515e;
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body {
  margin: 0; height: 100dvh; min-height: 480px; display: flex; flex-direction: column;
  background: var(--page); color: var(--text); font: 13px/20px system-ui, sans-serif;
}
h1, h2, h3, h4, p, pre, dl, dd { margin: 0; }
button, input, select {
  font: inherit; color: inherit; background: var(--page);
  border: 1px solid var(--line); border-radius: 5px; padding: 3px 10px;
}
button:enabled, summary, [role=option] { cursor: pointer; }
button:disabled { opacity: .45; }
button:enabled:hover, summary:hover, [role=option]:hover { background: var(--panel); }
:focus-visible { outline: 2px solid var(--accent); outline-offset: -2px; }
mark { background: var(--mark); color: var(--text); border-radius: 2px; }
.dim, .preview, .place, dt, #summary, .axis, footer { color: var(--dim); }
.error { color: var(--error); }
.warning { color: var(--warning); }
.name { color: var(--accent); }
.string { color: var(--string); }
.literal { color: var(--literal); }
.text, h1 { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }

header, nav, footer { display: flex; align-items: center; gap: 8px; padding: 8px 16px; }
.title { flex: 1; min-width: 0; display: flex; flex-wrap: wrap; align-items: baseline; gap: 0 12px; }
h1 { font-size: 16px; }
#notes { margin: 0 16px 8px; padding: 0; list-style: none; color: var(--warning); }
#timeline { padding: 0 16px; }
#timeline svg { display: block; width: 100%; height: 44px; border-bottom: 1px solid var(--line); }
path { fill: var(--bar); }
.group path { fill: var(--dim); }
path + path, .group[aria-selected=true] path { fill: var(--error); }
.axis { display: flex; justify-content: space-between; font-size: 11px; }
nav { flex-wrap: wrap; border-bottom: 1px solid var(--line); }
.tab { font-weight: 600; }
.tab span { color: var(--dim); font-weight: 400; }
button[aria-pressed=true]:enabled { background: var(--chosen); border-color: var(--accent); }
#search { text-overflow: ellipsis; flex: 1 1 160px; min-width: 0; }
footer { justify-content: space-between; padding-block: 4px; border-top: 1px solid var(--line); }
footer, kbd { font-size: 11px; }
kbd { margin-left: 10px; padding: 0 4px; border: 1px solid var(--line); border-radius: 3px; }
kbd + kbd { margin-left: 6px; }

main { flex: 1; min-height: 0; display: grid; grid-template: 100% / minmax(300px, 36%) 1fr; }
[data-view=records] main { grid-template-columns: 1fr 1fr; }
#list { overflow: hidden auto; border-right: 1px solid var(--line); }
#list:focus-visible:has([aria-selected=true]) { outline: none; }
#list:focus-visible [aria-selected=true] { outline: 2px solid var(--accent); outline-offset: -2px; }
.canvas { position: relative; }
.empty { padding: 32px 16px; text-align: center; color: var(--dim); }
[role=option] { position: absolute; inset-inline: 0; }
#list [aria-selected=true], button.line.current { background: var(--chosen); }
.group {
  display: grid; grid-template-columns: 1fr 72px; column-gap: 12px; align-items: center;
  padding: 6px 16px; border-bottom: 1px solid var(--line);
}
.group .error { font-weight: 600; }
.group svg { width: 72px; height: 16px; border-bottom: 1px solid var(--line); }
.count { text-align: right; font-variant-numeric: tabular-nums; }
.place { font: var(--mono); font-size: 11px; white-space: pre; }
.line {
  display: flex; gap: 10px; width: 100%; padding: 2px 16px; border: 0; border-radius: 0;
  font: var(--mono); text-align: left; white-space: nowrap;
}
.line .level { flex: 0 0 8ch; }

#detail { overflow: auto; padding: 14px 20px 24px; overflow-wrap: anywhere; }
h2 { font-size: 16px; line-height: 24px; white-space: pre-wrap; }
h3 {
  margin: 14px 0 4px; color: var(--dim); font-size: 11px;
  letter-spacing: .04em; text-transform: uppercase;
}
#detail p { margin-top: 8px; }
dl { display: flex; flex-wrap: wrap; gap: 2px 20px; margin-top: 6px; }
dt { font-size: 11px; line-height: 16px; }
dd, pre, .values, .frame { font: var(--mono); }
.actions { display: flex; flex-wrap: wrap; align-items: center; gap: 6px; margin-top: 8px; }
.actions button, .more { padding: 1px 8px; font-size: 12px; }
.actions:empty { display: none; }
.expand { margin-left: auto; }
.frames, .neighbours, .message { border: 1px solid var(--line); border-radius: 6px; }
.frames, .neighbours { overflow: hidden; }
.neighbours .line { padding-inline: 12px; }
.frame, .message { padding: 6px 12px; }
.frame + .frame { border-top: 1px solid var(--line); }
.origin { box-shadow: inset 3px 0 var(--error); }
.source, .hexdump { margin: 2px 0; padding: 2px 8px; background: var(--panel); border-radius: 4px; }
.source, .message, .leaf, summary { white-space: pre-wrap; }
.hexdump, .unwrapped { overflow-x: auto; white-space: pre; }
.mark { line-height: 12px; font-weight: 700; }
.leaf, summary { padding-left: 14px; position: relative; }
summary { list-style: none; }
summary::before {
  content: ""; position: absolute; left: 3px; top: 6px;
  border: 4px solid transparent; border-left: 5px solid var(--dim); border-right: 0;
}
[open] > summary::before { rotate: 90deg; }
[open] > summary > .preview { display: none; }
.inner { margin-left: 5px; padding-left: 8px; border-left: 1px solid var(--line); }
.related { padding-left: 12px; border-left: 2px solid var(--line); }

@media (max-width: 760px) {
  main, [data-view=records] main { grid-template: 32% 68% / 100%; }
  #list { border-right: 0; border-bottom: 2px solid var(--line); }
  #detail { padding-inline: 12px; }
  .keys, .legend { display: none; }
}
`;
