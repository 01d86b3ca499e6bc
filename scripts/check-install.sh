#!/usr/bin/env bash
# Installs the committed package outside the checkout in each way that the README gives, and uses it.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
quiet=(--no-audit --no-fund --loglevel=error)

check_binary() {
  printf 'id,units\n1,5\n' > data.csv
  "$1" init
  "$1" commit data.csv
  "$1" export data --format dbt | grep -q 'name: units'
  "$1" export data -o data.xlsx
  "$1" export data -o data.parquet
}

check_sql() {
  "$1" sql 'SELECT sum(units) FROM data' | grep -qx 5
}

check_library() {
  cat > example.mjs <<'JS'
import assert from 'node:assert';
import { applyChangesToConversation, generateTqlDocument, insertRowInMemory, log, openWorkspace, readCsv } from 'tqlstore';
import { parseCsvString } from 'tqlstore/tql';

const document = generateTqlDocument({ source: { format: 'csv', data: readCsv('data.csv') }, facet: { name: '@table' } });
const { sequence } = applyChangesToConversation({ sequence: [{ '#document[+0]': document }] }, (draft) => {
  insertRowInMemory(draft, 'context', { key: 'team', value: 'finance' });
});
assert.equal(sequence.length, 3);
assert.deepEqual(parseCsvString('a;b\n1;2\n').rows, [['1', '2']]);
assert.equal((await log(openWorkspace({ dir: '.' }))).length, 1);
JS
  node example.mjs
  cat > example.mts <<'TS'
import { ask, openWorkspace, type Score } from 'tqlstore';
export const score: Score = (await ask(openWorkspace({ dir: '.' }), { question: 'How many?' })).score;
TS
  "$checkout/node_modules/.bin/tsc" --noEmit --strict --skipLibCheck --module nodenext --target es2022 example.mts
}

cd "$checkout"
npm pack "${quiet[@]}" --pack-destination "$work" > /dev/null
for source in "$work"/tqlstore-*.tgz "git+file://$checkout"; do
  cd "$(mktemp -d "$work/project.XXXX")"
  echo '{}' > package.json
  npm install "${quiet[@]}" "$source"
  check_binary node_modules/.bin/tqlstore
  check_sql node_modules/.bin/tqlstore
  check_library
done

# Without DuckDB, only `sql` is missing, and it says how to get it.
cd "$(mktemp -d "$work/lean.XXXX")"
echo '{}' > package.json
npm install "${quiet[@]}" --omit=optional "$work"/tqlstore-*.tgz
check_binary node_modules/.bin/tqlstore
{ node_modules/.bin/tqlstore sql 'SELECT 1' 2>&1 || true; } | grep -q 'npm install @duckdb/node-api'

cd "$(mktemp -d "$work/global.XXXX")"
npm install "${quiet[@]}" --global --prefix "$work/prefix" --install-links "git+file://$checkout"
check_binary "$work/prefix/bin/tqlstore"
check_sql "$work/prefix/bin/tqlstore"
echo 'installs from a tarball, from git, globally, and without DuckDB'
