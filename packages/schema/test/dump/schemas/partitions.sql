create schema archive;
create function noted() returns trigger language plpgsql as 'begin return new; end';
create table places (id integer primary key);
create table events (
  id bigserial, at date not null, kind text default 'plain' check (kind <> ''), place integer references places,
  twice integer generated always as (place * 2) stored,
  primary key (id, at, kind), unique (at, kind, place) deferrable
) partition by range (at);
create index on events (lower(kind)) with (fillfactor = 70);
create trigger noted after insert on events for each row execute function noted();
create table events_new partition of events (kind default 'new', place not null, check (place > 0))
  for values from ('2031-01-01') to (maxvalue) partition by list (kind);
create table a_first partition of events_new for values in ('a', 'it''s') with (fillfactor = 50);
create table events_rest partition of events_new default;
create table archive.old (
  kind text not null constraint events_kind_check check (kind <> ''), place integer, at date not null, gone integer,
  twice integer generated always as (place * 2) stored, id bigint not null, constraint own_key primary key (id, at, kind)
);
alter table archive.old drop gone;
create index own_index on archive.old (lower(kind));
alter table events attach partition archive.old for values from (minvalue) to ('2031-01-01');
create unique index on a_first (id);
alter table a_first add constraint own_place foreign key (id) references places, disable trigger noted;
alter table events add constraint later check (id > 0) not valid;
alter table a_first validate constraint later;
create index incomplete on only events (place);
create table a_notes (id bigint, at date, kind text, foreign key (id, at, kind) references events on delete cascade);
create table spread (id integer generated always as identity, n integer) partition by hash ((n + 1));
create table spread_0 partition of spread for values with (modulus 1, remainder 0);
create view firsts as select * from a_first;
comment on table events is 'Whole';
comment on column a_first.kind is 'Part';
comment on index archive.own_key is 'Index';
comment on constraint own_key on archive.old is 'Key';

create table people (id serial primary key, name text not null default 'x', born date default 'epoch', note text,
  check (name <> ''), constraint only_here check (id > 0) no inherit);
create table marked (mark integer, size integer generated always as (mark + 1) stored);
create table admins (level integer not null default 1, name text, unique (level)) inherits (people, marked);
alter table admins alter born drop default, alter note set not null, alter note set default 'admin';
create table above () inherits (admins);
create table remarked (mark integer, size integer, constraint small check (mark < 9)) inherits (marked);
alter table marked add constraint small check (mark < 9) not valid;
comment on constraint people_name_check on admins is 'Inherited';
