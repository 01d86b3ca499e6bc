// Draws docs/merge.svg from the running UI in tmux.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { CLI, disagree, stage, team } from './scene.mjs';

const [COLUMNS, ROWS, CELL, LINE, MARGIN] = [80, 17, 9, 20, 14];
const [INK, PAGE] = ['#d8dee9', '#1b1f27'];
const COLOURS = { 31: '#f47067', 32: '#8ddb8c', 33: '#f0c674', 36: '#6cb6ff' };

const [finance, ops] = ['finance', 'ops'].map((name) => team(name, { quiet: true }));
finance.copyIn('transfers.csv');
finance.run('init');
finance.run('commit', '.');
disagree(finance, ops);

const tmux = (...args) =>
  execFileSync('tmux', ['-u', '-f', '/dev/null', '-S', join(stage, 'tmux'), ...args], {
    cwd: ops.dir,
    env: { ...ops.env(), NO_COLOR: '' },
    encoding: 'utf8',
  });
tmux('new-session', '-d', '-x', String(COLUMNS), '-y', String(ROWS), process.execPath, CLI, 'ui', 'transfers');
while (!tmux('capture-pane', '-p').includes('1 of 1')) await sleep(100);
const lines = tmux('capture-pane', '-p', '-e', '-N').trimEnd().split('\n');
tmux('kill-server');

const active = new Set();

function applyCodes(codes) {
  for (const code of codes.split(';').map(Number)) {
    if (code === 0) active.clear();
    if (code === 39 || code in COLOURS) for (const colour of Object.keys(COLOURS)) active.delete(Number(colour));
    active.add(code);
  }
}

function draw(text, column, row) {
  const [x, y, width] = [MARGIN + column * CELL, MARGIN + row * LINE, text.length * CELL];
  const ink = active.has(7) ? PAGE : (COLOURS[[...active].find((code) => code in COLOURS)] ?? INK);
  const style = [
    active.has(1) && 'font-weight="bold"',
    active.has(2) && 'opacity=".6"',
    active.has(4) && 'text-decoration="underline"',
  ].filter(Boolean);
  const escaped = text.replaceAll(' ', '\u00a0').replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
  return [
    active.has(7) ? `<rect x="${x}" y="${y}" width="${width}" height="${LINE}" fill="${INK}"/>` : '',
    text.trim() &&
      `<text x="${x}" y="${y + 15}" textLength="${width}" fill="${ink}" ${style.join(' ')}>${escaped}</text>`,
  ];
}

const shapes = lines.flatMap((line, row) => {
  let column = 0;
  return line.split('\x1b[').flatMap((part, index) => {
    const [codes, text] =
      index === 0 ? ['-1', part] : [part.slice(0, part.indexOf('m')), part.slice(part.indexOf('m') + 1)];
    applyCodes(codes);
    column += text.length;
    return text ? draw(text, column - text.length, row) : [];
  });
});
const [width, height] = [COLUMNS * CELL + 2 * MARGIN, lines.length * LINE + 2 * MARGIN];
fs.writeFileSync(
  join(import.meta.dirname, '../docs/merge.svg'),
  `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="ui-monospace, Menlo, 'DejaVu Sans Mono', monospace" font-size="15">
<title>The merge screen</title>
<rect width="100%" height="100%" rx="8" fill="${PAGE}"/>
${shapes.filter(Boolean).join('\n')}
</svg>
`,
);
