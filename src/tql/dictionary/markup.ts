import { visible } from '../wording.ts';

/** Markup that is already safe. Everything else that goes into {@link html} is escaped. */
export class Markup {
  constructor(readonly text: string) {}
}

export type Content = string | number | Markup | Markup[];

/** Line ends and tabs stay. Other control characters and direction overrides are shown, and not obeyed. */
function escaped(text: string): string {
  return text
    .replace(/\r\n/g, '\n')
    .replace(/[^\n\t]+/g, visible)
    .replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function html(parts: TemplateStringsArray, ...contents: Content[]): Markup {
  const write = (content: Content): string => {
    if (Array.isArray(content)) return content.map(write).join('\n');
    return content instanceof Markup ? content.text : escaped(String(content));
  };
  return new Markup(parts.reduce((text, part, index) => text + write(contents[index - 1] ?? '') + part));
}

export function heading(level: number, content: Content, kind = ''): Markup {
  return html`<h${level} class="${kind}">${content}</h${level}>`;
}

/** Nothing, if it has no items. */
export function section(level: number, title: string, items: Markup[]): Content {
  return items.length > 0 ? html`${heading(level, title, 'part')}\n${items}` : '';
}

export function table(header: string[], rows: Content[][]): Markup {
  const line = (cells: Content[]): Markup =>
    html`<tr>${cells.map((content) => html`<td class="text">${content}</td>`)}</tr>`;
  return html`<table><thead><tr>${header.map((name) => html`<th scope="col">${name}</th>`)}</tr></thead><tbody>${rows.map(line)}</tbody></table>`;
}

const STYLE = `
:root { color-scheme: light dark; --ink: #1c2430; --soft: #55606f; --line: #dde2e8; --page: #fff; --mark: #3b74b8; --warn: #a34a08; --bad: #b3261e; --good: #1d6b3a }
@media (prefers-color-scheme: dark) { :root { --ink: #e4e8ee; --soft: #a3aebc; --line: #333b47; --page: #14181e; --mark: #6ea4e0; --warn: #f0a35c; --bad: #ff9086; --good: #79d39a } }
body { font: 16px/1.5 system-ui, sans-serif; color: var(--ink); background: var(--page); max-width: 62rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere }
h1, h2, h3, h4, p, ul { margin: 0 } .part { margin: 2.2rem 0 .4rem; font-size: 1.2rem } .name, code { font-family: ui-monospace, monospace } .name { font-size: 1rem; font-weight: 600 }
article { display: flex; flex-wrap: wrap; gap: .4rem 2rem; padding: .8rem 0; border-top: 1px solid var(--line); break-inside: avoid }
article > div { flex: 1 1 22rem; min-width: 0 } figure { flex: 0 0 15rem; min-width: 0; margin: 0; font-size: .8rem; color: var(--soft) }
.text { white-space: pre-wrap } .soft { color: var(--soft); font-size: .875rem } .warn .name { color: var(--warn) }
figure svg { display: block; width: 100%; height: 2.6rem; fill: var(--mark); border-bottom: 1px solid var(--line) }
.pair { display: flex; justify-content: space-between; gap: 1rem; white-space: nowrap } .pair span:first-child { overflow: hidden; text-overflow: ellipsis }
.bar { height: 3px; background: var(--mark); margin-bottom: 2px }
table { border-collapse: collapse; width: 100% } td, th { text-align: left; vertical-align: top; padding: .3rem .8rem .3rem 0; border-top: 1px solid var(--line) } time { white-space: nowrap }
@media (min-width: 30rem) { th { overflow-wrap: normal } }`;

/** One page with no script and no outside resource. `style` adds to the rules that all pages have. */
export function page(title: string, body: Markup, style = ''): string {
  return html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>
<style>${new Markup(STYLE + style)}</style>
<main>
${body}
</main>
</html>
`.text;
}
