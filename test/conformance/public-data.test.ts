import fs from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import jsonPatch from 'fast-json-patch';
import { Schema } from 'tableschema';
import { beforeEach, describe, expect, test } from 'vitest';
import { parse as parseYaml } from 'yaml';
import * as tql from '../../src/index.ts';
import { ROOT, sandbox } from '../support/sandbox.ts';

const DATA = join(ROOT, '../shared/data');
const read = (path) => fs.readFileSync(join(DATA, path));
const json = (path) => JSON.parse(read(path).toString());
const copies = (folder, names) => Object.fromEntries(names.map((name) => [name, read(`${folder}/${name}`)]));
const realFiles = () => sandbox(copies('real', Object.keys(json('real/expected.json'))));

/** What in `@structure` settles a kind of trap without a question. */
const SETTLED = { date_order: /^(YYYY-MM-DD|(DD\/MM|MM\/DD)\/Y+( HH:mm)?$)/, identifier_as_number: /identifier/ };

describe('public data', () => {
  beforeEach(({ skip }) => skip(!fs.existsSync(DATA), 'the public data is not in ../shared/data'));

  test('published CSV files commit with no flags, and come back byte for byte', async () => {
    const box = await realFiles();
    for (const [trace, { rows, columnCount, columns }] of Object.entries(json('real/expected.json'))) {
      const { table } = await tql.show(box.workspace, { trace });
      expect([table.rows.length, table.columns.length], trace).toEqual([rows, columnCount]);
      expect(table.columns).toEqual(expect.arrayContaining(columns.filter(Boolean)));
      expect(
        Buffer.concat([...(await tql.exportTrace(box.workspace, { trace, format: 'csv' }))]).equals(
          read(`real/${trace}`),
        ),
      ).toBe(true);
    }
    await box.expectSound();
  });

  test('their traps are asked about or settled, with few questions', async () => {
    const box = await realFiles();
    const [missed, counts] = [[], []];
    let traps = 0;
    for (const [trace, expected] of Object.entries(json('real/expected.json'))) {
      const asked = await tql.questions(box.workspace, { trace });
      const structure = await box.get(`${trace}@structure`);
      counts.push(asked.length);
      for (const kind of new Set(expected.traps.map((trap) => trap.kind))) {
        const columns = expected.traps.filter((trap) => trap.kind === kind).map(({ column }) => column);
        const isAsked = asked.some(
          (question) =>
            question.type === kind.replace('timezone', 'temporal_perspective') &&
            question.columns.some((name) => columns.includes(name)),
        );
        const isSettled = structure.some(
          ({ column, format }) => columns.includes(column) && SETTLED[kind]?.test(format),
        );
        traps++;
        if (!isAsked && !isSettled) missed.push(`${trace} ${kind}`);
      }
    }
    // These are the figures of docs/disambiguation.md.
    expect([traps, missed]).toEqual([
      19,
      [
        'nasa_gistemp.csv unit_scale',
        'noaa_co2_2016.csv unit_scale',
        'jhu_covid_daily_2020-02-01.csv cumulative',
        'jhu_covid_daily_2020-02-01.csv category_variants',
        '538_favorability_2019.csv percent_or_fraction',
      ],
    ]);
    expect(counts.toSorted()[counts.length >> 1]).toBe(2);
  });

  test('published tables draw no warning about how they are split, and none of damage', async () => {
    const names = ['traps', 'questions/tables'].flatMap((folder) =>
      fs.readdirSync(join(DATA, folder), { recursive: true }).map((name) => `${folder}/${name}`),
    );
    const tables = names.filter((name) => name.endsWith('.csv'));
    const box = await sandbox(copies('.', tables));
    expect(tables.length).toBeGreaterThan(200);
    expect(box.notices.filter((notice) => /^line \d/.test(notice))).toEqual([]);
  });

  test('csv-spectrum', async () => {
    const names = fs.readdirSync(join(DATA, 'csv-suites/csv-spectrum/csv'));
    const box = await sandbox(copies('csv-suites/csv-spectrum/csv', names));
    for (const name of names)
      expect(await box.get(`${name}@table`), name).toEqual(
        json(`csv-suites/csv-spectrum/json/${name.replace('.csv', '.json')}`),
      );
  });

  test('twelve versions of one file give their counts, and patches that apply', async () => {
    const box = await sandbox();
    for (const [to, version] of json('history/sp500/versions.json').versions.entries()) {
      await box.commit({ 'sp.csv': read(`history/sp500/${version.file}`) });
      if (to === 0) continue;
      const { table } = await tql.diff(box.workspace, { from: to - 1, to });
      const renamed = table.columnsRenamed.map((rename) => rename.to);
      // versions.json takes a rename for a removed and an added column, and so does not count its cells.
      const cells = table.changes.flatMap((change) => change.cells).filter(({ column }) => !renamed.includes(column));
      expect([table.rowsAdded, table.rowsRemoved, table.rowsMoved, cells.length]).toEqual([
        version.keysAdded,
        version.keysRemoved,
        version.rowsMoved,
        version.cellsChanged,
      ]);
      expect([table.columnsRenamed.map(({ from }) => from), [...renamed, ...table.columnsAdded].sort()]).toEqual([
        version.columnsRemoved,
        version.columnsAdded.toSorted(),
      ]);
      const [before, after] = await Promise.all([to - 1, to].map((revision) => tql.show(box.workspace, { revision })));
      expect(
        jsonPatch.applyPatch(before, await tql.diffPatch(box.workspace, { from: to - 1, to }), true).newDocument,
      ).toEqual(after);
    }
  });

  test("the tql tool's files commit as that tool reads them, and export in its form", async () => {
    const box = await sandbox(
      copies('tql', ['conversation.tql', 'created.tql', 'bare-document.tql', 'data-facet.tql']),
    );
    for (const [revision, document] of json('tql/conversation.documents.json').entries()) {
      const stored = await tql.show(box.workspace, { trace: 'conversation', revision });
      for (const [facet, { rows }] of Object.entries(document))
        expect(stored[facet].rows).toEqual(rows.map(({ index: _, ...row }) => row));
    }
    expect(box.cli('export', 'conversation', '--format', 'tql')).toBe(read('tql/conversation.tql').toString());
  });

  test('the worked example gives both rows of figures, and then one answer', async () => {
    const box = await sandbox(copies('tql', ['stablecoin.csv']));
    box.time = Date.parse('2024-11-05T23:00:00Z');
    const ask = () =>
      tql.ask(box.workspace, {
        question: 'How much was transferred yesterday?',
        formula: "SUM(amount_usd WHERE status='completed')",
        timezone: 'America/New_York',
      });
    const figures = ({ answers, score }) => [
      answers.map(({ value }) => value),
      score.uncertaintyRatio.toFixed(4),
      score.missingCertaintyRatio.toFixed(4),
    ];
    expect(figures(await ask())).toEqual([['6360000', '16015000'], '0.8630', '1.0000']);
    await box.define('stablecoin', 'amount_usd', 'Transfer value in US Dollars, scaled in thousands');
    const second = await ask();
    expect([...figures(second), second.nextQuestion.type]).toEqual([
      ['6360000', '16015000', '6360000000', '16015000000'],
      '2.8590',
      '0.6981',
      'unit_scale',
    ]);
    for (const { id } of second.questions) await tql.answer(box.workspace, { id, option: 2 });
    expect(figures(await ask())).toEqual([['6360000000'], '0.0000', '0.0000']);
  });

  test("publishers' descriptions land on the right columns", async () => {
    const box = await sandbox({
      ...copies('dictionaries/co2-ppm/data', ['co2-mm-mlo.csv']),
      'orders.csv': 'order_id,status\n1,placed\n',
    });
    await tql.importNotes(box.workspace, { trace: 'co2', file: join(DATA, 'dictionaries/co2-ppm/datapackage.json') });
    const { schema } = json('dictionaries/co2-ppm/datapackage.json').resources.find(({ path }) =>
      path.endsWith('co2-mm-mlo.csv'),
    );
    expect(await box.get('co2@meaning.definition')).toEqual(
      schema.fields.map(({ description = '' }) => description.trim()),
    );
    await tql.importNotes(box.workspace, {
      trace: 'orders',
      file: join(DATA, 'dictionaries/jaffle_shop/models/schema.yml'),
    });
    expect(await box.get('orders@meaning.definition')).toEqual([
      expect.stringContaining('unique identifier'),
      expect.stringMatching(/^Orders can be.*returned/s),
    ]);
  });

  test('tableschema takes every row of the published files by its exported schema', async () => {
    const box = await realFiles();
    for (const { trace } of box.json('list')) {
      const [written] = await tql.exportTrace(box.workspace, { trace, format: 'datapackage' });
      const schema = await Schema.load(JSON.parse(written).resources[0].schema, { strict: true });
      const { columns, rows } = (await tql.show(box.workspace, { trace })).table;
      expect(() => rows.map((row) => schema.castRow(columns.map((name) => row[name]))), trace).not.toThrow();
    }
  });

  test('exports are valid under the published schemas', async () => {
    const ajv = addFormats(new Ajv({ strict: false, logger: false }));
    const [isTableSchema, isDbt] = ['tableschema-2.0.json', 'dbt-yml-fusion.json'].map((name) =>
      ajv.compile(json(`schemas/${name}`)),
    );
    const box = await realFiles();
    for (const { trace } of box.json('list')) {
      const patch = (await box.get(`${trace}@structure`)).map((_, row) => ({
        op: 'replace',
        path: `/structure/rows/${row}/user_confirmed`,
        value: 'true',
      }));
      await tql.apply(box.workspace, { trace, patch });
      isTableSchema(JSON.parse(box.cli('export', trace, '--format', 'datapackage')).resources[0].schema);
      isDbt(parseYaml(box.cli('export', trace, '--format', 'dbt')));
      expect([isTableSchema.errors, isDbt.errors], trace).toEqual([null, null]);
    }
  });
});
