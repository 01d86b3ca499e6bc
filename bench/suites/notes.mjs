import fs from 'node:fs';
import { join } from 'node:path';
import { bareNode, bytesIn, folder, git, race, report, reportMost, reportRatio, scratch, tql } from '../measure.mjs';
import { workspaceOf } from '../workspaces.mjs';

const ROUNDS = 11;
const COMMANDS = {
  define: (round) => ['define', 't', 'coin', `Which stablecoin, take ${round} at ${Date.now()}`],
  status: () => ['status'],
  'log -n 20': () => ['log', 't', '-n', '20'],
  'get of a note': () => ['get', 't@meaning[coin].definition'],
};

function thousandTraces() {
  const dir = folder('thousand');
  tql(dir, 'init');
  for (let trace = 0; trace < 1000; trace++) {
    const columns = Array.from({ length: 30 }, (_, column) => `metric_${(trace * 7 + column * 131) % 5000}`);
    const meanings = columns.map(
      (name, column) => `| ${name} | Number of events of kind ${column} recorded by team ${trace} in a day |`,
    );
    fs.writeFileSync(join(dir, `t${trace}.csv`), `${columns}\n${columns.map((_, column) => trace + column)}\n`);
    fs.writeFileSync(
      join(dir, `t${trace}.csv.tql`),
      `@meaning:\n| column | definition |\n|---|---|\n${meanings.join('\n')}\n`,
    );
  }
  tql(dir, 'config', 'recall', 'off');
  tql(dir, 'commit', '.');
  return dir;
}

export default async function notes() {
  const [small, large, long] = [await workspaceOf(1000, 20), await workspaceOf(1e6, 20), await workspaceOf(1000, 5000)];
  const [remote, cloned] = [folder('remote.git'), join(scratch, 'cloned')];
  git(remote, 'init', '-q', '--bare');
  tql(large, 'remote', 'add', 'origin', remote);
  tql(large, 'push');
  tql(scratch, 'clone', remote, cloned);

  const before = [remote, join(cloned, '.tqlstore')].map((gitdir) => bytesIn(join(gitdir, 'objects')));
  tql(large, 'define', 't', 'status', 'Where the transfer stands');
  tql(large, 'push');
  tql(cloned, 'pull');
  const grown = [remote, join(cloned, '.tqlstore')].map(
    (gitdir, index) => bytesIn(join(gitdir, 'objects')) - before[index],
  );
  reportMost('objects moved by a push or pull of one definition', Math.max(...grown) / 1000, 'KB', 20);
  tql(cloned, 'gc');

  for (const [what, args] of Object.entries(COMMANDS)) {
    const contenders = [small, large, cloned, long].map((dir) => (round) => tql(dir, ...args(round)));
    const [node, base, ...others] = race(ROUNDS, [bareNode, ...contenders]).map(({ seconds }) => seconds);
    const [ofSmall, ofNode] = [Math.max(...others) / base, Math.max(...others) / node];
    const times = others.map((seconds) => Math.round(seconds * 1000)).join(', ');
    report(
      `${what}: large; after clone and gc; 5,000 documents`,
      `${times} ms; at most ${ofSmall.toFixed(2)} × small, ${ofNode.toFixed(2)} × node`,
      '≤ 1.3 ×, ≤ 4 ×',
      ofSmall <= 1.3 && ofNode <= 4,
    );
  }

  const many = thousandTraces();
  for (const args of [['memory', 'search', 'recorded refunds'], ['list'], ['status']]) {
    tql(many, ...args);
    const [own, node] = race(ROUNDS, [() => tql(many, ...args), bareNode]);
    reportRatio(`${args.slice(0, 2).join(' ')}, 1,000 traces of 30 columns`, own, node, 'node', 5);
  }
}
