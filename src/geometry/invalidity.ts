export const TOO_FEW_POINTS = 'it has too few distinct points';
export const HOLE_OUTSIDE = 'a hole lies outside its polygon';

/** Why a geometry is not valid, in plain words, by how the messages of JTS and GEOS begin. */
export const INVALIDITY_REASONS: Readonly<Record<string, string>> = {
  'Hole lies outside': HOLE_OUTSIDE,
  'Holes are nested': 'a hole lies inside another',
  'Interior is disconnected': 'its holes cut it in pieces',
  'Self-intersection': 'it crosses itself',
  'Ring Self-intersection': 'a ring touches itself',
  'Nested shells': 'a part lies inside another',
  'Duplicate Rings': 'it has the same ring twice',
  'Too few': TOO_FEW_POINTS,
};
