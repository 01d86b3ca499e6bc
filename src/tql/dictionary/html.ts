import { describePlace } from '../merge/conflict.ts';
import { thousands } from '../wording.ts';
import type { ColumnEntry, Dictionary } from './dictionary.ts';
import type { Plot } from './plot.ts';

const STYLE = `
:root { color-scheme: light dark; --ink: #1c2430; --soft: #5b6675; --line: #dde2e8; --page: #fff; --mark: #3b74b8; --warn: #b4530a }
@media (prefers-color-scheme: dark) { :root { --ink: #e4e8ee; --soft: #9aa5b4; --line: #333b47; --page: #14181e; --mark: #6ea4e0; --warn: #f0a35c } }
body { font: 16px/1.5 system-ui, sans-serif; color: var(--ink); background: var(--page); max-width: 62rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere }
h1, h3, p, ul { margin: 0 } h2 { margin: 2.2rem 0 .4rem; font-size: 1.2rem } h3 { font: 600 1rem/1.5 ui-monospace, monospace }
article { display: flex; flex-wrap: wrap; gap: .4rem 2rem; padding: .8rem 0; border-top: 1px solid var(--line); break-inside: avoid }
article > div { flex: 1 1 22rem; min-width: 0 } figure { flex: 0 0 15rem; min-width: 0; margin: 0; font-size: .8rem; color: var(--soft) }
.text { white-space: pre-wrap } .soft { color: var(--soft); font-size: .875rem } .warn h3 { color: var(--warn) }
svg { display: block; width: 100%; height: 2.6rem; fill: var(--mark); border-bottom: 1px solid var(--line) }
.pair { display: flex; justify-content: space-between; gap: 1rem; white-space: nowrap } .pair span:first-child { overflow: hidden; text-overflow: ellipsis }
.bar { height: 3px; background: var(--mark); margin-bottom: 2px }
table { border-collapse: collapse; width: 100% } td, th { text-align: left; vertical-align: top; padding: .3rem 1rem .3rem 0; border-top: 1px solid var(--line) } th, time { white-space: nowrap }`;

/** Markup that is already safe. Everything else that goes into {@link html} is escaped. */
class Markup {
  constructor(readonly text: string) {}
}

type Content = string | number | Markup | Markup[];

function html(parts: TemplateStringsArray, ...contents: Content[]): Markup {
  const write = (content: Content): string => {
    if (Array.isArray(content)) return content.map(write).join('\n');
    return content instanceof Markup
      ? content.text
      : String(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
  };
  return new Markup(parts.reduce((text, part, index) => text + write(contents[index - 1] ?? '') + part));
}

function figure(plot: Plot, rows: number): Markup {
  const blank = plot.filled < rows ? html`<div>${thousands(rows - plot.filled)} blank</div>` : '';
  if (plot.kind === 'none') return html`<figure>${blank}</figure>`;
  if (plot.kind === 'categories') {
    const bars = plot.counts.map(
      ([text, seen]) =>
        html`<div class="pair"><span>${text}</span><span>${thousands(seen)}</span></div><div class="bar" style="width:${((100 * seen) / plot.filled).toFixed(1)}%"></div>`,
    );
    return html`<figure>${bars}${blank}</figure>`;
  }
  const most = Math.max(...plot.counts, 1);
  const bars = plot.counts.map((seen, bin) => {
    const height = seen && Math.max(3, Math.round((100 * seen) / most));
    return html`<rect x="${bin * 10}" y="${100 - height}" width="9" height="${height}"/>`;
  });
  return html`<figure><svg role="img" aria-label="Histogram" viewBox="0 0 ${plot.counts.length * 10} 100" preserveAspectRatio="none">${bars}</svg>
<div class="pair"><span>${plot.from}</span><span>${plot.to}</span></div>${blank}</figure>`;
}

function column({ name, definition, credit, structure, plot }: ColumnEntry, rows: number): Markup {
  const meaning = definition
    ? html`<p class="text">${definition}</p>`
    : html`<p class="soft"><em>Not defined yet</em></p>`;
  return html`<article><div><h3>${name}</h3>${meaning}<p class="soft">${[structure, credit && `defined by ${credit}`].filter(Boolean).join(' · ')}</p></div>${figure(plot, rows)}</article>`;
}

/** One page with no script and no outside resource. */
export function writeHtml({ title, summary, rows, columns, questions, conflicts, history }: Dictionary): string {
  const section = (heading: string, items: Markup[]): Content =>
    items.length > 0 ? html`<h2>${heading}</h2>\n${items}` : '';
  const disputes = conflicts.map((conflict) => {
    const sides = conflict.sides.map(
      ({ author, value }) =>
        html`<li><span class="text">${value ?? '(deleted)'}</span> <span class="soft">${author}</span></li>`,
    );
    return html`<article class="warn"><div><h3>${describePlace(conflict)}</h3><ul>${sides}</ul></div></article>`;
  });
  const open = questions.map(({ trigger, question, options, evidence }) => {
    const choices = options.map((option) => html`<li>${option}</li>`);
    return html`<article><div><p><strong>${question}</strong></p><ul>${choices}</ul><p class="soft">About ${trigger}. Evidence: ${evidence}</p></div></article>`;
  });
  const changes = history.map(
    ({ document, time, author, message }) =>
      html`<tr><td>${document}</td><td><time>${time.slice(0, 10)}</time></td><td>${author}</td><td class="text">${message}</td></tr>`,
  );
  return html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}: data dictionary</title>
<style>${new Markup(STYLE)}</style>
<h1>${title}</h1>
<p class="soft">${summary}</p>
${section('Conflicts', disputes)}
${section(
  'Columns',
  columns.map((entry) => column(entry, rows)),
)}
${section('Open questions', open)}
<h2>History</h2>
<table><tr><th>Document</th><th>Date</th><th>Author</th><th>Change</th></tr>
${changes}</table>
</html>
`.text;
}
