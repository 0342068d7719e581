import type { ReactNode } from 'react';

export default function SchemaPreview(_: { readonly type: object }): ReactNode {
  return null;
}
