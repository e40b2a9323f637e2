# Heartbeats in a branching coronary artery. Raise an outlet's resistance, and the other branches take its flow.
units: cgs
mesh: { file: tree-10k.msh }
fluid: { density: 1060 kg/m^3, viscosity: 4 mPa s }
time: { step: 0.01, period: 0.8, cycles: 50 }
boundaries:
  inlet: { type: inflow, flow: 60 - 15*cos(2*pi*t/0.8) mL/min }
  outlet1: { type: resistance, resistance: 130 mmHg s/mL }
  outlet2: { type: resistance, resistance: 400 mmHg s/mL }
  outlet3: { type: resistance, resistance: 1000 mmHg s/mL }
  outlet4: { type: resistance, resistance: 1600 mmHg s/mL }
  wall: { type: wall }
discretization: { elements: P1-P1 }
