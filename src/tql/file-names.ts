export function withoutExtension(path: string): string {
  return path.replace(/\.\w+$/, '');
}

/** `sales` for `data/sales.csv`. */
export function fileStem(path: string): string {
  return withoutExtension(path.slice(path.lastIndexOf('/') + 1));
}
