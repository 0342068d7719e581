/** A row id, or a length or area that the database works out: `OBJECTID`, `Shape_Length`, `Shape.STArea()`. */
export function isSystemField(name: string): boolean {
  return /^(objectid|ogc_fid|shape(_+|\.)(st)?(leng?|length|area)(\(\)|_*)|st_(length|area)\(\w+\))$/i.test(
    name.trim(),
  );
}
