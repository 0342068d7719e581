import { expect, test } from 'vitest';
import { Sqlite } from './sqlite.ts';

test.for([10, 3000])('room that was reserved is not in the file, which has %i rows', async (rows) => {
  const exported = async (room) => {
    const db = await Sqlite.create(room);
    db.exec('CREATE TABLE t (text)');
    db.transaction(() => {
      for (let row = 0; row < rows; row++) db.run('INSERT INTO t VALUES (?)', ['x'.repeat(1000)]);
    });
    return db.export();
  };
  const [plain, roomy] = [await exported(0), await exported(2e6)];
  expect(roomy.length).toBe(plain.length);
  expect((await Sqlite.open(roomy, 'roomy')).value('SELECT count(*) FROM t')).toBe(rows);
});
