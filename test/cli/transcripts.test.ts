import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { CLI, fixture, Sandbox, sandbox, twoTeams } from '../support/sandbox.ts';
import { needTool } from '../support/tools.ts';

/** What a person would see at 100 columns, with each exit code that is not 0. */
function transcript(box, ...commands) {
  const runs = commands.map((args) => {
    const { status, stdout, stderr } = box.run(args, { env: { COLUMNS: '100' } });
    return `$ ${args.join(' ')}\n${stdout}${stderr}${status === 0 ? '' : `[${status}]\n`}`;
  });
  return `\n${runs.join('').replaceAll(box.dir, '.')}`;
}

test('the main job', () => {
  const box = new Sandbox();
  box.write({ 'data/branches.csv': fixture('branches.csv') });
  expect(
    transcript(
      box,
      ['init'],
      ['commit', 'data'],
      ['questions'],
      ['define', 'branches', 'Kunden', 'Paying customers'],
      ['set', 'branches@table[2].Kunden', '69'],
      ['diff', 'branches', '0'],
      ['log', 'branches'],
      ['list'],
      ['status'],
    ),
  ).toMatchInlineSnapshot(`
    "
    $ init
    workspace ready in .
    hint: \`tqlstore commit .\` traces the tables in it
    $ commit data
    data/branches.csv  document 0  5 rows, 4 columns
    note: data/branches.csv: read as windows-1252, semicolon, CRLF, 2 lines above the header
    warning: data/branches.csv: not UTF-8, so read as windows-1252; if "Gießen" on line 7 looks wrong, use --encoding
    $ questions
    data/branches.csv  3 questions

    e6347139  Kunden  sentinel
      Does -999 mean that a value is missing?
      Kunden is -999 in 1 row, and its nearest other value is 47
        1  Missing
        2  A real value

    cddab5ab  Datum  date_order
      Does the day or the month come first?
      03.02.2025 reads either way, and no row has a day past 12
        1  Day first
        2  Month first

    4e699b24  Filiale  total_row
      Are the rows labelled Summe totals of other rows?
      Summe has 4,914.55 in Umsatz in EUR, and all the others add up to 4,914.55
        1  Leave them out
        2  Count them as rows

    hint: tqlstore answer data/branches.csv e6347139 1
    $ define branches Kunden Paying customers
    data/branches.csv  document 1  define Kunden
    $ set branches@table[2].Kunden 69
    data/branches.csv  document 2  1 cell changed
    $ diff branches 0
    @table  1 cell changed
    ~ Düsseldorf  Kunden  96 → 69

    @meaning  3 cells changed
    ~ Kunden  definition      (blank) → Paying customers
    ~ Kunden  user_confirmed  (blank) → true
    ~ Kunden  source          inferred → finance
    $ log branches
    2  e004077  2025-03-04 18:00  finance  1 cell changed
    1  c865a33  2025-03-04 18:00  finance  define Kunden
    0  c18f93a  2025-03-04 18:00  finance  5 rows, 4 columns
    $ list
    trace              branch  documents  rows  columns  defined  conflicts
    data/branches.csv  main            3     5        4        1          0
    $ status
    nothing to commit in 1 trace

    data/branches.csv  3 open questions
    "
  `);
});

test('a question is narrowed to one answer', async () => {
  const box = await sandbox({ 'transfers.csv': fixture('transfers.csv') });
  const ask = [
    'ask',
    'transfers',
    'How much was sent yesterday?',
    '--timezone',
    'America/New_York',
    '--formula',
    'SUM(amount_usd WHERE status=completed)',
    '--strict',
  ];
  expect(
    transcript(box, ask, ['answer', 'transfers', '5503', 'utc'], ask, ['get', 'transfers@score']),
  ).toMatchInlineSnapshot(`
    "
    $ ask transfers How much was sent yesterday? --timezone America/New_York --formula SUM(amount_usd WHERE status=completed) --strict
    SUM(amount_usd WHERE status=completed)
      where 2025-03-03T00:00:00Z <= sent_at < 2025-03-04T00:00:00Z
         or 2025-03-03T00:00:00-05:00 <= sent_at < 2025-03-04T00:00:00-05:00

      3,330  ████████▍         UTC
      6,390  ████████████████  Your time zone (America/New_York)

    range                    3,330 to 6,390
    interpretations          2
    uncertainty ratio        0.6296
    missing certainty ratio  1

    Most worth answering:
    5503df1e  "yesterday"  temporal_perspective
      Which time zone defines "yesterday"?
      days begin at different moments in your zone and in UTC
        1  Your time zone (America/New_York)
        2  UTC
    hint: tqlstore answer transfers 5503df1e 1
    [1]
    $ answer transfers 5503 utc
    transfers.csv  document 2  temporal_perspective of yesterday: UTC
    $ ask transfers How much was sent yesterday? --timezone America/New_York --formula SUM(amount_usd WHERE status=completed) --strict
    SUM(amount_usd WHERE status=completed)
      where 2025-03-03T00:00:00Z <= sent_at < 2025-03-04T00:00:00Z
      given yesterday: UTC

      3,330

    range                    3,330
    interpretations          1
    uncertainty ratio        0
    missing certainty ratio  0
    $ get transfers@score
    measure                    value
    range-values               3330 to 3330
    number-of-interpretations  1
    Uncertainty Ratio (UR)     0
    Missing Certainty Ratio    0
    "
  `);
});

test('a conflict is shown and resolved', async () => {
  const { finance, ops } = await twoTeams({ 'sales.csv': 'id,units\n1,5\n' });
  await finance.define('sales', 'units', 'Boxes shipped');
  await finance.push();
  ops.time += 1000;
  await ops.define('sales', 'units', 'Pallets ordered');
  expect(
    transcript(
      ops,
      ['pull'],
      ['get', 'sales@meaning[units].definition'],
      ['resolve', 'sales', '--all', '--theirs'],
      ['log', 'sales', '--graph'],
    ),
  ).toMatchInlineSnapshot(`
    "
    $ pull
    sales.csv  merged 1 document from origin, 1 conflict

      @meaning[units].definition  6ee55c90
        1  finance  Boxes shipped
        2  ops      Pallets ordered

    hint: tqlstore ui, or tqlstore resolve sales.csv 6ee55c90 --take 1
    [1]
    $ get sales@meaning[units].definition
    Pallets ordered
    warning: sales.csv: @meaning[units].definition is in conflict, and only one side is shown; see \`tqlstore conflicts\`
    $ resolve sales --all --theirs
    sales.csv  document 4  resolve 1 conflict: @meaning[units].definition
    $ log sales --graph
    ●    4  c3bacb0  2025-03-04 18:00  ops      resolve 1 conflict: @meaning[units].definition
    ●─╮  3  03b947c  2025-03-04 18:00  ops      merge from origin
    │ ●  2  d97aac8  2025-03-04 18:00  ops      define units
    ● │  1  c9a8076  2025-03-04 18:00  finance  define units
    ●─╯  0  17ec624  2025-03-04 18:00  finance  1 row, 2 columns
    "
  `);
});

test('mistakes get a remedy', async () => {
  const box = await sandbox({ 'a/sales.csv': 'id,units\n1,5\n', 'b/sales.csv': 'id\n1\n' });
  expect(
    transcript(
      box,
      ['comit'],
      ['show', 'sales'],
      ['show', 'a/slaes'],
      ['define', 'a/sales', 'unist', 'x'],
      ['show', 'a/sales', '7'],
      ['log', '--colum', 'x'],
      ['ask', 'a/sales', 'q', '--formula', 'SUM(units WHERE)'],
      ['-C', 'absent', 'list'],
      ['ui'],
      ['push', '--json'],
    ),
  ).toMatchInlineSnapshot(`
    "
    $ comit
    error: no command "comit"
    hint: did you mean "commit"?
    [2]
    $ show sales
    error: "sales" could be a/sales.csv, b/sales.csv
    hint: give more of the name
    [2]
    $ show a/slaes
    error: no trace "a/slaes"
    hint: choose from: a/sales.csv, b/sales.csv
    [2]
    $ define a/sales unist x
    error: no column "unist"
    hint: did you mean "units"?
    [2]
    $ show a/sales 7
    error: a/sales.csv has no revision "7"
    hint: it has 1 document, numbered from 0; \`tqlstore log\` lists them
    [2]
    $ log --colum x
    error: unknown option '--colum'
    hint: did you mean --column?
    [2]
    $ ask a/sales q --formula SUM(units WHERE)
    error: expected a value at position 16
      SUM(units WHERE)
                     ^
    hint: a formula looks like SUM(amount WHERE status = 'paid') / COUNT(*)
    [2]
    $ -C absent list
    error: absent: no such file or folder
    hint: check the path
    [2]
    $ ui
    error: the UI needs a terminal
    hint: use \`tqlstore list\`, \`log\`, \`diff\`, \`conflicts\`, \`resolve\`, \`questions\` and \`answer\` instead
    [2]
    $ push --json
    {
      "error": {
        "code": "not_found",
        "message": "this workspace has no remote",
        "hint": "add one: tqlstore remote add origin <url>"
      }
    }
    error: this workspace has no remote
    hint: add one: tqlstore remote add origin <url>
    [2]
    "
  `);
});

test('a diff fits its width with wide characters, and shows control characters', async () => {
  const box = await sandbox({ 't.csv': 'id,v\n1,a\n' });
  box.write({ 't.csv': `id,v\n1,\x1b]0;title\x07\n2,${'漢'.repeat(40)}\n` });
  const { stdout } = box.run(['diff', 't'], { env: { COLUMNS: '40' } });
  expect(stdout).toContain(`@table  1 row added, 1 cell changed\n~ 1  v  a → ␛]0;title␇\n+ 2  ${'漢'.repeat(17)}…\n`);
  expect(box.run(['diff', 't'], { env: { FORCE_COLOR: '1' } }).stdout).toContain('\x1b[32m+ ');
});

test('create needs no workspace, and reads standard input', () => {
  const box = new Sandbox();
  const { stdout } = box.run(
    ['create', '--source', 'csv', '--in', '-', '--query', 'Why?', '--facets', 'table,query', '--format', 'json'],
    { input: 'a;b\n1;2\n' },
  );
  expect(JSON.parse(stdout).sequence).toMatchObject([
    { '#document[+0]': { table: { rows: [{ a: '1', b: '2' }] }, query: { rows: [{ message: 'Why?' }] } } },
  ]);
});

test('get filters rows, and export refuses to overwrite a working file', async () => {
  const box = await sandbox({ 'transfers.csv': fixture('transfers.csv') });
  expect(box.json('get', 'transfers@table.transfer_id', '--where', "status='failed' OR amount_usd > 2000")).toEqual([
    'T-1004',
    'T-1008',
  ]);
  expect(box.json('export', 'transfers', '-o', 'transfers.csv').error.code).toBe('exists');
});

test.for([
  [
    'bash',
    'source <(tqlstore completion bash); COMP_WORDS=(tqlstore define sales a); COMP_CWORD=3; _tqlstore; eval "echo $COMPREPLY"',
  ],
  ['fish', 'tqlstore completion fish | source; complete -C "tqlstore define sales a"'],
  [
    'zsh',
    'compdef() { :; }; compadd() { print -rl -- $candidates; }; source <(tqlstore completion zsh); words=(tqlstore define sales a); CURRENT=4; _tqlstore',
  ],
])('%s completes a column name as text', async ([shell, script], context) => {
  needTool(context, shell);
  const box = await sandbox({ 'sales.csv': 'id,a $(date)\n1,5\n' });
  fs.symlinkSync(CLI, box.path('tqlstore'));
  const output = execFileSync(shell, ['-c', script], {
    cwd: box.dir,
    encoding: 'utf8',
    env: { ...box.env, PATH: `${box.dir}:${process.env.PATH}` },
  });
  expect(output).toBe('a $(date)\n');
});

test.each([
  ['--delimiter', 'sp', 'space\nspaces\n'],
  ['--quote', 's', 'single\n'],
  ['--escape', 'b', 'backslash\n'],
])('the value of %s completes', async (flag, start, expected) => {
  expect((await sandbox()).cli('__complete', '--', 'commit', flag, start)).toBe(expected);
});

test('a trace completes from the start of its name', async () => {
  const box = await sandbox({ 'sales.csv': 'id\n1\n' });
  expect(box.cli('__complete', '--', 'log', 's')).toBe('sales.csv\n');
});
