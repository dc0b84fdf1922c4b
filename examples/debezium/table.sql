CREATE TABLE nodes (
  id      text PRIMARY KEY,
  parent  text,
  network text NOT NULL,
  profit  numeric(12, 2),
  cost    numeric,
  label   text
);

INSERT INTO nodes VALUES
  ('house-1', 'lane', 'north',  900.00,   25, NULL),
  ('house-2', 'lane', 'north',  125.99,   40, NULL),
  ('farm',    'hub',  'north',  100.00, 2000, 'Hill Farm'),
  ('lane',    'hub',  'north',    NULL,  310.5, 'Mill Lane'),
  ('hub',     NULL,   'north',    NULL, 5000, 'Exchange');
