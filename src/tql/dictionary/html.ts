import { describePlace } from '../merge/conflict.ts';
import { thousands } from '../wording.ts';
import type { Dictionary } from './dictionary.ts';
import { heading, html, type Markup, page, section, table } from './markup.ts';
import type { Plot } from './plot.ts';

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

export function columnList({ columns, rows }: Dictionary, level: number): Markup[] {
  return columns.map(({ name, definition, credit, structure, plot }) => {
    const meaning = definition
      ? html`<p class="text">${definition}</p>`
      : html`<p class="soft"><em>Not defined yet</em></p>`;
    const facts = [structure, credit && `defined by ${credit}`].filter(Boolean).join(' · ');
    return html`<article><div>${heading(level, name, 'name')}${meaning}<p class="soft">${facts}</p></div>${figure(plot, rows)}</article>`;
  });
}

export function conflictList({ conflicts }: Dictionary, level: number): Markup[] {
  return conflicts.map((conflict) => {
    const sides = conflict.sides.map(
      ({ author, value }) =>
        html`<li><span class="text">${value ?? '(deleted)'}</span> <span class="soft">${author}</span></li>`,
    );
    return html`<article class="warn"><div>${heading(level, describePlace(conflict), 'name')}<ul>${sides}</ul></div></article>`;
  });
}

export function questionList({ questions }: Dictionary): Markup[] {
  return questions.map(({ trigger, question, options, evidence }) => {
    const choices = options.map((option) => html`<li>${option}</li>`);
    return html`<article><div><p><strong>${question}</strong></p><ul>${choices}</ul><p class="soft">About ${trigger}.${evidence && ` Evidence: ${evidence}`}</p></div></article>`;
  });
}

export function writeHtml(dictionary: Dictionary): string {
  const { title, summary, history } = dictionary;
  const changes = history.map(({ document, time, author, message }) => [
    document,
    html`<time>${time.slice(0, 10)}</time>`,
    author,
    message,
  ]);
  const body = html`<h1>${title}</h1>
<p class="soft">${summary}</p>
${section(2, 'Conflicts', conflictList(dictionary, 3))}
${section(2, 'Columns', columnList(dictionary, 3))}
${section(2, 'Open questions', questionList(dictionary))}
${section(2, 'History', [table(['Document', 'Date', 'Author', 'Change'], changes)])}`;
  return page(`${title}: data dictionary`, body);
}
