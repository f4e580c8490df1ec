// Style sheets as text, so that the library needs no bundler.

/** The web page begins with this too. */
export const SHARED_STYLE = `
:root { --ink: #1c2430; --soft: #5a6675; --line: #dde2e8; --blue: #0067a3; --act: #b3330a; --watch: #7a5600; }
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body { max-width: 1320px; margin: 0 auto; padding: 20px clamp(12px, 3vw, 32px); color: var(--ink); background: #f6f8fa;
  font: 15px/1.45 system-ui, "Segoe UI", Helvetica, Arial, sans-serif; overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 26px; line-height: 1.2; }
h2 { margin: 32px 0 6px; font-size: 19px; }
p { margin: 4px 0 10px; color: var(--soft); }
a { color: var(--blue); }
:focus-visible { outline: 2px solid var(--blue); outline-offset: 2px; }
`;

const CARDS = `
footer { margin-top: 32px; color: var(--soft); font-size: 13px; }
small { color: var(--soft); font-size: 12.5px; font-weight: 400; }
.card, .tile, figure { border: 1px solid var(--line); border-radius: 8px; background: white; }
.tiles, .plots, .heat, .pair, .stack, .first { display: grid; gap: 12px; align-items: start; align-content: start; }
.tiles { grid-template-columns: repeat(auto-fit, minmax(155px, 1fr)); align-items: stretch; margin: 10px 0 12px; }
.plots { grid-template-columns: repeat(auto-fill, minmax(min(100%, 340px), 1fr)); }
.heat { grid-template-columns: repeat(auto-fill, minmax(min(100%, 270px), 1fr)); }
.pair { grid-template-columns: repeat(auto-fit, minmax(min(100%, 380px), 1fr)); }
.tile { padding: 10px 14px; color: var(--soft); font-size: 13px; }
.tile b { display: block; color: var(--ink); font-size: 21px; font-variant-numeric: tabular-nums; }
figure { position: relative; margin: 0; padding: 4px; }
figure > svg { display: block; width: 100%; height: auto; }
figcaption { padding: 2px 40px 6px 10px; color: var(--soft); font-size: 13px; }
.save { position: absolute; right: 10px; bottom: 4px; font-size: 11px; }
@media (min-width: 960px) {
  .beam { grid-template-columns: 6.4fr 5fr; }
  .first:has(> figure) { grid-template-columns: 5fr 7fr; }
  .first > figure { position: sticky; top: 12px; }
}
`;

/** Each state has a sign and a word besides its colour. */
const STATES = `
.act, .act b { color: var(--act); }
.watch, .watch b { color: var(--watch); }
td.act, td.watch { font-weight: 600; }
.badge { padding: 1px 9px; border-radius: 10px; font-size: 13px; font-weight: 600; white-space: nowrap; vertical-align: middle; }
.badge.act { background: #fde6dc; }
.badge.watch { background: #fcf1cc; }
.badge.ok { color: #075985; background: #e0f0fa; }
.badge.unknown { color: var(--soft); background: #e9edf1; }
.verdict { margin: 10px 0 12px; color: var(--ink); font-size: 17px; }
.whole { white-space: nowrap; }
`;

const ALERTS = `
.alerts { margin: 0; padding: 0; list-style: none; }
.alerts > li { display: flex; gap: 4px 12px; padding: 6px 12px; }
.alerts > li + li { border-top: 1px solid var(--line); }
.alerts .name { flex: none; min-width: 4.6em; max-width: 10em; }
.faults, .fault > div { flex: 1; min-width: 0; }
.fault { display: flex; gap: 4px 12px; font-size: 14px; }
.fault + .fault { margin-top: 6px; }
.fault > svg { flex: none; }
.fault p { margin: 0; }
.fault summary { width: fit-content; color: var(--blue); font-size: 13px; }
summary { cursor: pointer; }
.folded { margin-top: 12px; }
.folded > summary { padding: 9px 12px; }
.folded > .heat { padding: 0 12px 12px; }
.first h2 { margin-top: 18px; font-size: 16px; }
.calm { margin: 0; padding: 14px; }
@media (max-width: 620px) {
  .alerts > li, .fault { flex-direction: column; }
  .alerts .name { max-width: none; }
}
`;

/** On a narrow screen each radar's row is a card, so that no value lies off the screen. */
const TABLES = `
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 6px 10px; text-align: left; vertical-align: top; overflow-wrap: break-word; }
tbody tr + tr { border-top: 1px solid var(--line); }
thead { border-bottom: 2px solid var(--line); color: var(--soft); font-size: 13px; }
th button { padding: 0; border: 0; color: inherit; background: none; font: inherit; text-align: inherit; cursor: pointer; }
th[aria-sort="ascending"] button::after { content: " ↑"; }
th[aria-sort="descending"] button::after { content: " ↓"; }
.name { font-weight: 600; overflow-wrap: anywhere; }
td.name { min-width: 6em; }
.number { text-align: right; }
td.number { white-space: nowrap; }
.filter { display: flex; flex-wrap: wrap; gap: 6px 16px; align-items: center; }
.filter input, .filter select { width: 10em; padding: 4px 6px; font: inherit; }
@media (max-width: 1180px) {
  #radars, #radars thead, #radars tbody { display: block; }
  #radars thead tr { display: flex; flex-wrap: wrap; padding: 4px 0; }
  #radars thead tr::before { content: "Sort by"; padding: 6px 10px; }
  #radars th button { text-decoration: underline; }
  #radars tbody tr { display: grid; grid-template-columns: repeat(auto-fill, minmax(150px, 1fr)); padding: 6px 0; }
  #radars td { padding: 2px 10px; text-align: left; white-space: normal; }
  #radars td[data-label]::before { content: attr(data-label); display: block; color: var(--soft); font-size: 12px; font-weight: 400; }
}
`;

export const REPORT_STYLE = CARDS + STATES + ALERTS + TABLES;
