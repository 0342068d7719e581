// GeoJSON to GeoPackage with GDAL's WebAssembly build, as a process of its own.
import { writeFileSync } from 'node:fs';
import initGdal from 'gdal3.js/node.js';

const [source, target] = process.argv.slice(2);
const gdal = await initGdal({ path: 'node_modules/gdal3.js/dist/package' });
const { datasets } = await gdal.open(source);
writeFileSync(target, await gdal.getFileBytes(await gdal.ogr2ogr(datasets[0], ['-f', 'GPKG'])));
