import { type FunctionKind, words } from '../../text/syntax.js';

/** Built-in functions whose result follows from their arguments and the session's settings. */
const PURE = words(`
  coalesce nullif greatest least extract overlay position substring trim normalize num_nulls num_nonnulls operator
  count sum avg min max every bool_and bool_or bit_and bit_or bit_xor any_value string_agg mode corr covar_pop
  covar_samp stddev stddev_pop stddev_samp variance var_pop var_samp percentile_cont percentile_disc
  row_number rank dense_rank percent_rank cume_dist ntile lag lead first_value last_value nth_value
  abs cbrt ceil ceiling degrees div exp factorial floor gcd lcm ln log log10 min_scale mod pi pow power radians round
  scale sign sqrt trim_scale trunc width_bucket sin cos tan cot asin acos atan atan2 sinh cosh tanh
  ascii bit_length btrim char_length character_length chr concat concat_ws convert_from convert_to decode encode
  format get_bit get_byte initcap left length lower lpad ltrim md5 octet_length quote_ident quote_literal
  quote_nullable repeat replace reverse right rpad rtrim sha224 sha256 sha384 sha512 split_part starts_with
  string_to_array string_to_table strpos substr translate upper hashtext hashtextextended
  regexp_count regexp_instr regexp_like regexp_match regexp_matches regexp_replace regexp_split_to_array
  regexp_split_to_table regexp_substr to_char to_date to_hex to_number to_timestamp
  date date_bin date_part date_trunc isfinite justify_days justify_hours justify_interval make_date make_interval
  make_time make_timestamp make_timestamptz timezone time timestamptz timetz text int2 int4 int8 float4 float8
  array_agg array_append array_cat array_dims array_fill array_length array_lower array_ndims array_position
  array_positions array_prepend array_remove array_replace array_to_json array_to_string array_upper cardinality
  trim_array unnest generate_series generate_subscripts row_to_json to_json to_jsonb
  int4range int8range numrange daterange tsrange tstzrange isempty lower_inc upper_inc lower_inf upper_inf range_agg
  range_merge to_tsvector to_tsquery plainto_tsquery phraseto_tsquery websearch_to_tsquery setweight ts_headline
  ts_rank ts_rank_cd host masklen network point format_type pg_typeof`);

/** What follows `json_` or `jsonb_`. */
const OF_JSON = words(`
  agg array array_elements array_elements_text array_length build_array build_object each each_text extract_path
  extract_path_text insert object object_agg object_keys path_exists path_match path_query path_query_array
  path_query_first populate_record populate_recordset pretty set set_lax strip_nulls to_record to_recordset typeof`);

const VOLATILE = words(`
  now clock_timestamp statement_timestamp transaction_timestamp timeofday random random_normal gen_random_uuid uuidv4
  uuidv7 current_setting current_database current_schema current_schemas version to_regclass to_regtype
  obj_description col_description pg_backend_pid pg_is_in_recovery pg_sleep pg_sleep_for pg_sleep_until
  pg_column_size pg_database_size pg_indexes_size pg_relation_size pg_table_size pg_total_relation_size pg_size_pretty
  pg_get_constraintdef pg_get_expr pg_get_indexdef pg_get_serial_sequence pg_get_viewdef`);

const UTILITY = words(`
  nextval setval currval lastval pg_notify txid_current pg_current_xact_id pg_advisory_xact_lock
  pg_advisory_xact_lock_shared pg_try_advisory_xact_lock pg_try_advisory_xact_lock_shared`);

const SESSION = words(`
  setseed pg_advisory_lock pg_advisory_lock_shared pg_try_advisory_lock pg_try_advisory_lock_shared pg_advisory_unlock
  pg_advisory_unlock_shared pg_advisory_unlock_all`);

/** Any function that is not listed may write. */
export function functionKind(
  name: string,
  schema: string | undefined,
  count: () => number,
): FunctionKind | undefined {
  if (schema !== undefined && schema !== 'pg_catalog') return undefined;
  if (PURE.has(name) || OF_JSON.has(/^jsonb?_(.*)/.exec(name)?.[1] ?? '')) return 'pure';
  // With one argument it counts from today.
  if (name === 'age') return count() > 1 ? 'pure' : 'volatile';
  if (name === 'set_config') return 'setting';
  return VOLATILE.has(name)
    ? 'volatile'
    : UTILITY.has(name)
      ? 'utility'
      : SESSION.has(name)
        ? 'session'
        : undefined;
}
