# Vortices peel off a cylinder in a channel, at a Reynolds number of 125. Treble the viscosity, and the wake calms.
units: si
mesh:
  outline:
    boundary:
      - { name: wall, to: [1.4, 0] }
      - { name: outlet, to: [1.4, 0.41] }
      - { name: wall, to: [0, 0.41] }
      - { name: inlet, to: [0, 0] }
    holes:
      - { name: cylinder, center: [0.2, 0.2], radius: 0.05 }
    size: min(0.042, 0.012 + 0.2*(sqrt((x - 0.2)^2 + (y - 0.2)^2) - 0.05))
fluid: { density: 1 kg/m^3, viscosity: 0.8 mPa s }
time: { step: 0.008, end: 200 }
# A push to one side starts the shedding at once.
initial:
  velocity: [6*y*(0.41 - y)/0.41^2, exp(-((x - 0.35)^2 + (y - 0.2)^2)/0.005)]
boundaries:
  inlet: { type: inflow, meanVelocity: 1 m/s }
  outlet: { type: outflow }
  wall: { type: wall }
  cylinder: { type: wall }
discretization: { stabilization: supg }
output: { forces: [cylinder] }
