# yaml-language-server: $schema=./case.schema.json
# One heartbeat in a branching coronary artery with free outlets.
units: cgs
mesh: { file: tree-10k.msh }
fluid: { density: 1060 kg/m^3, viscosity: 4 mPa s }
time: { step: 0.005, period: 0.735, cycles: 1 }
boundaries:
  wall: { type: wall }
  inlet: { type: inflow, meanVelocity: 30*sin(pi*t/0.735)^2 + 8*sin(4*pi*t/0.735) }
  outlet*: { type: outflow }
discretization: { stabilization: supg } # enough for a coronary artery, and faster than the default
output: { every: 21 }
