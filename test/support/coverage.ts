/** Every `kind`, `operator` and the like inside a tree of nodes, as words such as 'kind:join'. */
export function tagsIn(root: unknown, keys: readonly string[], tags = new Set<string>()): Set<string> {
  const objects = new Set([root]);
  for (const object of objects) {
    const entries = object instanceof Map ? [...object] : Object.entries(object as object);
    for (const [key, value] of entries) {
      if (typeof value !== 'object') {
        if (keys.includes(key)) tags.add(`${key}:${value}`);
      } else if (value !== null && !ArrayBuffer.isView(value)) objects.add(value);
    }
  }
  return tags;
}

/** The words of `wanted`, by key, that `tags` lacks. */
export function missingFrom(tags: ReadonlySet<string>, wanted: Record<string, string>): string[] {
  const all = Object.entries(wanted).flatMap(([key, words]) =>
    words
      .trim()
      .split(/\s+/)
      .map((word) => `${key}:${word}`),
  );
  return all.filter((tag) => !tags.has(tag));
}
