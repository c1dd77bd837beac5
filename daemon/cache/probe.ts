// A program that reads the whole database and writes to it once. If that kills it, the daemon lives.
import { messageOf } from '../base/errors.js';
import { openDatabase } from './database.js';

try {
  const database = openDatabase(process.argv[2]);
  for (const entry of database.getRange()) void entry;
  database.transactionSync(() => database.putSync('probe', Buffer.from(String(Date.now()))));
  await database.close();
} catch (error) {
  process.stdout.write(messageOf(error));
  process.exitCode = 1;
}
