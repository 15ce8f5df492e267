// Plain SQL, since `prisma db push` needs an engine that an install script downloads.
import * as libsql from "@prisma/adapter-libsql";

const Adapter = libsql.PrismaLibSql ?? libsql.PrismaLibSQL;
const connection = await new Adapter({ url: "file:app.db" }).connect();

await connection.executeScript(`
  CREATE TABLE Product (
    storeId INTEGER NOT NULL, sku TEXT NOT NULL, title TEXT NOT NULL,
    price DECIMAL NOT NULL DEFAULT 0, PRIMARY KEY (storeId, sku)
  );
  CREATE TABLE Link (domain TEXT NOT NULL, digest BLOB NOT NULL, PRIMARY KEY (domain, digest));
  CREATE TABLE Sale (
    id INTEGER PRIMARY KEY, storeId INTEGER NOT NULL, sku TEXT NOT NULL, soldAt DATETIME NOT NULL
  );
  CREATE TABLE Org (id INTEGER PRIMARY KEY AUTOINCREMENT, slug TEXT NOT NULL);
  CREATE UNIQUE INDEX org_by_slug ON Org (slug);
  CREATE TABLE projects (
    id INTEGER PRIMARY KEY AUTOINCREMENT, org_id INTEGER NOT NULL REFERENCES Org (id),
    url_name TEXT NOT NULL, title TEXT NOT NULL, seats INTEGER,
    isPublic BOOLEAN NOT NULL DEFAULT true, startsAt DATETIME, UNIQUE (org_id, url_name)
  );
  CREATE TABLE Team (id INTEGER PRIMARY KEY AUTOINCREMENT, slug TEXT NOT NULL UNIQUE);
  CREATE TABLE Board (
    id INTEGER PRIMARY KEY AUTOINCREMENT, teamId INTEGER NOT NULL REFERENCES Team (id),
    slug TEXT NOT NULL, UNIQUE (teamId, slug)
  );
  CREATE TABLE Category (id INTEGER PRIMARY KEY, name TEXT NOT NULL, ownerId TEXT NOT NULL);
  CREATE TABLE Note (
    id INTEGER PRIMARY KEY AUTOINCREMENT, title TEXT NOT NULL, body TEXT NOT NULL, memo TEXT, amount DECIMAL,
    isFlagged BOOLEAN NOT NULL DEFAULT false, categoryId INTEGER NOT NULL REFERENCES Category (id)
  );
  CREATE TABLE FormerKey (key TEXT PRIMARY KEY, target TEXT NOT NULL);

  INSERT INTO Org VALUES (1, 'acme'), (2, 'hidden');
  INSERT INTO projects (org_id, url_name, title) VALUES (1, 'web', 'Website'), (2, 'web', 'Secret');
  INSERT INTO Product (storeId, sku, title) VALUES (7, 'MUG 1.5/a', 'Mug'), (7, 'CUP', 'Cup');
  WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 1200)
    INSERT INTO Product (storeId, sku, title) SELECT 8, printf('P%04d', i), 'Part' FROM n;
  INSERT INTO Category VALUES (1, 'Work', 'me'), (2, 'Home', 'me'), (3, 'Theirs', 'other');
  WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 51)
    INSERT INTO Note SELECT i, 'Note', '  indented' || char(13, 10) || 'line two' || char(10), '', 0.00000001, false, 1 FROM n;
  INSERT INTO Link VALUES ('example.com', x'00ff');
  INSERT INTO Sale VALUES
    (1, 7, 'CUP', '2024-01-01T00:00:00.000+00:00'),
    (2, 7, 'CUP', '2024-01-01T23:59:59.999+00:00'),
    (3, 7, 'CUP', '2024-01-02T00:00:00.000+00:00');
`);
