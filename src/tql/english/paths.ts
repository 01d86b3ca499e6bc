import type { Link } from './links.ts';

/** A way through all the words. */
export interface Path {
  cost: number;
  links: Link[];
}

const MOST_PATHS = 200;
/** A long question gets fewer paths, so that the work on all of them stays bounded. */
const MOST_WORDS_IN_PATHS = 4000;

/** The cheapest ways from the first word to the last, in order. */
export function pathsThrough(links: readonly Link[], length: number): Path[] {
  interface Step {
    cost: number;
    link?: Link;
    before?: Step;
  }
  const most = Math.min(MOST_PATHS, Math.ceil(MOST_WORDS_IN_PATHS / length));
  const reached: Step[][] = [[{ cost: 0 }]];
  for (let to = 1; to <= length; to++) {
    const steps = links
      .filter((link) => link.to === to)
      .flatMap((link) => (reached[link.from] ?? []).map((before) => ({ cost: before.cost + link.cost, link, before })));
    reached.push(steps.sort((a, b) => a.cost - b.cost).slice(0, most));
  }
  const unwind = (step: Step | undefined): Link[] => (step?.link ? [...unwind(step.before), step.link] : []);
  return (reached[length] ?? []).map((step) => ({ cost: step.cost, links: unwind(step) }));
}
