# yaml-language-server: $schema=./case.schema.json
# A layer of air that is heated from below. A small disturbance grows into four rolls.
# Below a Rayleigh number of 1708 it dies away: try --set heat.rayleigh=1500.
mesh:
  box: { size: [4, 1], cells: [40, 10] }
heat: { rayleigh: 5000, prandtl: 0.71, reference: 0.5 }
time: { step: 0.01, end: 1.5 }
initial:
  temperature: 1 - y + 0.01*sin(pi*x)*sin(pi*y)
boundaries:
  ymin: { type: wall, temperature: 1 }
  ymax: { type: wall, temperature: 0 }
  x*: { type: periodic }
output:
  every: 15
  probes: { plume: [0.5, 0.5] }
