const values = memory.data<f64>([4, 16, 64, 2, 4, 0.2, 0.75, 10, 10, 0.9, 0.03, 0.6, 300, 2, 0.01, 80, 4, 0]);
export function tune(index: i32): f64 {
  return load<f64>(values + ((<usize>index) << 3));
}
export function setRouteTuning(index: i32, value: f64): void {
  store<f64>(values + ((<usize>index) << 3), value);
}
