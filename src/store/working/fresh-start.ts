import { facetsThatMayQuote, ownWords } from '../../tql/memory/own-words.ts';
import type { Notes } from '../../tql/model/facets.ts';
import { shellPath } from '../../tql/shell-word.ts';
import { traceRefs } from '../git/ref-names.ts';
import type { Workspace } from '../workspace.ts';
import { wasPurgedHere } from './left-files.ts';
import type { TraceState } from './state.ts';

/**
 * The notes to infer from. Inference keeps any claim that the data still fits, so the notes file that a purge left would
 * carry the purged table's ranges and values into the first document of the cleaned one.
 */
export function startingNotes(workspace: Workspace, { name, id, files }: TraceState, notes: Notes): Notes {
  if (files.main || !wasPurgedHere(workspace, name) || workspace.refs.names(traceRefs(id)).length > 0) return notes;
  const kept = ownWords(notes);
  const facets = facetsThatMayQuote(kept).map((facet) => `@${facet}`);
  if (facets.length > 0) {
    const message = `what people wrote or confirmed in ${facets.join(', ')} is kept, and can quote the purged table; if ${name}.tql does, run \`tqlstore purge ${shellPath(name)} --local --yes\` before any push, edit it, and commit again`;
    workspace.notify('warning', name, message);
  }
  return kept;
}
