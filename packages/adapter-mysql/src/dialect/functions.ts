import { type FunctionKind, words } from '@relset/sql-ast/dialect';

/** Built-in functions whose result follows from their arguments, and words that a parenthesis may follow. */
const PURE = words(`
  coalesce if ifnull isnull nullif greatest least convert binary datetime double match against of div mod xor regexp
  rlike index key partition separator columns escape
  avg bit_and bit_or bit_xor count group_concat max min std stddev stddev_pop stddev_samp sum var_pop var_samp variance
  any_value row_number rank dense_rank percent_rank cume_dist ntile lag lead first_value last_value nth_value
  abs acos asin atan atan2 bit_count ceil ceiling conv cos cot crc32 degrees exp floor ln log log10 log2 pi pow power
  radians round sign sin sqrt tan truncate
  ascii bin bit_length char_length character_length charset coercibility collation concat concat_ws elt field
  find_in_set format from_base64 hex insert instr lcase left length locate lower lpad ltrim md5 mid oct octet_length ord
  position quote regexp_instr regexp_like regexp_replace regexp_substr repeat replace reverse right rpad rtrim sha1 sha2
  soundex space strcmp substr substring substring_index to_base64 trim ucase unhex upper weight_string
  bin_to_uuid is_uuid uuid_to_bin inet_aton inet_ntoa inet6_aton inet6_ntoa point
  adddate addtime convert_tz date date_add date_format date_sub datediff day dayname dayofmonth dayofweek dayofyear
  extract from_days from_unixtime hour last_day makedate maketime microsecond minute month monthname quarter
  sec_to_time second str_to_date subdate subtime time time_format time_to_sec timediff timestampadd timestampdiff
  to_days to_seconds week weekday weekofyear year yearweek
  json_array json_array_append json_array_insert json_arrayagg json_contains json_contains_path json_depth json_extract
  json_insert json_keys json_length json_merge_patch json_merge_preserve json_object json_objectagg json_overlaps
  json_pretty json_quote json_remove json_replace json_search json_set json_table json_type json_unquote json_valid
  json_value`);

const VOLATILE = words(`
  now sysdate curdate curtime current_date current_time current_timestamp localtime localtimestamp utc_date utc_time
  utc_timestamp rand random_bytes uuid uuid_short sleep benchmark connection_id current_role current_user database
  schema session_user system_user user version found_rows row_count is_free_lock is_used_lock`);

const SESSION = words('get_lock release_lock release_all_locks');

/** Any function that is not listed is a stored one, and may write. */
export function functionKind(
  name: string,
  schema: string | undefined,
  count: () => number,
): FunctionKind | undefined {
  if (schema !== undefined) return undefined;
  if (PURE.has(name)) return 'pure';
  if (name === 'unix_timestamp') return count() > 0 ? 'pure' : 'volatile';
  // Its answer belongs to one connection, so no replica can give it.
  if (name === 'last_insert_id') return 'utility';
  return VOLATILE.has(name) ? 'volatile' : SESSION.has(name) ? 'session' : undefined;
}
