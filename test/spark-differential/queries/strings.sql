-- Text, patterns, encodings and hashes.

-- name: fn_upper_lower
SELECT id, upper(s), lower(s), ucase(p), lcase(p) FROM texts;

-- name: fn_initcap
SELECT id, initcap(s) FROM texts;

-- name: fn_length
SELECT id, length(s), char_length(s), character_length(s), len(s) FROM texts;

-- name: fn_octet_length
SELECT id, octet_length(s), bit_length(s), length(CAST(s AS BINARY)) FROM texts;

-- name: fn_concat
SELECT id, concat(s, '|', p), concat(s) FROM texts;

-- name: concat_operator
SELECT id, s || p, s || id || '!' FROM texts;

-- name: fn_concat_binary
SELECT id, concat(CAST(p AS BINARY), X'00FF') FROM texts;

-- name: fn_concat_ws
SELECT id, concat_ws('-', s, p), concat_ws(p, 'x', NULL, 'y') FROM texts;

-- name: fn_concat_ws_arrays
SELECT id, concat_ws(',', words, 'end') FROM nested;

-- name: fn_substring
SELECT id, substring(s, 2), substring(s, 2, 3), substr(s, 0, 2), substr(s, 50) FROM texts;

-- name: fn_substring_negative
SELECT id, substring(s, -3), substring(s, -3, 2), substring(s, -8, 4), substring(s, 2, -1) FROM texts;

-- name: fn_substring_from_for
SELECT id, substring(s FROM 2 FOR 2), substring(s FROM 4) FROM texts;

-- name: fn_substring_binary
SELECT id, substring(CAST(s AS BINARY), 2, 2) FROM texts;

-- name: fn_left_right
SELECT id, left(s, 2), right(s, 2), left(s, 0), right(s, -1), right(s, 99) FROM texts;

-- name: fn_substring_index
SELECT id, substring_index(s, ',', 2), substring_index(s, p, -1), substring_index(s, 'l', 0) FROM texts;

-- name: fn_trim
SELECT id, trim(s), ltrim(s), rtrim(s), btrim(s) FROM texts;

-- name: fn_trim_only_spaces
SELECT id, trim(concat('\t', p, '\n ')) FROM texts;

-- name: fn_trim_characters
SELECT id, trim(BOTH 'ac😀' FROM s), trim(LEADING 'Hh ' FROM s), trim(TRAILING 'dl' FROM s), btrim(s, p) FROM texts;

-- name: fn_pad
SELECT id, lpad(s, 8, '*'), rpad(s, 8, 'é😀'), lpad(s, 3), rpad(s, 8, ''), lpad(s, 0, 'x') FROM texts;

-- name: fn_lpad_number
SELECT id, lpad(i, 5, '0') FROM nums;

-- name: fn_repeat_space
SELECT id, repeat(p, 3), repeat(p, -1), space(id - 3) FROM texts;

-- name: fn_reverse
SELECT id, reverse(s) FROM texts;

-- name: fn_replace
SELECT id, replace(s, p, '<$&>'), replace(s, 'l'), replace(s, '', 'x') FROM texts;

-- name: fn_translate
SELECT id, translate(s, 'lo😀é', '01x') FROM texts;

-- name: fn_overlay
SELECT id, overlay(s PLACING '__' FROM 2), overlay(s PLACING '_' FROM 2 FOR 3) FROM texts;

-- name: fn_instr
SELECT id, instr(s, p), instr(s, 'b') FROM texts;

-- name: fn_locate
SELECT id, locate(p, s), locate('o', s, 6), locate('c', s, 0), position(p IN s), position('c', s, 4) FROM texts;

-- name: fn_contains
SELECT id, contains(s, p), startswith(s, p), endswith(s, p) FROM texts;

-- name: fn_ascii_chr
SELECT id, ascii(s), chr(id + 64), char(id + 220), chr(-id) FROM texts;

-- name: fn_split
SELECT id, split(s, ','), split(s, '\\s+') FROM texts;

-- name: fn_split_limit
SELECT id, split(s, '[,l]', 2), split(s, '[0-9]', -1) FROM texts;

-- name: fn_split_empty_pattern
SELECT id, split(s, '') FROM texts;

-- name: fn_split_subscript
SELECT id, split(s, ' ')[0] FROM texts;

-- name: fn_split_part
SELECT id, split_part(s, ',', 2), split_part(s, p, -1), split_part(s, ' ', 9) FROM texts;

-- name: fn_find_in_set
SELECT id, find_in_set('c', s), find_in_set('', s) FROM texts;

-- name: fn_elt
SELECT id, elt(id % 2 + 1, s, p) FROM texts;

-- name: fn_levenshtein
SELECT id, levenshtein(s, p), levenshtein(s, 'hello') FROM texts;

-- name: fn_soundex
SELECT id, soundex(name) FROM emp;

-- name: fn_format_string
SELECT id, format_string('%s has %d%%', name, age), printf('%05d|%-6s|', id, name) FROM emp;

-- name: fn_format_string_floating
SELECT id, format_string('%.2f %8.1f', d, d) FROM nums WHERE d IS NOT NULL;

-- name: fn_mask
SELECT id, mask(s) FROM texts WHERE id IN (1, 2, 3, 9, 11);

-- name: like_is_case_sensitive
SELECT id, s LIKE 'H%', s LIKE 'h%', s NOT LIKE '%o%', 'a' LIKE 'A' FROM texts;

-- name: like_one_character
SELECT id, s LIKE 'a_b_c', s LIKE '_', s LIKE '', s LIKE 'one_two_three' FROM texts;

-- name: like_escapes
SELECT id, s LIKE '%\\%\\_%', s LIKE '%!%!_s%' ESCAPE '!', s LIKE '%\\\\%' FROM texts;

-- name: like_other_wildcards_are_text
SELECT id, s LIKE '*', s LIKE '[a-z]%', s LIKE 'a?b%', s LIKE '.%' FROM texts;

-- name: like_column_pattern
SELECT id, s LIKE concat('%', p, '%') FROM texts;

-- name: like_any_all
SELECT id, s LIKE ANY ('H%', '%c'), s LIKE ALL ('%l%', 'h%'), s NOT LIKE ALL ('H%', '%c') FROM texts;

-- name: ilike
SELECT id, s ILIKE 'HELLO%', s ILIKE 'Éà%', s NOT ILIKE '%WORLD' FROM texts;

-- name: rlike
SELECT id, s RLIKE '\\d+', s RLIKE '^[a-z ]+$', s NOT RLIKE 'o', s REGEXP '^.$' FROM texts;

-- name: rlike_java_syntax
SELECT id, s RLIKE '(?i)^hello', s RLIKE '^\\p{L}+$', s RLIKE '\\p{Upper}', s RLIKE '\\Q%_\\E' FROM texts;

-- name: fn_regexp_like
SELECT id, regexp_like(s, 'b.?,'), regexp(s, '^a'), rlike(s, 'd$') FROM texts;

-- name: fn_regexp_extract
SELECT id, regexp_extract(s, '(\\d+)'), regexp_extract(s, '([a-z]+)(\\d+)', 2), regexp_extract(s, '\\w+', 0) FROM texts;

-- name: fn_regexp_extract_optional_group
SELECT id, regexp_extract(s, '(x)?(a)', 1) FROM texts;

-- name: fn_regexp_extract_all
SELECT id, regexp_extract_all(s, '(\\d+)'), regexp_extract_all(s, '[a-c]', 0) FROM texts;

-- name: fn_regexp_replace
SELECT id, regexp_replace(s, '[aeiou]', '*'), regexp_replace(s, '\\s+', ''), regexp_replace(s, '.', 'x') FROM texts;

-- name: fn_regexp_replace_groups
SELECT id, regexp_replace(s, '([a-z]+)(\\d+)', '$2:$1'), regexp_replace(s, 'o', '[$0\\$]') FROM texts;

-- name: fn_regexp_replace_position
SELECT id, regexp_replace(s, 'l', 'L', 5) FROM texts;

-- name: fn_regexp_count
SELECT id, regexp_count(s, '[a-c]') FROM texts;

-- name: fn_regexp_substr
SELECT id, regexp_substr(s, '\\d+') FROM texts;

-- name: fn_regexp_instr
SELECT id, regexp_instr(s, '\\d+') FROM texts;

-- name: fn_base64
SELECT id, base64(s), unbase64(base64(s)) FROM texts;

-- name: fn_hex_text
SELECT id, hex(s), unhex(hex(s)), unhex(p) FROM texts;

-- name: fn_encode_decode
SELECT id, encode(s, 'UTF-8'), decode(encode(s, 'utf-8'), 'UTF-8') FROM texts;

-- name: fn_url_encode
SELECT id, url_encode(s), url_decode(url_encode(s)) FROM texts;

-- name: fn_parse_url
SELECT parse_url(u, 'HOST'), parse_url(u, 'PATH'), parse_url(u, 'QUERY', 'q'), parse_url(u, 'PROTOCOL')
FROM VALUES ('https://example.com/a/b?q=1&r=2#top'), ('http://example.org'), (NULL) AS v(u);

-- name: fn_md5
SELECT id, md5(s) FROM texts;

-- name: fn_sha1
SELECT id, sha1(s), sha(p) FROM texts;

-- name: fn_sha2
SELECT id, sha2(s, 256), sha2(s, 224), sha2(s, 0) FROM texts WHERE id IN (1, 2, 3, 7);

-- name: fn_crc32
SELECT id, crc32(s) FROM texts;

-- name: fn_hash_text
SELECT id, hash(s), hash(s, p) FROM texts;

-- name: fn_hash_numbers
SELECT id, hash(i), hash(b), hash(d), hash(m), hash(flag, t, f) FROM nums;

-- name: fn_xxhash64
SELECT id, xxhash64(s), xxhash64(id, s) FROM texts;
