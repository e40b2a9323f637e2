# yaml-language-server: $schema=./case.schema.json
# Steady convection of air in a square cavity with a hot and a cold side.
# The published Nusselt number is 8.8252: compare nusselt:xmin in series.csv.
mesh:
  box: { size: [1, 1], cells: [32, 32], grading: [6, 6] }
heat: { rayleigh: 1e6, prandtl: 0.71, reference: 0.5 }
boundaries:
  xmin: { type: wall, temperature: 1 }
  xmax: { type: wall, temperature: 0 }
  y*: { type: wall }
