import { type DataStore, DataStoreFinder, loadCrs, PimDatabase, RefusedError, writeDataset } from 'pim-studio';

/** Goes through SQLite, several formats and the EPSG table, each of which loads on demand. */
export async function use(): Promise<string> {
  const bytes = new TextEncoder().encode('Feature Class,Geometry,Field Name,Type\nWell,Point,depth,Double');
  const pim = await PimDatabase.open((await PimDatabase.import([{ name: 'water.csv', bytes }])).save());
  const { fileName } = await pim.config().export('postgis');

  let isRefused = false;
  try {
    // @ts-expect-error: a name is text, which the compiler knows unless the types have decayed to `any`
    pim.edit({ type: 'renameProject', name: 1 });
  } catch (error) {
    isRefused = error instanceof RefusedError;
  }

  const wells = pim.preview.getFeatureSource('Well');
  wells.addFeatures([{ depth: 12.5, geometry: { type: 'Point', coordinates: [5.3872, 52.1552] } }]);
  const file = await writeDataset('wells.gpkg', [wells.getFeatures()]);
  const store: DataStore = await DataStoreFinder.getDataStore({ files: [{ name: 'wells.gpkg', bytes: file.bytes }] });
  await loadCrs('EPSG:28992');
  const query = { filter: 'depth > 10', coordinateSystemReproject: 'EPSG:28992' };
  const kilometres = store
    .getFeatureSource('Well')
    .getBounds(query)
    .map((metres) => Math.round(metres / 1000));
  return JSON.stringify({ fileName, isRefused, kilometres });
}
