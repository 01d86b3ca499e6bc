import type { Answer } from '../ask/outcomes.ts';
import { describeGroupRange, groupLabel, groupRanges, tellingChoices } from '../ask/ranges.ts';
import type { Dictionary } from '../dictionary/dictionary.ts';
import { columnList, conflictList, questionList } from '../dictionary/html.ts';
import { type Content, heading, html, type Markup, page, section, table } from '../dictionary/markup.ts';
import { describeRange, figure, hasPosition, isAmount } from '../model/score.ts';
import type { Term } from '../model/terms.ts';
import { count } from '../wording.ts';
import type { Change, Changes } from './changes.ts';
import { axisOf, rangePlot } from './plots.ts';
import { placed, type Risk, type TaskAudit } from './tasks.ts';

/** That an author accepted a document's table, notes and ranges. */
export interface Signature {
  trace: string;
  author: string;
  time: string;
  /** The document that records it. */
  document: number;
  /** Whether the table, and every meaning, answer and task, is still as it was. */
  current: boolean;
}

export interface TraceReport {
  tasks: TaskAudit[];
  /** The oldest first. */
  signatures: Signature[];
  /** Since the last signature, if that is out of date. */
  changes?: Changes | undefined;
  terms: Term[];
  dictionary: Dictionary;
}

const MOST_ANSWERS = 24;
const MOST_GROUPS = 60;
const GROUPS_IN_ANSWER = 12;

const RISKS: Record<Risk, [label: string, meaning: string]> = {
  none: ['No risk found', 'there is one answer, and no doubt about it was found'],
  low: ['Low risk', 'the answers differ by at most 1% of their average'],
  medium: ['Medium risk', 'they differ by at most 10%'],
  high: ['High risk', 'they differ by more, or something is in doubt whose effect cannot be measured'],
};

const STYLE = `
h2.table { margin-top: 3.5rem; padding-top: 1rem; border-top: 3px solid var(--ink); font-size: 1.5rem } h3.part { margin-top: 1.8rem; font-size: 1.1rem }
a { color: inherit } .task { display: block } .task > * + * { margin-top: .5rem } .task ul, .key { padding-left: 1.2rem } .key { margin-top: .8rem }
.head { display: flex; flex-wrap: wrap; gap: .2rem 1rem; align-items: baseline } .figure { font-size: 1.6rem; font-weight: 600; line-height: 1.2 }
.risk { font-size: .8rem; font-weight: 600; white-space: nowrap; padding: 0 .5rem; border: 1px solid; border-radius: 1rem }
.none { color: var(--good) } .low, .medium { color: var(--warn) } .high { color: var(--bad) } .overview { margin-top: 1.2rem }
.range { display: block; overflow: visible; width: calc(100% - 12px); height: 20px; margin: 0 6px } .range line { stroke: var(--line) }
.sure { fill: var(--mark) } .open { fill: var(--warn); opacity: .35 } .range circle { fill: var(--warn); stroke: var(--page) }
.groups table { table-layout: fixed } table + table, p + table { margin-top: .8rem } .groups td { vertical-align: middle } .amount { overflow-wrap: normal }`;

function badge(risk: Risk): Markup {
  return html`<span class="risk ${risk}">${RISKS[risk][0]}</span>`;
}

function figuresOf({ answers }: TaskAudit): string[] {
  return answers.flatMap(({ value }) => value ?? []);
}

function headline(task: TaskAudit): string {
  const [breakdown] = groupRanges(task.answers, task.columns);
  if (task.answers.length === 0) return 'Cannot be computed';
  return breakdown && figuresOf(task).length === 0
    ? `A figure for each ${breakdown.by.join(' and ')}`
    : describeRange(figuresOf(task));
}

function more(rest: number, noun: string): Content {
  return rest > 0 ? html`<p class="soft">And ${count(rest, `more ${noun}`)}.</p>` : '';
}

function breakdowns({ answers, columns }: TaskAudit): Markup[] {
  return groupRanges(answers, columns).map(({ by, groups }) => {
    // Amounts and dates share no line.
    const isPlotted = groups.some(({ figures }) => figures.some(isAmount)) ? isAmount : hasPosition;
    const axis = axisOf(groups.flatMap(({ figures }) => figures.filter(isPlotted)));
    const rows = groups
      .slice(0, MOST_GROUPS)
      .map((group) => [
        group.label,
        describeGroupRange(group),
        group.figures.every(isPlotted) ? rangePlot(group.figures, axis) : '',
      ]);
    return html`<div class="groups">${table([by.join(' · '), 'Figure', 'Range'], rows)}${more(groups.length - MOST_GROUPS, 'group')}</div>`;
  });
}

function list(title: string, items: Markup[]): Content {
  return items.length > 0 ? html`<div><p><strong>${title}</strong></p><ul>${items}</ul></div>` : '';
}

function groupFigures(rows: NonNullable<Answer['rows']>): string {
  const lines = rows.slice(0, GROUPS_IN_ANSWER).map((row) => `${groupLabel(row)}: ${figure(row.at(-1) ?? null)}`);
  return [
    ...lines,
    ...(rows.length > lines.length ? [`and ${count(rows.length - lines.length, 'more group')}`] : []),
  ].join('\n');
}

function answerPlot(figures: string[]): Markup {
  const axis = axisOf(figures);
  const ends = figures.every(isAmount)
    ? [axis[0] < 0 ? figures[0] : '0', axis[1] > 0 ? figures.at(-1) : '0']
    : [figures[0], figures.at(-1)];
  return html`<div>${rangePlot(figures, axis)}<div class="pair soft">${ends.map((end) => html`<span>${figure(end ?? null)}</span>`)}</div></div>`;
}

function taskCard(task: TaskAudit, id: string): Markup {
  const { answers, assumptions, doubts, questions } = task;
  const figures = figuresOf(task);
  const rivals = answers
    .slice(0, MOST_ANSWERS)
    .map((answer) => [
      answer.rows ? groupFigures(answer.rows) : html`<span class="amount">${figure(answer.value)}</span>`,
      tellingChoices(answer, answers).join('; '),
    ]);
  const assumed = assumptions.map(
    ({ about, trace, text, author, confirmed }) =>
      html`<li><span class="text"><code>${placed(about, trace)}</code>: ${text}</span> <span class="soft">(${author}${confirmed ? '' : ', not confirmed'})</span></li>`,
  );
  const open = [
    ...doubts.map((doubt) => html`<li>${doubt}</li>`),
    ...questions.map(
      ({ trigger, trace, question }) => html`<li><code>${placed(trigger, trace)}</code>: ${question}</li>`,
    ),
  ];
  return html`<article class="task" id="${id}"><div class="head">${heading(4, task.task, 'name')}${badge(task.risk)}</div>
${task.description ? html`<p class="text">${task.description}</p>` : ''}<p class="figure">${headline(task)}</p>
${figures.length > 1 && figures.every(hasPosition) ? answerPlot(figures) : ''}${breakdowns(task)}
${answers.length > 1 ? table(['Answer', 'If'], rivals) : ''}${more(answers.length - MOST_ANSWERS, 'answer')}
${list('It assumes', assumed)}${list('Still open', open)}<p class="soft">Computed as <code class="text">${task.formula}</code></p></article>`;
}

function describeSignature({ author, time, current }: Signature): Markup {
  const state = current
    ? html`<strong class="none">Nothing has changed since.</strong>`
    : html`<strong class="high">Out of date.</strong>`;
  return html`<p>Signed by ${author} on <time>${time.slice(0, 10)}</time>. ${state}</p>`;
}

function changeList({ summary, cells, hasMoreCells, meanings }: Changes): Markup[] {
  const rows = (changes: Change[]): Content[][] => changes.map(({ what, from, to }) => [what, from, to]);
  const hasNone = summary.length + meanings.length === 0;
  return [
    ...(hasNone ? [html`<p>No value and no meaning differs, though the file or a setting does.</p>`] : []),
    ...(summary.length > 0
      ? [
          html`<p>In the table: ${summary.join(', ')}.${hasMoreCells ? ` The first ${cells.length} changes follow.` : ''}</p>`,
        ]
      : []),
    ...(cells.length > 0 ? [table(['Cell', 'Signed', 'Now'], rows(cells))] : []),
    ...(meanings.length > 0 ? [table(['Meaning', 'Signed', 'Now'], rows(meanings))] : []),
  ];
}

function traceSection({ tasks, signatures, changes, terms, dictionary }: TraceReport, id: string): Markup {
  const taught = terms.map(({ phrase, meaning, source, confirmed }) => [
    phrase,
    html`<code>${meaning}</code>`,
    source + (confirmed ? '' : ', not confirmed'),
  ]);
  return html`<h2 class="table" id="${id}">${dictionary.title}</h2><p class="soft">${dictionary.summary}</p>
${signatures.length > 0 ? signatures.map(describeSignature) : html`<p>Nobody has signed it.</p>`}
${section(
  3,
  'Figures',
  tasks.map((task, at) => taskCard(task, `${id}-${at + 1}`)),
)}
${section(3, 'Changed since the last signature', changes ? changeList(changes) : [])}
${section(3, 'Conflicts', conflictList(dictionary, 4))}
${section(3, 'Open questions', questionList(dictionary))}
${section(3, 'Terms', terms.length > 0 ? [table(['Term', 'Stands for', 'Taught by'], taught)] : [])}
${section(3, 'Columns', columnList(dictionary, 4))}`;
}

/** The audit of some traces, for a reader who has never seen tqlstore. `failures` says which could not be read, and why. */
export function writeAuditPage(reports: readonly TraceReport[], time: string, failures: readonly string[]): string {
  const idOf = (at: number): string => `table-${at + 1}`;
  const overview = reports.flatMap(({ tasks, dictionary }, at) =>
    tasks.map((task, place) => [
      html`<a href="#${idOf(at)}-${place + 1}">${task.task}</a>\n<span class="soft">${dictionary.title}</span>`,
      headline(task),
      badge(task.risk),
    ]),
  );
  const risky = reports.flatMap(({ tasks }) => tasks.filter(({ risk }) => risk !== 'none')).length;
  const signed = reports.filter(({ signatures }) => signatures.some(({ current }) => current)).length;
  const key = Object.values(RISKS).map(([label, meaning]) => html`<li>${label}: ${meaning}.</li>`);
  const body = html`<h1>Audit of ${count(reports.length, 'table')}</h1>
<p class="soft">As of <time>${time.slice(0, 16).replace('T', ' ')} UTC</time>. Figures in doubt: ${risky} of ${overview.length}. Tables signed as they stand: ${signed} of ${reports.length}.</p>
<p class="overview">A figure can have several right answers while it is open what the data means. Each is computed in every way that the open questions allow.</p>
${failures.map((failure) => html`<p class="high text">Not audited: ${failure}</p>`)}
${overview.length > 0 ? html`<div class="overview">${table(['Figure', 'Answer', 'Risk'], overview)}</div><ul class="key soft">${key}</ul>` : html`<p>No table has a figure to compute.</p>`}
${reports.map((report, at) => traceSection(report, idOf(at)))}`;
  return page(`Audit, ${time.slice(0, 10)}`, body, STYLE);
}
