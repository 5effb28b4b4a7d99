export const ITEMS =
  "create table items (id integer primary key, name text); insert into items values (1, 'a'), (2, 'b')";

export const SIZE = 3500;
export const ALL_NUMBERS = Array.from({ length: SIZE }, (_, index) => index + 1);
export const NUMBERS = `create table numbers (n integer primary key); insert into numbers values (${ALL_NUMBERS.join('), (')})`;
