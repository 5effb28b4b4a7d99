create table widgets (id integer primary key, code text);
create table audits (id integer, old widgets, olds widgets[]);
create type change as (before widgets, at date);
create table changes (change change);

create function next_code() returns text begin atomic select max(code) from widgets; end;
create function is_fine(widgets) returns boolean immutable language sql as 'select true';
alter table widgets alter code set default next_code(), add check (is_fine(widgets));
create unique index fine on widgets (is_fine(widgets), code);

create table hens (id integer primary key, egg integer);
create table eggs (id integer primary key, hen integer references hens);
alter table hens add foreign key (egg) references eggs;
create view laid as select id, egg from hens group by id;
create table after_view (laid laid);
alter table eggs add column last after_view;

create view base as select 1 as n, 'a' collate "C" as word;
create function pick() returns setof base language sql as 'select * from base';
create view top as select * from pick();
create view loop as select 1 as n;
create function from_loop() returns setof loop language sql as 'select 2';
create or replace view loop with (security_barrier) as select n from from_loop();

-- To plan the index, the server reads the bodies, of which the catalogue knows nothing.
create table z_limits (n integer);
create function z_inner(integer) returns integer immutable language sql as 'select $1 + (select count(*)::int from public.z_limits)';
create function a_outer(integer) returns integer immutable language sql as 'select public.z_inner($1)';
create table a_indexed (n integer, m integer generated always as (a_outer(n)) stored);
create index on a_indexed (a_outer(n));
create index on z_limits (a_outer(n));

create domain even as integer;
create function is_even(even) returns boolean immutable language sql as 'select $1::int % 2 = 0';
alter domain even add check (is_even(value));

create table z_owner (id serial primary key);
create table a_borrower (id integer default nextval('z_owner_id_seq'));

create function tally() returns bigint language plpgsql as 'begin return (select count(*) from public.z_late); end';
create view z_late as select 1;
create materialized view a_tally as select tally();
create materialized view a_unfilled as select 1 as n with no data;
