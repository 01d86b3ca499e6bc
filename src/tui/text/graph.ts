/** One row of a commit graph for each commit, newest first. Parents that are not listed end their lane. */
export function graphRows(commits: readonly string[], parentsOf: (commit: string) => readonly string[]): string[] {
  const listed = new Set(commits);
  const lanes: (string | undefined)[] = [];
  const freeLane = (): number => (lanes.includes(undefined) ? lanes.indexOf(undefined) : lanes.length);
  return commits.map((commit) => {
    const own = lanes.includes(commit) ? lanes.indexOf(commit) : freeLane();
    const marks: string[] = lanes.map((lane) => (lane === undefined ? ' ' : '│'));
    const links: number[] = [];
    const [first, ...others] = parentsOf(commit).filter((parent) => listed.has(parent));
    const closing = [...lanes.keys()].filter((lane) => lane !== own && lanes[lane] === commit);
    for (const lane of closing) {
      marks[lane] = '╯';
      links.push(lane);
    }
    lanes[own] = first;
    for (const parent of others) {
      const lane = lanes.includes(parent) ? lanes.indexOf(parent) : freeLane();
      const [fresh, joined] = lane > own ? ['╮', '┤'] : ['╭', '├'];
      marks[lane] = lanes[lane] === parent ? joined : fresh;
      lanes[lane] = parent;
      links.push(lane);
    }
    for (const lane of closing) lanes[lane] = undefined;
    marks[own] = '●';
    while (lanes.length > 0 && lanes.at(-1) === undefined) lanes.pop();
    const left = Math.min(own, ...links);
    const right = Math.max(own, ...links);
    const drawn = marks.map((mark, lane) =>
      lane >= left && lane < right ? `${mark === ' ' ? '─' : mark}─` : `${mark} `,
    );
    return drawn.join('').trimEnd();
  });
}
