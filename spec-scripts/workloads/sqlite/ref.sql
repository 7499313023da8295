-- A wholesaler: constraints, triggers, upserts, windows, JSON and a recursive bill of materials.
PRAGMA foreign_keys = ON;
CREATE TABLE part(id INTEGER PRIMARY KEY, code TEXT NOT NULL UNIQUE COLLATE NOCASE,
  parent INT, cost REAL CHECK (cost >= 0), details TEXT);
CREATE TABLE client(id INTEGER PRIMARY KEY, name TEXT, country TEXT, balance REAL DEFAULT 0);
CREATE TABLE sale(id INTEGER PRIMARY KEY, client INT REFERENCES client, date TEXT, state TEXT);
CREATE TABLE line(sale INT REFERENCES sale ON DELETE CASCADE, number INT, part INT REFERENCES part,
  quantity INT, PRIMARY KEY (sale, number)) WITHOUT ROWID;
CREATE TABLE demand(part INT, month TEXT, quantity INT, PRIMARY KEY (part, month));
CREATE INDEX part_parent ON part(parent);
CREATE INDEX sale_client ON sale(client, date);
CREATE TRIGGER charge AFTER INSERT ON line BEGIN
  UPDATE client SET balance = balance + new.quantity * (SELECT cost FROM part WHERE id = new.part)
    WHERE id = (SELECT client FROM sale WHERE id = new.sale);
END;
CREATE TABLE dice(n INTEGER PRIMARY KEY, x INT);
WITH RECURSIVE r(n, x) AS (SELECT 1, 31337 UNION ALL SELECT n + 1, x * 48271 % 2147483647 FROM r)
  INSERT INTO dice SELECT * FROM r LIMIT 54000;

BEGIN;
INSERT INTO part SELECT n, printf('%s-%05d', char(97 + x % 26, 65 + x / 26 % 26), n),
  CASE WHEN n > 5 THEN 1 + x % (n / 2) END, x % 800 / 4.0,
  json_object('mass', x % 300, 'tags', json_array(x % 7, x % 11, 'size' || (x % 5)))
  FROM dice WHERE n <= 8000;
INSERT INTO client(id, name, country) SELECT n, hex(x) || ' ltd', char(65 + x % 5, 75 + x % 3)
  FROM dice WHERE n <= 1200;
INSERT INTO sale SELECT n, 1 + x % 1200, date('2019-01-01', '+' || (x / 11 % 730) || ' days'),
  CASE x % 13 WHEN 0 THEN 'void' WHEN 1 THEN 'open' ELSE 'paid' END FROM dice WHERE n <= 14000;
INSERT INTO line SELECT 1 + x % 14000, n, 1 + x / 14000 % 8000 * (x % 89) / 89, 1 + x / 13 % 12
  FROM dice;
INSERT INTO demand SELECT part, substr(date, 1, 7), quantity FROM line JOIN sale ON sale.id = sale
  WHERE state <> 'void'
  ON CONFLICT (part, month) DO UPDATE SET quantity = quantity + excluded.quantity;
COMMIT;
CREATE INDEX line_part ON line(part);
ANALYZE;

SELECT country, strftime('%Y', date) AS year, count(*) AS lines, sum(quantity * cost) AS worth
  FROM client JOIN sale ON sale.client = client.id JOIN line ON line.sale = sale.id
  JOIN part ON part.id = line.part WHERE state = 'paid' GROUP BY 1, 2 HAVING lines > 10;
SELECT month, part, recent FROM (
  SELECT *, sum(quantity) OVER (PARTITION BY part ORDER BY month ROWS 2 PRECEDING) AS recent
  FROM demand WHERE part < 1000) ORDER BY recent DESC, month, part LIMIT 25;
WITH RECURSIVE inside(top, id, depth) AS (
  SELECT id, id, 0 FROM part WHERE id <= 200
  UNION ALL SELECT top, part.id, depth + 1 FROM inside JOIN part ON parent = inside.id)
  SELECT top, max(depth), total(cost) FROM inside JOIN part USING (id)
  GROUP BY top ORDER BY 3 DESC, 1 LIMIT 15;
SELECT tag.value, count(*), sum(json_extract(details, '$.mass'))
  FROM part, json_each(details, '$.tags') AS tag GROUP BY 1;
SELECT a.part, b.part, count(*) AS together FROM line a JOIN line b USING (sale)
  WHERE a.part < b.part AND a.quantity > 6 GROUP BY 1, 2 ORDER BY together DESC, 1, 2 LIMIT 15;
SELECT name, balance FROM client
  WHERE NOT EXISTS (SELECT 1 FROM sale WHERE client = client.id AND date >= '2020-06')
  ORDER BY balance DESC, name LIMIT 15;
SELECT count(*) FROM (SELECT part FROM demand WHERE month GLOB '2019-0[1-6]'
  EXCEPT SELECT id FROM part WHERE code LIKE 'a%' OR cost > 150);

SAVEPOINT trial;
UPDATE line SET part = part + 1 WHERE quantity > 9 AND part < 8000;
SELECT count(DISTINCT part) FROM line;
ROLLBACK TO trial;
RELEASE trial;
DELETE FROM sale WHERE state = 'void' OR date < '2019-03';
UPDATE part SET code = replace(lower(code), '-', '/') WHERE id % 3 = 0;
SELECT count(line.part), min(code), max(code) FROM part LEFT JOIN line ON line.part = part.id;
PRAGMA integrity_check;
