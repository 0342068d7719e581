// The example's features: an invented cemetery, laid out in metres east and north of its gate.
import { Random } from '../../datastore/samples/random.ts';
import type { Geometry, Position } from '../../geometry/geometry.ts';
import type { Features } from '../features/features.ts';

type Metres = readonly [east: number, north: number];
type Input = Record<string, unknown>;

const GATE = { longitude: -1.7712, latitude: 52.6468 };
const METRES_PER_DEGREE = 111_320;
/** Few cemeteries are square to the compass. */
const TURN = 0.14;

function place([east, north]: Metres): Position {
  const [x, y] = [east * Math.cos(TURN) - north * Math.sin(TURN), east * Math.sin(TURN) + north * Math.cos(TURN)];
  const longitude = GATE.longitude + x / (METRES_PER_DEGREE * Math.cos((GATE.latitude * Math.PI) / 180));
  return [longitude, GATE.latitude + y / METRES_PER_DEGREE].map((degrees) => Number(degrees.toFixed(7)));
}

const point = (at: Metres): Geometry => ({ type: 'Point', coordinates: place(at) });
const line = (...through: Metres[]): Geometry => ({ type: 'LineString', coordinates: through.map(place) });
const area = (...corners: Metres[]): Geometry => ({
  type: 'Polygon',
  coordinates: [[...corners, ...corners.slice(0, 1)].map(place)],
});

/** Where the avenue and the cross walk meet, around a circle. */
const CENTRE = 34;

/** Each has a corner cut off for the circle. `side` and `end` point away from it. */
const SECTIONS = [
  { letter: 'A', name: 'Old Ground', side: -1, end: -1, consecrated: true, from: 1874, taken: 1 },
  { letter: 'B', name: 'Yew Walk', side: 1, end: -1, consecrated: true, from: 1921, taken: 0.9 },
  { letter: 'C', name: 'Lawn', side: -1, end: 1, consecrated: false, from: 1968, taken: 0.65 },
  { letter: 'D', name: 'Meadow', side: 1, end: 1, consecrated: false, from: 1994, taken: 0.2 },
] as const;

function paths(): Input[] {
  const circle = Array.from({ length: 25 }, (_, step): Metres => {
    const angle = ((step % 24) * Math.PI) / 12;
    return [6 * Math.cos(angle), CENTRE + 6 * Math.sin(angle)];
  });
  const drive = { surface: 'asphalt', width: 4, condition: 'good', inspectedOn: '2024-04-16' };
  const walk = { surface: 'gravel', width: 2, condition: 'fair', inspectedOn: '2024-04-16' };
  return [
    { ...drive, geometry: line([0, 0], [0, CENTRE - 6]) },
    { ...drive, geometry: line(...circle) },
    { ...drive, surface: 'paving', width: 3, geometry: line([0, CENTRE + 6], [0, 66]) },
    { ...walk, geometry: line([-6, CENTRE], [-45, CENTRE]) },
    { ...walk, geometry: line([6, CENTRE], [45, CENTRE]) },
    {
      ...walk,
      surface: 'grass',
      width: 1.5,
      geometry: line([0, 3], [-45, 3], [-45, 65], [0, 66], [45, 65], [45, 3], [0, 3]),
    },
  ];
}

function burials(): Record<'Section' | 'Grave' | 'Memorial' | 'Interment', Input[]> {
  const random = new Random(1874);
  const made: ReturnType<typeof burials> = { Section: [], Grave: [], Memorial: [], Interment: [] };
  for (const { letter, name, side, end, consecrated, from, taken } of SECTIONS) {
    const at = (across: number, along: number): Metres => [side * across, CENTRE + end * along];
    const geometry = area(at(3, 9), at(9, 2.5), at(43, 2.5), at(43, 29), at(3, 29));
    made.Section.push({ letter, name, consecrated, cemeteryID: 1, geometry });
    // The middle of each section is lawn.
    const plots = [6, 11, 20.5, 25.5].flatMap((along) =>
      Array.from({ length: 10 }, (_, column) => [6.8 + 3.6 * column, along] as const),
    );
    for (const [index, [across, along]] of plots.slice(1).entries()) {
      const plotNumber = `${letter}-${String(index + 1).padStart(3, '0')}`;
      const isOccupied = random.chance(taken);
      const year = from + random.integer(0, 30);
      const plotStatus = isOccupied ? 'occupied' : random.pick(['available', 'available', 'available', 'reserved']);
      const leaseEnds = isOccupied ? `${year + 99}-12-31` : null;
      made.Grave.push({
        plotNumber,
        plotStatus,
        leaseEnds,
        capacity: random.integer(1, 3),
        geometry: point(at(across, along)),
      });
      if (!isOccupied) continue;
      const buriedOn = `${year}-0${random.integer(1, 9)}-${random.integer(10, 28)}`;
      made.Interment.push({
        plotNumber,
        buriedOn,
        registerEntry: made.Interment.length + 1,
        cremated: year > 1960 && random.chance(0.4),
      });
      if (random.chance(0.4)) continue;
      const isPlaque = year > 1960 && random.chance(0.6);
      made.Memorial.push({
        ...(isPlaque
          ? { kind: 2 }
          : { kind: 1, material: random.pick(['granite', 'marble', 'slate']), height: random.integer(6, 14) / 10 }),
        plotNumber,
        inscription: random.pick(['At rest', 'In loving memory', 'Remembered always', null]),
        condition: random.pick(year < 1930 ? ['fair', 'poor', 'good'] : ['good', 'good', 'fair']),
        geometry: point([side * across, CENTRE + end * along + 1.6]),
      });
    }
  }
  return made;
}

/** New plots east of the wall, as a contractor might deliver them: five of the eight break the model's rules. */
function survey(): string {
  const rows = [
    'E-001,available,2,',
    'E-002,Available,2,',
    'E-003,reserved,2,2075-12-31',
    'E3,available,1,',
    'E-005,sold,2,2075-12-31',
    'E-006,available,6,',
    'E-007,reserved,2,end of 2075',
    'E-008,available,1,',
  ];
  const lines = rows.map((row, index) => `${row},${place([53 + 3.6 * (index % 2), 24 + 5 * Math.floor(index / 2)])}`);
  return ['plotNumber,plotStatus,capacity,leaseEnds,longitude,latitude', ...lines, ''].join('\n');
}

/** Makes no step, so the example starts with an empty history. */
export async function addExampleFeatures({ preview, datasets }: Features): Promise<void> {
  const cemetery = {
    name: 'Hillside Cemetery',
    ownership: 'municipal',
    yearOpened: 1874,
    geometry: area([-48, 0], [48, 0], [48, 68], [20, 72], [-30, 72], [-48, 67]),
  };
  for (const [name, inputs] of Object.entries({ Cemetery: [cemetery], Path: paths(), ...burials() })) {
    preview.getFeatureSource(name).addFeatures(inputs);
  }
  const files = [{ name: 'Grave survey.csv', bytes: new TextEncoder().encode(survey()) }];
  datasets.add(await datasets.read(files, {}), files, {}, { isStep: false });
}
