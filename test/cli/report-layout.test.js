const { cli } = require('../support/cli');
const { factory, flow, sink, source } = require('../support/studio');

/** The boxes and arrows of the flow's picture. */
function drawingOf(lines) {
  const page = cli(factory(flow(lines)), 'report', '.').stdout;
  const svg = page.match(/<svg[^]*?<\/svg>/g).find((picture) => /<title>first\b/.test(picture));
  const boxes = [...svg.matchAll(/translate\((\d+),(\d+)\)[^]*?<rect width="(\d+)" height="(\d+)"/g)].map((found) => {
    const [x, y, width, height] = found.slice(1).map(Number);
    return { left: x, top: y, right: x + width, bottom: y + height };
  });
  const arrows = [...svg.matchAll(/<polyline[^>]* points="([^"]*)"/g)].map(([, points]) =>
    points.split(' ').map((point) => point.split(',').map(Number)),
  );
  return { boxes, arrows };
}

const pairsOf = (items) => items.flatMap((item, index) => items.slice(index + 1).map((other) => [item, other]));
const overlap = ([a, b]) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

const segmentsOf = (points) => points.slice(1).map((point, index) => [points[index], point]);
const sideOf = ([[ax, ay], [bx, by]], [x, y]) => Math.sign((bx - ax) * (y - ay) - (by - ay) * (x - ax));
const straddles = (line, [start, end]) => sideOf(line, start) * sideOf(line, end) < 0;
const cross = ([a, b]) => segmentsOf(a).some((p) => segmentsOf(b).some((q) => straddles(p, q) && straddles(q, p)));

const union = (inputs, name) => `${inputs} union(byName: true) ~> ${name}`;

// Drawn in the order of the script, each of these has arrows that cross.
test.each([
  [
    'a stream between two that meet',
    [
      ...['first', 'b', 'c'].map((name) => source(name)),
      union('first, c', 'met'),
      'b filter(id > 0) ~> alone',
      sink('met', '', 'out1'),
      sink('alone', '', 'out2'),
    ],
    5,
  ],
  [
    'two pairs of streams that interleave',
    [
      ...['first', 'b', 'c', 'd'].map((name) => source(name)),
      union('first, c', 'odd'),
      union('b, d', 'even'),
      union('odd, even', 'all'),
      sink('all'),
    ],
    7,
  ],
])('%s: no arrows cross and no boxes overlap', (_, lines, arrowCount) => {
  const { boxes, arrows } = drawingOf(lines);
  expect(boxes).toHaveLength(lines.length);
  expect(arrows).toHaveLength(arrowCount);
  expect(pairsOf(arrows).filter(cross)).toEqual([]);
  expect(pairsOf(boxes).filter(overlap)).toEqual([]);
});

test('where arrows must cross, every box still has a place of its own', () => {
  const sources = ['first', 'b', 'c'];
  const unions = ['x', 'y', 'z'];
  const { boxes, arrows } = drawingOf([
    ...sources.map((name) => source(name)),
    ...unions.map((name) => union(sources.join(', '), name)),
    ...unions.map((name) => sink(name, '', `${name}Out`)),
  ]);
  expect([boxes.length, arrows.length]).toEqual([9, 12]);
  expect(pairsOf(boxes).filter(overlap)).toEqual([]);
});
