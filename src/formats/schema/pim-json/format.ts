/** The first two members of a PIM JSON document. Its `tables` are those of the .pim file. */
export const PIM_JSON = { format: 'pim-json', formatVersion: 1 } as const;
