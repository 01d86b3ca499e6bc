// Imported on first use, so that commands which only read never load isomorphic-git. Naming the functions here lets
// the CLI's bundle leave out the rest of it.
export { init, writeCommit, writeTree } from 'isomorphic-git';
