const TUNING = memory.data(8 * 32, 8);
export function tuned(index: i32, fallback: f64): f64 {
  const value = load<f64>(TUNING + ((<usize>index) << 3));
  return value == 0 ? fallback : value;
}
export function setTuning(index: i32, value: f64): void {
  store<f64>(TUNING + ((<usize>index) << 3), value);
}
