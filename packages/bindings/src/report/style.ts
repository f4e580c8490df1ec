export const STYLE = `
:root {
  --ink: #1c2430;
  --soft: #5a6675;
  --line: #dde2e8;
  --blue: #0067a3;
  --red: #b3410a;
}
* {
  box-sizing: border-box;
}
body {
  max-width: 1280px;
  margin: 0 auto;
  padding: 24px clamp(12px, 3vw, 32px);
  color: var(--ink);
  background: #f6f8fa;
  font:
    15px / 1.5 system-ui,
    "Segoe UI",
    Helvetica,
    Arial,
    sans-serif;
  overflow-wrap: break-word;
}
h1 {
  margin: 0;
  font-size: 28px;
  line-height: 1.2;
}
h2 {
  margin: 32px 0 8px;
  font-size: 19px;
}
p {
  margin: 4px 0 10px;
  color: var(--soft);
}
a {
  color: var(--blue);
}
footer {
  margin-top: 32px;
  color: var(--soft);
  font-size: 13px;
}
.card,
.tile,
figure {
  border: 1px solid var(--line);
  border-radius: 8px;
  background: white;
}
.card {
  overflow-x: auto;
}
.tiles {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(160px, 1fr));
  gap: 12px;
  margin: 16px 0 8px;
}
.tile {
  padding: 10px 14px;
  color: var(--soft);
  font-size: 13px;
}
.tile b {
  display: block;
  color: var(--ink);
  font-size: 21px;
  font-variant-numeric: tabular-nums;
}
.tile small {
  font-size: 13px;
  font-weight: 400;
}
.plots {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(min(100%, 340px), 1fr));
  gap: 12px;
  align-items: start;
}
.pair {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(min(100%, 380px), 1fr));
  gap: 12px;
}
@media (min-width: 960px) {
  .pair {
    grid-template-columns: 6.4fr 5fr;
  }
}
.stack {
  display: grid;
  gap: 12px;
  align-content: start;
}
figure {
  position: relative;
  margin: 0;
  padding: 4px;
}
figure > svg {
  display: block;
  width: 100%;
  height: auto;
}
.save {
  position: absolute;
  right: 10px;
  bottom: 4px;
  font-size: 11px;
}
figcaption {
  padding: 4px 12px 20px;
  color: var(--soft);
  font-size: 13px;
}
table {
  width: 100%;
  border-collapse: collapse;
  font-variant-numeric: tabular-nums;
}
th,
td {
  padding: 7px 12px;
  text-align: left;
  vertical-align: top;
}
tbody tr + tr {
  border-top: 1px solid var(--line);
}
thead {
  border-bottom: 2px solid var(--line);
  color: var(--soft);
  font-size: 13px;
}
th button {
  padding: 0;
  border: 0;
  color: inherit;
  background: none;
  font: inherit;
  text-align: inherit;
  cursor: pointer;
}
th[aria-sort="ascending"] button::after {
  content: " ▲";
}
th[aria-sort="descending"] button::after {
  content: " ▼";
}
.name {
  width: 1%;
  min-width: 6em;
  max-width: 16em;
  font-weight: 600;
}
.number {
  text-align: right;
  white-space: nowrap;
}
.numbers {
  text-align: right;
}
.number small {
  color: var(--soft);
}
.whole {
  white-space: nowrap;
}
.alerted,
.alerted b {
  color: var(--red);
  font-weight: 600;
}
.badge {
  padding: 1px 9px;
  border-radius: 10px;
  font-size: 13px;
  white-space: nowrap;
}
.attention {
  color: var(--red);
  background: #fdeadd;
}
.ok {
  color: #0b5e46;
  background: #dcf3ea;
}
.none {
  color: var(--soft);
  background: #e9edf1;
}
ul {
  margin: 0;
  padding-left: 18px;
}
ul.card {
  padding: 10px 14px 10px 32px;
}
`;
