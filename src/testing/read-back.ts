// The pieces of text that an outside tool finds in each export.
import { expect } from 'vitest';
import { quoteName } from '../database/sqlite.ts';
import { saveScratch } from './gdal.ts';
import { runTool } from './outside.ts';
import { runSpatialite } from './proofs.ts';
import { exported } from './schemas.ts';

const READ = `
import csv, json, sqlite3, sys
from html.parser import HTMLParser
from xml.etree import ElementTree
def database(path):
    db = sqlite3.connect(path)
    tables = db.execute("SELECT name FROM sqlite_master WHERE type = 'table' AND sql NOT LIKE 'CREATE VIRTUAL%'").fetchall()
    return [cell for (name,) in tables for row in db.execute('SELECT * FROM "%s"' % name.replace('"', '""')) for cell in row]
def xml(root):
    # An Esri workspace holds its metadata as a document in an element.
    return [text for node in root.iter() for text in
            (xml(ElementTree.fromstring(node.text)) if node.tag == 'XmlDoc' else [node.text, *node.attrib.values()])]
def workbook(path):
    import openpyxl
    return [cell.value for sheet in openpyxl.load_workbook(path) for row in sheet for cell in row if cell.data_type == 's']
def page(path):
    found, parser = [], HTMLParser()
    parser.handle_data = found.append
    parser.feed(open(path, encoding='utf-8').read())
    return found
def values(node):
    if isinstance(node, dict): node = [*node, *node.values()]
    return [text for item in node for text in values(item)] if isinstance(node, list) else [node]
read = {'geopackage': database, 'spatialite': database, 'xlsx': workbook, 'html': page,
        'csv': lambda path: [cell for row in csv.reader(open(path, encoding='utf-8-sig', newline='')) for cell in row],
        'svg': lambda path: xml(ElementTree.parse(path)), 'gml': lambda path: xml(ElementTree.parse(path)), 'esri-xml': lambda path: xml(ElementTree.parse(path)),
        'json-schema': lambda path: values(json.load(open(path, 'rb'))), 'pim-json': lambda path: values(json.load(open(path, 'rb')))}
print(json.dumps([text for text in read[sys.argv[1]](sys.argv[2]) if isinstance(text, str)]))`;

/** Its comments, and the cells of its lookup tables. */
export async function textsInPostgis(model, database) {
  database.run((await exported(model, 'postgis', { schema: 'ours', lists: 'tables' })).text);
  const column = (query) =>
    JSON.parse(database.run(`SELECT coalesce(json_agg(x), '[]') FROM (${query}) AS found (x) WHERE x IS NOT NULL`));
  const cells = column("SELECT tablename FROM pg_tables WHERE schemaname = 'ours'").map(
    (table) => `SELECT (json_each_text(to_json(t))).value FROM ours.${quoteName(table)} t`,
  );
  return column([...cells, 'SELECT description FROM pg_description WHERE objoid > 16383'].join(' UNION ALL '));
}

export async function textsInFile(context, model, format) {
  const { fileName, bytes, text } = await exported(model, format, format === 'spatialite' ? { lists: 'tables' } : {});
  const path = saveScratch(context, fileName, format === 'spatialite' ? '' : bytes);
  if (format === 'spatialite') expect(runSpatialite(path, text).errors).toEqual([]);
  return textsAt(path, format);
}

export function textsAt(path, format) {
  const { stdout, stderr, status } = runTool('/usr/bin/python3', ['-c', READ, format, path]);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}
