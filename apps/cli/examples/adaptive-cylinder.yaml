# yaml-language-server: $schema=./case.schema.json
# The drag of cylinder.yaml to 0.005%, from a coarse mesh that the run refines where the drag needs it.
# levels.csv has each level's drag, and the estimate of its error.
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
    size: 0.1
fluid: { density: 1, viscosity: 0.001 }
boundaries:
  inlet: { type: inflow, meanVelocity: 0.2 }
  outlet: { type: outflow }
  wall: { type: wall }
  cylinder: { type: wall }
adapt:
  goal: { force: cylinder, component: x }
  tolerance: 5e-5
output:
  forces: [cylinder]
