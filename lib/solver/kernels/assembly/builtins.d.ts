// The AssemblyScript built-ins that the kernels use, declared so that Deno can check them too.
type i32 = number;
type f64 = number;
type usize = number;
type v128 = { readonly lanes: unique symbol };

declare function load<T>(address: usize): T;
declare function store<T>(address: usize, value: T): void;
declare function abs(value: f64): f64;
declare function sqrt(value: f64): f64;
declare function f64(value: i32): f64;
declare function i32(value: boolean): i32;
declare const memory: {
  fill(address: usize, byte: i32, bytes: usize): void;
  copy(target: usize, source: usize, bytes: usize): void;
};
declare const f64x2: {
  (first: f64, second: f64): v128;
  splat(value: f64): v128;
  add(a: v128, b: v128): v128;
  sub(a: v128, b: v128): v128;
  mul(a: v128, b: v128): v128;
  ge(a: v128, b: v128): v128;
  ne(a: v128, b: v128): v128;
  pmin(a: v128, b: v128): v128;
  pmax(a: v128, b: v128): v128;
  extract_lane(value: v128, lane: 0 | 1): f64;
};
declare const i64x2: { bitmask(value: v128): i32 };
declare const v128: { or(a: v128, b: v128): v128 };
