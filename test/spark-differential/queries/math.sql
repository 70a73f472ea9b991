-- Numeric functions.

-- name: fn_abs
SELECT id, abs(t), abs(i), abs(b), abs(f), abs(d), abs(m) FROM nums;

-- name: fn_sign
SELECT id, sign(i), signum(d), sign(m) FROM nums;

-- name: fn_round_double
SELECT id, round(d), round(d, 2), round(d, -1), round(f, 1) FROM nums;

-- name: fn_round_double_halves
SELECT x, round(x, 2) FROM VALUES (1.005D), (2.675D), (-1.115D), (0.285D), (1E15D) AS v(x);

-- name: fn_round_integers
SELECT id, round(i), round(i, -1), round(i, -2), round(b, -9), round(t, 1) FROM nums;

-- name: fn_round_specials
SELECT id, round(d, 1) FROM floats;

-- name: fn_bround
SELECT id, bround(d), bround(d, 2), bround(i, -2) FROM nums;

-- name: fn_floor_ceil
SELECT id, floor(d), ceil(d), floor(f), ceil(i), floor(b) FROM nums;

-- name: fn_floor_specials
SELECT id, floor(d), ceil(d) FROM floats;

-- name: fn_rint
SELECT id, rint(d) FROM nums;

-- name: fn_pmod
SELECT id, pmod(i, 3), pmod(b, 7), pmod(d, 2), pmod(i, -3) FROM nums;

-- name: fn_sqrt
SELECT id, sqrt(i), sqrt(d), sqrt(m) FROM nums;

-- name: fn_cbrt (approximate)
SELECT id, cbrt(i) FROM nums;

-- name: fn_exp (approximate)
SELECT id, exp(d), expm1(d) FROM nums;

-- name: fn_ln (approximate)
SELECT id, ln(d), log(i), log1p(d) FROM nums;

-- name: fn_log_bases (approximate)
SELECT id, log10(i), log2(i), log(3, i) FROM nums;

-- name: fn_ln_specials (approximate)
SELECT id, ln(d), sqrt(d), exp(d) FROM floats;

-- name: fn_pow (approximate)
SELECT id, pow(i, 2), power(d, 0.5), pow(2, t), pow(i, -1) FROM nums;

-- name: fn_trigonometry (approximate)
SELECT id, sin(d), cos(d), tan(d) FROM nums;

-- name: fn_reciprocal_trigonometry (approximate)
SELECT id, cot(d), sec(d), csc(d) FROM nums;

-- name: fn_inverse_trigonometry (approximate)
SELECT id, asin(d), acos(d), atan(d), atan2(d, i) FROM nums;

-- name: fn_hyperbolic (approximate)
SELECT id, sinh(d), cosh(d), tanh(d) FROM nums;

-- name: fn_inverse_hyperbolic (approximate)
SELECT id, asinh(d), acosh(d), atanh(d) FROM nums;

-- name: fn_angles (approximate)
SELECT id, degrees(d), radians(i) FROM nums;

-- name: fn_hypot (approximate)
SELECT id, hypot(i, d) FROM nums;

-- name: fn_constants
SELECT id, pi() * id, e() * id FROM nums;

-- name: fn_factorial
SELECT id, factorial(i), factorial(t) FROM nums;

-- name: fn_isnan
SELECT id, isnan(d), isnan(f), nanvl(d, -1), nanvl(f, 0F) FROM floats;

-- name: fn_try_add
SELECT id, try_add(i, 1), try_add(b, 1), try_add(t, 1Y) FROM extremes;

-- name: fn_try_subtract
SELECT id, try_subtract(i, 1), try_subtract(b, 1) FROM extremes;

-- name: fn_try_multiply
SELECT id, try_multiply(i, 2), try_multiply(b, 2) FROM extremes;

-- name: fn_try_divide
SELECT id, try_divide(b, i), try_divide(1, d), try_divide(1, m) FROM nums;

-- name: fn_try_mod
SELECT id, try_mod(b, i) FROM nums;

-- name: fn_shifts
SELECT id, shiftleft(i, 2), shiftright(i, 1), shiftrightunsigned(i, 1), shiftleft(b, 33), shiftleft(i, 33) FROM nums;

-- name: fn_bit_count
SELECT id, bit_count(b), bit_count(i) FROM nums;

-- name: fn_bit_get
SELECT id, bit_get(i, 1), getbit(b, 63) FROM nums;

-- name: fn_bin_hex
SELECT id, bin(i), hex(i), hex(b) FROM nums;

-- name: fn_conv
SELECT id, conv(i, 10, 2), conv(i, 10, -16), conv('ff', 16, 10) FROM nums;

-- name: fn_width_bucket
SELECT id, width_bucket(d, 0, 10, 5) FROM nums;

-- name: fn_format_number
SELECT id, format_number(m, 1), format_number(b, 0), format_number(d, 2) FROM nums;
