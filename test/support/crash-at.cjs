// Preloaded into the real binary. It numbers the calls that change the disk, and at step CRASH_AT either kills the
// process, with a write left half done, or fails that call as a full disk would.
const fs = require('node:fs');

const { CRASH_AT, CRASH_WITH } = process.env;
let step = 0;
let depth = 0;

for (const name of ['writeFileSync', 'renameSync', 'unlinkSync', 'mkdirSync']) {
  const real = fs[name];
  fs[name] = (...args) => {
    if (depth === 0 && ++step === Number(CRASH_AT)) {
      fs.writeSync(2, 'fault injected\n');
      if (CRASH_WITH) throw Object.assign(new Error(CRASH_WITH), { code: CRASH_WITH, syscall: name });
      if (name === 'writeFileSync') real(args[0], args[1].slice(0, args[1].length >> 1), args[2]);
      process.kill(process.pid, 'SIGKILL');
    }
    depth++;
    try {
      return real(...args);
    } finally {
      depth--;
    }
  };
}
