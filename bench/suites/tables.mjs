import fs from 'node:fs';
import { join } from 'node:path';
import { scattered, writeTable } from '../data.mjs';
import { askYesterday, bytesIn, folder, git, ROOT, race, reportMost, reportRatio, run, tql } from '../measure.mjs';

const ROUNDS = 5;
const PAPAPARSE = `require('${ROOT}/node_modules/papaparse').parse(require('fs').createReadStream('t.csv'), { chunk() {} })`;

function gitCommit(cwd) {
  const [added, committed] = [git(cwd, 'add', 't.csv'), git(cwd, 'commit', '-qm', 'edit')];
  return { seconds: added.seconds + committed.seconds, megabytes: added.megabytes };
}

export default function tables() {
  const [ours, theirs] = [folder('ours'), folder('theirs')];
  const save = (options) => {
    writeTable(join(ours, 't.csv'), 1e6, options);
    fs.copyFileSync(join(ours, 't.csv'), join(theirs, 't.csv'));
    run(ours, 'sync');
  };
  const commits = [() => tql(ours, 'commit', 't.csv'), () => gitCommit(theirs)];
  const peaks = {};
  const contest = (what, peer, most, rounds, contenders, prepare) => {
    const [own, other] = race(rounds, contenders, prepare);
    reportRatio(what, own, other, peer, most);
    return own.megabytes;
  };

  save();
  peaks.commit = contest('first commit', 'git', 3, 2 * ROUNDS + 1, commits, () => {
    for (const path of [join(ours, '.tqlstore'), join(ours, 't.csv.tql'), join(theirs, '.git')])
      fs.rmSync(path, { recursive: true, force: true });
    tql(ours, 'init');
    git(theirs, 'init', '-qb', 'main');
  });
  const edits = new Map();
  const stored = () => bytesIn(join(ours, '.tqlstore/objects')) / 1000;
  const sizes = [];
  contest('commit of one changed cell', 'git', 0.8, ROUNDS, commits, (round) => {
    sizes.push(stored());
    save({ edits: edits.set(123_456 * (round + 1), 1) });
  });
  sizes.push(stored());
  reportMost(
    'stored for that cell, at most',
    Math.max(...sizes.slice(1).map((size, round) => size - sizes[round])),
    'KB',
    100,
  );
  contest('commit of 1,000 appended rows', 'git', 0.8, ROUNDS, commits, (round) =>
    save({ edits, appended: 1000 * (round + 1) }),
  );

  const commitBoth = (options) => {
    save(options);
    for (const commit of commits) commit();
  };
  commitBoth({ edits });
  commitBoth({ edits: new Map([...edits, ...scattered(1e6, 100, 2)]) });
  peaks.diff = contest('diff, 100 scattered cells', 'git', 0.3, ROUNDS, [
    () => tql(ours, 'diff', 't', 'HEAD~1', 'HEAD'),
    () => git(theirs, 'diff', 'HEAD~1', 'HEAD'),
  ]);

  commitBoth({ edits });
  const merges = [
    (round) => tql(ours, 'merge', 't', `side${round}`),
    (round) => git(theirs, 'merge', '-q', '--no-edit', `side${round}`),
  ];
  peaks.merge = contest('merge, 100 scattered cells a side', 'git', 0.3, ROUNDS, merges, (round) => {
    const [left, right] = [scattered(1e6, 100, 10 + round), scattered(1e6, 100, 20 + round)];
    tql(ours, 'branch', 't', `side${round}`);
    git(theirs, 'branch', `side${round}`);
    for (const [branch, own] of [
      [`side${round}`, left],
      ['main', right],
    ]) {
      tql(ours, 'switch', 't', branch);
      git(theirs, 'switch', '-q', branch);
      commitBoth({ edits: new Map([...edits, ...own]) });
    }
    for (const [row, amount] of [...left, ...right]) edits.set(row, amount);
  });

  const before = stored();
  tql(ours, 'define', 't', 'amount_usd', 'Transfer value in US dollars, in thousands');
  reportMost('stored for a definition', stored() - before, 'KB', 8);
  peaks.ask = contest('ask, four interpretations', 'papaparse', 2, ROUNDS, [
    () => askYesterday(ours),
    () => run(ours, process.execPath, '-e', PAPAPARSE),
  ]);
  const inWords = contest('the same, asked in words', 'papaparse', 3.5, ROUNDS, [
    () => askYesterday(ours, true),
    () => run(ours, process.execPath, '-e', PAPAPARSE),
  ]);
  peaks.ask = Math.max(peaks.ask, inWords);
  peaks.export = tql(ours, 'export', 't', '--format', 'csv').megabytes;
  reportMost(`peak memory of ${Object.keys(peaks).join(', ')}`, Math.max(...Object.values(peaks)), 'MB', 350);

  const small = folder('daff');
  tql(small, 'init');
  for (const [name, amount] of [
    ['a.csv', 0],
    ['b.csv', 1],
  ]) {
    writeTable(join(small, name), 1e5, { edits: new Map([[50_000, amount]]) });
    fs.copyFileSync(join(small, name), join(small, 't.csv'));
    tql(small, 'commit', 't.csv');
  }
  const daff = () => run(small, process.execPath, join(ROOT, 'node_modules/daff/bin/daff.js'), 'a.csv', 'b.csv');
  contest('diff of 100,000 rows, one cell', 'daff', 0.15, ROUNDS, [() => tql(small, 'diff', 't', '0', '1'), daff]);
}
