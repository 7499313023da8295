-- A library's loans: loading, updates, joins and reports.
CREATE TABLE book(id INTEGER PRIMARY KEY, title TEXT, shelf TEXT, year INT, price REAL);
CREATE TABLE reader(id INTEGER PRIMARY KEY, name TEXT UNIQUE, town INT);
CREATE TABLE loan(book INT, reader INT, day INT, days INT);
CREATE INDEX loan_book ON loan(book);
CREATE VIEW draw AS
  WITH RECURSIVE r(n, x) AS (SELECT 1, 99 UNION ALL SELECT n + 1, x * 16807 % 2147483647 FROM r)
  SELECT n, x FROM r;

BEGIN;
INSERT INTO book SELECT n, printf('volume %x of %d', x, n % 97), char(65 + x % 20),
  1900 + x % 120, x % 5000 / 100.0 FROM draw LIMIT 16000;
INSERT INTO reader SELECT n, 'reader ' || x, x % 40 FROM draw LIMIT 4000;
INSERT INTO loan SELECT 1 + x % 16000, 1 + x / 16000 % 4000, n / 50, x / 7 % 45
  FROM draw LIMIT 56000;
COMMIT;
CREATE INDEX loan_reader ON loan(reader, day);

SELECT shelf, count(*), round(avg(days), 3) FROM loan JOIN book ON book.id = loan.book GROUP BY 1;
SELECT town, count(DISTINCT book) FROM reader JOIN loan ON loan.reader = reader.id GROUP BY 1;
SELECT title FROM book WHERE id NOT IN (SELECT book FROM loan) ORDER BY price DESC, id LIMIT 20;
SELECT count(*), max(upper(substr(title, 8))) FROM book WHERE title LIKE '%a%of 1%';
SELECT name, (SELECT sum(days) FROM loan WHERE reader = reader.id) AS total
  FROM reader ORDER BY total DESC, name LIMIT 20;
SELECT max(place) FROM (SELECT rank() OVER (PARTITION BY shelf ORDER BY year) AS place FROM book);
UPDATE loan SET day = day + 7, days = days - 7 WHERE days > 35;
UPDATE book SET price = price * 0.9, title = title || ' (worn)' WHERE year < 1950;
DELETE FROM loan WHERE day BETWEEN 100 AND 200;
SELECT days / 5, count(*), sum(CASE WHEN day % 7 < 5 THEN 1 ELSE 0 END) FROM loan GROUP BY 1;
