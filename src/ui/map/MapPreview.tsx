import type { ReactNode } from 'react';

export default function MapPreview(_: { readonly type: object }): ReactNode {
  return null;
}
