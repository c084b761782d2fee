// Graphs for the tests, and an independent count of a cut.

/** A seeded graph in Gset form, with weights from -2 to 7. */
export function randomGraph(vertices, edges) {
  let state = 1;
  const below = (limit) => (state = (state * 48271) % 2147483647) % limit;
  const lines = Array.from({ length: edges }, () => {
    const u = below(vertices);
    return `${u + 1} ${((u + 1 + below(vertices - 1)) % vertices) + 1} ${below(10) - 2}`;
  });
  return [`${vertices} ${edges}`, ...lines].join("\n");
}

export function cut(graph, sides) {
  const rows = graph.split("\n").filter((line) => /^\d/.test(line));
  const edges = rows.slice(1).map((line) => line.split(" "));
  return edges.reduce((sum, [u, v, weight]) => sum + Math.abs(sides[u] - sides[v]) * weight, 0);
}
