import { graphlib, layout, type NodeLabel } from '@dagrejs/dagre';
import { type Spot, untangle } from './crossings';

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** An arrow's way, and the place of its label. */
export type Route = Partial<Point> & { readonly points: readonly Point[] };

export interface Layout {
  readonly centres: readonly Point[];
  readonly routes: readonly Route[];
  readonly width: number;
  readonly height: number;
}

interface Arrow {
  readonly from: number;
  readonly to: number;
  readonly labelWidth: number;
}

export const BOX_HEIGHT = 44;
const GAP = 34;
const MARGIN = 12;

/** Places boxes of the given widths from left to right. */
export function layOut(widths: readonly number[], arrows: readonly Arrow[]): Layout {
  const { centres, routes } = inOneRow(widths, arrows) ?? inRanks(widths, arrows);
  // The size that dagre reports leaves out arrows that swing around the boxes.
  const extremes = [
    ...routes.flatMap(({ points }) => points),
    ...centres.flatMap(({ x, y }, box) =>
      [-0.5, 0.5].map((side) => ({ x: x + side * (widths[box] ?? 0), y: y + side * BOX_HEIGHT })),
    ),
  ];
  const [left, width] = spanOf(extremes.map(({ x }) => x));
  const [top, height] = spanOf(extremes.map(({ y }) => y));
  const moved = ({ x = 0, y = 0 }: Partial<Point>): Point => ({ x: Math.round(x - left), y: Math.round(y - top) });
  return {
    width,
    height,
    centres: centres.map(moved),
    routes: routes.map((route) => ({ ...moved(route), points: route.points.map(moved) })),
  };
}

function spanOf(values: readonly number[]): [start: number, length: number] {
  const start = Math.floor(values.reduce((a, b) => Math.min(a, b))) - MARGIN;
  return [start, Math.ceil(values.reduce((a, b) => Math.max(a, b))) + MARGIN - start];
}

type Placing = Pick<Layout, 'centres' | 'routes'>;

/** Most graphs are one chain, and dagre would be most of the time of a report. */
function inOneRow(widths: readonly number[], arrows: readonly Arrow[]): Placing | undefined {
  if (arrows.length !== widths.length - 1) return undefined;
  const leaving = new Map(arrows.map((arrow) => [arrow.from, arrow]));
  const lefts = new Map<number, number>();
  let box = widths.findIndex((_, index) => !arrows.some(({ to }) => to === index));
  for (let x = 0; box >= 0 && !lefts.has(box); box = leaving.get(box)?.to ?? -1) {
    lefts.set(box, x);
    x += (widths[box] ?? 0) + GAP + (leaving.get(box)?.labelWidth ?? 0);
  }
  if (lefts.size < widths.length) return undefined;
  const across = (index: number, share: number): Point => ({
    x: (lefts.get(index) ?? 0) + share * (widths[index] ?? 0),
    y: 0,
  });
  return {
    centres: widths.map((_, index) => across(index, 0.5)),
    routes: arrows.map(({ from, to }) => {
      const [start, end] = [across(from, 1), across(to, 0)];
      return { points: [start, end], x: (start.x + end.x) / 2, y: 0 };
    }),
  };
}

function inRanks(widths: readonly number[], arrows: readonly Arrow[]): Placing {
  const graph = new graphlib.Graph({ multigraph: true }).setGraph({
    rankdir: 'LR',
    nodesep: 14,
    ranksep: GAP,
    ranker: 'tight-tree',
  });
  widths.forEach((width, index) => graph.setNode(String(index), { width, height: BOX_HEIGHT }));
  arrows.forEach(({ from, to, labelWidth: width }, index) =>
    graph.setEdge(String(from), String(to), width > 0 ? { width, height: 12, labelpos: 'c' } : {}, String(index)),
  );
  layout(graph, { customOrder: orderRanks });
  return {
    centres: widths.map((_, index) => graph.node(String(index)) as Point),
    routes: arrows.map(({ from, to }, index) => graph.edge(String(from), String(to), String(index)) as Route),
  };
}

/** dagre calls this once it has ranked the boxes and bent the long arrows. */
function orderRanks(graph: graphlib.Graph<unknown, NodeLabel>): void {
  const spots = new Map<string, Spot>(
    graph.nodes().map((id) => [id, { rank: graph.node(id).rank ?? 0, before: [], after: [], order: 0 }]),
  );
  for (const { v, w } of graph.edges()) {
    const [from, to] = [spots.get(v), spots.get(w)] as [Spot, Spot];
    from.after.push(to);
    to.before.push(from);
  }
  untangle([...spots.values()]);
  for (const [id, { order }] of spots) graph.node(id).order = order;
}
