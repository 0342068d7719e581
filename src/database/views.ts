// Views for people who open a .pim file in a SQL client. The app does not read them; a test holds them to the model.
import type { Sqlite } from './sqlite.ts';

/** Each configuration with itself (distance 0), its parent (1), and so on up to Gold. */
const LINEAGE = `
WITH RECURSIVE lineage (versionID, configurationID, ancestorID, distance) AS (
  SELECT versionID, configurationID, configurationID, 0 FROM pimConfiguration
  UNION ALL
  SELECT l.versionID, l.configurationID, c.refConfigID, l.distance + 1
  FROM lineage l JOIN pimConfiguration c ON c.versionID = l.versionID AND c.configurationID = l.ancestorID
  WHERE c.refConfigID IS NOT NULL
)
SELECT * FROM lineage`;

/** The rows `o` of an override table that apply to the configuration of the outer row `m`. */
const overrides = (table: string, match: string): string =>
  `FROM pimLineageView l JOIN ${table} o ON o.versionID = l.versionID AND o.configurationID = l.ancestorID
    WHERE l.versionID = m.versionID AND l.configurationID = m.configurationID AND ${match}`;

const nearest = (source: string, column: string, order = 'l.distance'): string =>
  `(SELECT o.${column} ${source} AND o.${column} IS NOT NULL ORDER BY ${order} LIMIT 1)`;

const ofFeature = overrides('pimConfigFeature', 'o.featureID = m.featureID');
const FEATURE_TYPES = `
WITH head AS (
  SELECT m.versionID, m.configurationID, m.featureID, f.featureCode, f.definition, f.subClassOf, f.isAbstract,
    coalesce(${nearest(ofFeature, 'altFeatureName')}, f.featureName) AS featureName,
    coalesce(${nearest(ofFeature, 'altFeatureAlias')}, f.featureAlias) AS featureAlias,
    coalesce(${nearest(ofFeature, 'altDefaultGeometry')}, f.defaultGeometry) AS defaultGeometry,
    coalesce(${nearest(ofFeature, 'altPermissibleGeometry')}, f.permissibleGeometry) AS permissibleGeometry,
    nullif(${nearest(ofFeature, 'configContainer')}, '') AS configContainer,
    ${nearest(ofFeature, 'featureNumber')} AS featureNumber
  FROM pimConfigFeature m JOIN pimFeatureType f USING (versionID, featureID)
)
SELECT h.versionID, h.configurationID, c.configurationName, h.featureID, h.featureName, h.featureCode, h.featureAlias,
  h.definition, t.defaultGeometry, t.permissibleGeometry, t.configContainer, h.subClassOf, h.featureNumber, h.isAbstract
FROM head h
JOIN pimConfiguration c ON c.versionID = h.versionID AND c.configurationID = h.configurationID
JOIN head t ON t.versionID = h.versionID AND t.configurationID = h.configurationID
  AND t.featureID = CASE WHEN h.featureNumber IS NULL THEN h.featureID ELSE coalesce(h.subClassOf, h.featureID) END`;

/** Each feature type with itself (distance 0), its parent type (1), and so on. */
const ANCESTRY = `
WITH RECURSIVE ancestry (versionID, featureID, ancestorID, distance) AS (
  SELECT versionID, featureID, featureID, 0 FROM pimFeatureType
  UNION ALL
  SELECT a.versionID, a.featureID, f.subClassOf, a.distance + 1
  FROM ancestry a JOIN pimFeatureType f ON f.versionID = a.versionID AND f.featureID = a.ancestorID
  WHERE f.subClassOf IS NOT NULL AND a.distance < 100
)
SELECT * FROM ancestry`;

const ofUse = overrides('pimConfigAttribute', 'o.featureID = u.featureID AND o.attributeID = u.attributeID');
const ofChildType = `FROM pimAncestryView l JOIN pimSubtypeAttribute o ON o.versionID = l.versionID AND o.featureID = l.ancestorID
    JOIN pimLineageView k ON k.versionID = o.versionID AND k.ancestorID = o.configurationID
    WHERE l.versionID = m.versionID AND l.featureID = m.featureID AND k.configurationID = m.configurationID
      AND o.attributeID = u.attributeID`;
const ATTRIBUTES = `
SELECT m.versionID, m.configurationID, m.configurationName, m.featureID, m.featureName, u.attributeID,
  row_number() OVER (
    PARTITION BY m.versionID, m.configurationID, m.featureID
    ORDER BY y.distance DESC, d.distance DESC, u.position, u.attributeID
  ) AS position,
  coalesce(${nearest(ofUse, 'altAttributeName')}, u.altAttributeName, a.attributeName) AS attributeName,
  coalesce(${nearest(ofUse, 'altAttributeAlias')}, u.altAttributeAlias, a.attributeAlias) AS attributeAlias,
  a.attributeCode, a.definition, a.unit, a.dataType,
  coalesce(${nearest(ofUse, 'altLength')}, u.length) AS length, u.precision, u.scale,
  u.isNullable AND NOT EXISTS (SELECT 1 ${ofUse} AND o.isRequired) AS isNullable, u.isUnique, u.isMandatory,
  coalesce(${nearest(ofChildType, 'defaultValue', 'l.distance, k.distance')}, ${nearest(ofUse, 'altDefaultValue')}, u.defaultValue) AS defaultValue,
  coalesce(${nearest(ofChildType, 'constraintID')}, u.constraintID) AS constraintID
FROM pimFeatureTypeView m
JOIN pimAncestryView y ON y.versionID = m.versionID AND y.featureID = m.featureID
JOIN pimLineageView d ON d.versionID = m.versionID AND d.configurationID = m.configurationID
JOIN pimFeatureAttribute u ON u.versionID = m.versionID AND u.configurationID = d.ancestorID AND u.featureID = y.ancestorID
JOIN pimAttribute a ON a.versionID = u.versionID AND a.attributeID = u.attributeID
WHERE NOT EXISTS (SELECT 1 ${ofUse} AND o.isLeftOut)`;

const ofValue = overrides('pimConfigValue', 'o.valueID = v.valueID');
const VALUES = `
SELECT m.versionID, m.configurationID, v.constraintID, v.valueID,
  row_number() OVER (
    PARTITION BY m.versionID, m.configurationID, v.constraintID ORDER BY m.distance DESC, v.position, v.valueID
  ) AS position,
  v.code, coalesce(${nearest(ofValue, 'altLabel')}, v.label) AS label, v.definition
FROM pimLineageView m JOIN pimValue v ON v.versionID = m.versionID AND v.configurationID = m.ancestorID
WHERE NOT EXISTS (SELECT 1 ${ofValue} AND o.isLeftOut)`;

const VIEWS = {
  pimLineageView: LINEAGE,
  pimAncestryView: ANCESTRY,
  pimFeatureTypeView: FEATURE_TYPES,
  pimAttributeView: ATTRIBUTES,
  pimValueView: VALUES,
};

/** Run at each opening, so that a corrected view reaches old files. */
export function updateViews(sqlite: Sqlite): void {
  for (const [name, query] of Object.entries(VIEWS)) {
    const sql = `CREATE VIEW ${name} AS${query}`;
    if (sqlite.value('SELECT sql FROM sqlite_master WHERE name = ?', [name]) !== sql)
      sqlite.exec(`DROP VIEW IF EXISTS ${name}; ${sql}`);
  }
}
