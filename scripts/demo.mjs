// Runs the main job on the project's own fixtures, in a temporary folder.
import { disagree, team } from './scene.mjs';

const [finance, ops] = [team('finance'), team('ops')];
const heading = (text) => console.log(`\n\n== ${text}`);

heading('Trace files as they are, and see what changes');
for (const fixture of ['transfers.csv', 'branches.csv']) finance.copyIn(fixture);
finance.run('init');
finance.run('commit', '.');
finance.run('define', 'transfers', 'sent_at', 'When the sender confirmed the transfer');
finance.edit(
  'transfers.csv',
  (text) => `${text.replace('640,pending', '640,completed')}T-1011,2025-03-04T12:00:00Z,emea,275,pending\n`,
);
finance.run('diff', 'transfers');
finance.run('commit');
finance.run('log', 'transfers');
finance.run('questions', 'branches');

heading('One question, two right answers');
const question = ['ask', 'transfers', 'How much was transferred yesterday?', '--timezone', 'America/New_York'];
finance.run(...question);
finance.run('answer', 'transfers', finance.json('questions', 'transfers')[0].id, 'UTC');
finance.run(...question);

heading('Teach a term, break a figure down, and sign for it');
finance.run('term', 'transfers', 'settled', "status = 'completed'");
finance.run('ask', 'transfers', 'Total amount of settled transfers by region');
finance.run('insert', 'transfers', 'tasks', 'name=volume', 'formula=SUM(amount_usd)');
finance.run('audit', 'transfers', '--sign');

heading('Two teams disagree');
disagree(finance, ops);
ops.run('resolve', 'transfers', '--all', '--ours');
ops.run('sync');

heading("Next month's export arrives already explained");
ops.edit(
  'transfers.csv',
  (text) => text.replace(/^.*/, (header) => header.toUpperCase()).replaceAll('2025-03', '2025-04'),
  'april.csv',
);
ops.run('commit', 'april.csv');
ops.run('get', 'april.csv@meaning');
