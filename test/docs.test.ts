import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { GLOBAL_FLAGS } from '../src/cli/flags.ts';
import { GROUPS } from '../src/cli/registry.ts';
import { CLI, fixture, ROOT, Sandbox, temporaryFolder } from './support/sandbox.ts';
import { needTool } from './support/tools.ts';

const flagTable = (flags) =>
  ['| Flag | |\n|---|---|', ...flags.map(([flag, text]) => `| \`${flag}\` | ${text} |`)].join('\n');

function entry({ usage, summary, flags = [], examples, subcommands, hidden }, parent = '') {
  if (subcommands) return subcommands.flatMap((subcommand) => entry(subcommand, `${usage} `));
  expect(examples, usage).not.toEqual([]);
  const sentence = `${summary[0].toUpperCase()}${summary.slice(1)}.`;
  const shown = ['```sh', ...examples.map((example) => `tqlstore ${example}`), '```'].join('\n');
  return hidden ? [] : [`### \`${parent}${usage}\``, sentence, ...(flags.length > 0 ? [flagTable(flags)] : []), shown];
}

test('the command reference is what the program says; `npx vitest run docs -u` rewrites it', async () => {
  const parts = [
    '# Commands',
    '<!-- Generated from the program by test/docs.test.ts. -->',
    '[scripting.md](scripting.md) describes the arguments, exit codes and JSON.',
    flagTable(GLOBAL_FLAGS),
  ];
  for (const [group, loaders] of Object.entries(GROUPS)) {
    parts.push(`## ${group}`);
    for (const load of Object.values(loaders)) parts.push(...entry((await load()).default));
  }
  await expect(`${parts.join('\n\n')}\n`).toMatchFileSnapshot('../docs/commands.md');
});

/** Runs a page's `console` blocks in one shell, and checks that each prints the lines that the page shows. */
function follow(page, box) {
  const blocks = Array.from(
    fs.readFileSync(join(ROOT, page), 'utf8').matchAll(/```console\n(.*?)```/gs),
    ([, block]) => block,
  );
  const steps = blocks
    .flatMap((block) => block.split(/^\$ /m).slice(1))
    .map((step) => step.trimEnd().split(/(?<!\\)\n/));
  const bin = temporaryFolder();
  fs.symlinkSync(CLI, join(bin, 'tqlstore'));
  const script = steps.map(([command]) => `${command}\necho "<exit $?>"`).join('\n');
  const env = { ...box.env, TQLSTORE_AUTHOR: '', PATH: `${bin}:${process.env.PATH}` };
  const { stdout } = spawnSync('bash', ['-c', `exec 2>&1\n${script}`], { cwd: box.dir, env, encoding: 'utf8' });
  const outputs = stdout.split(/(?<=<exit \d+>\n)/);
  expect(steps.length).toBeGreaterThan(1);
  for (const [index, [command, ...shown]] of steps.entries()) {
    expect(outputs[index], command).toMatch(/<exit [01]>/);
    for (const line of shown) expect(outputs[index], command).toContain(line);
  }
}

test('the tutorial runs as written', (context) => {
  needTool(context, 'bash');
  const box = new Sandbox();
  onTestFinished(() => void box.run(['-C', 'ops', 'daemon', 'stop']));
  follow('docs/tutorial.md', box);
});

test("the README's example runs as written", (context) => {
  needTool(context, 'bash');
  const box = new Sandbox();
  box.write({ 'transfers.csv': fixture('transfers.csv') });
  follow('README.md', box);
});

test('the example of SQL runs as written', (context) => {
  needTool(context, 'bash');
  follow('docs/sql.md', new Sandbox());
});

test('every link between pages leads somewhere', () => {
  const pages = ['README.md', 'CONTRIBUTING.md', ...fs.readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)];
  const links = pages.flatMap((page) =>
    Array.from(fs.readFileSync(join(ROOT, page), 'utf8').matchAll(/\]\(([\w./-]+)(?:#[\w-]+)?\)/g), ([, link]) =>
      join(dirname(page), link),
    ),
  );
  expect(links.length).toBeGreaterThan(10);
  expect(links.filter((link) => !fs.existsSync(join(ROOT, link)))).toEqual([]);
});
