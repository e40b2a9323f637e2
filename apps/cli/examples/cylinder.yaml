# yaml-language-server: $schema=./case.schema.json
# Steady flow around a cylinder at Re 20: the benchmark 2D-1 of Schäfer and Turek (1996).
# The drag coefficient is 500 times force:cylinder:x, and should be 5.5795.
# For vortex shedding at Re 100, add
#   --set boundaries.inlet.meanVelocity=1 --set time.step=0.005 --set time.end=5 --set output.every=20
units: si
mesh:
  outline:
    boundary:
      - { name: wall, to: [2.2, 0] }
      - { name: outlet, to: [2.2, 0.41] }
      - { name: wall, to: [0, 0.41] }
      - { name: inlet, to: [0, 0] }
    holes:
      - { name: cylinder, center: [0.2, 0.2], radius: 0.05 }
    size: min(0.02 + 0.02*x, 0.002 + 0.12*(sqrt((x - 0.2)^2 + (y - 0.2)^2) - 0.05))
fluid: { density: 1, viscosity: 0.001 }
boundaries:
  inlet: { type: inflow, meanVelocity: 0.2 }
  outlet: { type: outflow }
  wall: { type: wall }
  cylinder: { type: wall }
output:
  forces: [cylinder]
  probes: { front: [0.15, 0.2], back: [0.25, 0.2] }
