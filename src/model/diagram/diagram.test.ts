import { expect, test } from 'vitest';
import { parseXml } from '../../formats/text/xml.ts';
import { awkwardModel, parkModel } from '../../testing/models.ts';
import { resolved, textFile } from '../../testing/schemas.ts';
import { layOutDiagram } from './layout.ts';
import { selectDiagram } from './select.ts';
import { diagramSvg } from './svg.ts';

const park = parkModel();
const configuration = resolved(park.model);
const namesIn = ({ featureTypes }) => featureTypes.map(({ name }) => name);

test('a small model is shown whole, a large one by neighbourhood or container', () => {
  expect(selectDiagram(configuration)).toMatchObject({
    extent: 'everything',
    hidden: { featureTypes: 0, relationships: 0 },
  });
  const near = selectDiagram(configuration, { featureID: park.featureType('Path').id }, 3);
  expect([namesIn(near), near.hidden]).toEqual([['Asset', 'Park', 'Path'], { featureTypes: 5, relationships: 1 }]);
  expect(namesIn(selectDiagram(configuration, { container: 'Land' }, 2))).toEqual(['Park', 'Path']);
});

test.for([park, awkwardModel()])('boxes lie inside the picture and apart, and edges touch their boxes', ({ model }) => {
  const { boxes, edges, width, height } = layOutDiagram(selectDiagram(resolved(model)));
  const isWithin = (point, box, slack: number) =>
    point.x >= box.x - slack &&
    point.x <= box.x + box.width + slack &&
    point.y >= box.y - slack &&
    point.y <= box.y + box.height + slack;
  for (const a of boxes) {
    expect(a.x >= 0 && a.y >= 0 && a.x + a.width <= width && a.y + a.height <= height).toBe(true);
    expect(
      boxes.filter((b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height),
    ).toEqual([a]);
  }
  expect(edges.length).toBeGreaterThan(1);
  for (const { from, to, points } of edges) {
    const [start, end] = [from, to].map((id) => boxes.find((box) => box.id === id));
    expect([isWithin(points[0], start, 2), isWithin(points.at(-1), end, 2)]).toEqual([true, true]);
  }
});

test('the SVG keeps text as text, and says what is hidden', () => {
  const svg = diagramSvg(layOutDiagram(selectDiagram(resolved(awkwardModel().model), {}, 4)), {
    title: '</title><script>',
  });
  const { children } = parseXml(textFile('d.svg', svg));
  expect([children[0].text, children.at(-1).text]).toEqual(['</title><script>', '13 other feature types not shown']);
});
