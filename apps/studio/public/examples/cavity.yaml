# Air in a square box rises along a hot side and sinks along a cold one. Raise the Rayleigh number, and the layers thin.
mesh:
  box: { size: [1, 1], cells: [18, 18], grading: [4, 4] }
heat: { rayleigh: 300000, prandtl: 0.71, reference: 0.5 }
time: { step: 0.0002, end: 5 }
initial: { temperature: 1 - x }
boundaries:
  xmin: { type: wall, temperature: 1 }
  xmax: { type: wall, temperature: 0 }
  y*: { type: wall }
discretization: { stabilization: supg }
