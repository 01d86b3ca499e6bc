import { spawnSync } from 'node:child_process';

const VERSION_FLAGS = { tmux: '-V', openssl: 'version' };

/** Skips a test whose tool is not installed. With REQUIRE_TOOLS set, as in `.ci/run`, the test fails instead. */
export function needTool({ skip }, tool) {
  const { error } = spawnSync(tool, [VERSION_FLAGS[tool] ?? '--version'], { stdio: 'ignore' });
  if (error?.code !== 'ENOENT') return;
  if (process.env.REQUIRE_TOOLS) throw new Error(`${tool} is not installed, and REQUIRE_TOOLS is set`);
  skip(`${tool} is not installed`);
}
