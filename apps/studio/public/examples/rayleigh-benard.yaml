# A layer of air that is heated from below turns over in rolls. Below a Rayleigh number of 1708 they die away.
mesh:
  box: { size: [4, 1], cells: [36, 9] }
heat: { rayleigh: 12000, prandtl: 0.71, reference: 0.5 }
time: { step: 0.002, end: 50 }
initial:
  temperature: 1 - y + 0.02*(sin(pi*x) + cos(1.5*pi*x))*sin(pi*y)
boundaries:
  ymin: { type: wall, temperature: 1 }
  ymax: { type: wall, temperature: 0 }
  x*: { type: slip }
discretization: { stabilization: supg }
