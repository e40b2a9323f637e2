export const cube = (n) => ({ size: [1, 1, 1], cells: [n, n, n] });
export const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** A function of position, at the vertices in their documented order. */
export function sampled({ size, cells: [nx, ny, nz] }, f) {
  const values = [];
  for (let k = 0; k <= nz; k++) {
    for (let j = 0; j <= ny; j++) {
      for (let i = 0; i <= nx; i++) values.push(f((size[0] * i) / nx, (size[1] * j) / ny, (size[2] * k) / nz));
    }
  }
  return Float64Array.from(values);
}

export function steady(solver, parameters, state = solver.initialState(parameters), tolerance = 1e-8) {
  for (let steps = 0; steps < 500; steps++) {
    const step = solver.step(state, parameters);
    if (step.change <= tolerance) return step.state;
    state = step.state;
  }
  throw new Error('No steady state.');
}
