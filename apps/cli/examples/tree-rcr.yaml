# yaml-language-server: $schema=./case.schema.json
# Two heartbeats in a branching artery, whose Windkessel outlets are tuned to 120/80 mmHg and share the flow by
# Murray's law.
units: cgs
mesh: { file: tree-10k.msh }
fluid: { density: 1060 kg/m^3, viscosity: 4 mPa s }
time: { step: 0.015, period: 0.735, cycles: 2 }
boundaries:
  wall: { type: wall }
  inlet: { type: inflow, profile: womersley, flow: 20 + 80*sin(pi*t/0.735)^4 mL/min }
  outlet*: { type: rcr }
tuning: { systolic: 120 mmHg, diastolic: 80 mmHg }
