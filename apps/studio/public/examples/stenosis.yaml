# Heartbeats in a coronary artery that loses 60% of its diameter. The fractional flow reserve (FFR) is the mean
# pressure beyond the narrowing over that before it. Lower the outlet's resistance or thicken the blood, and it falls.
units: cgs
mesh:
  pipe:
    length: 3.2
    radius: 0.13 * (1 - 0.6 * exp(-((z - 1.2) / 0.55)^2))
    around: 12
    along: 32
fluid: { density: 1060 kg/m^3, viscosity: 4 mPa s }
time: { step: 0.004, period: 0.8, cycles: 50 }
boundaries:
  inlet: { type: inflow, flow: 50 - 15*cos(2*pi*t/0.8) mL/min }
  outlet: { type: resistance, resistance: 90 mmHg s/mL, distalPressure: 5 mmHg }
  wall: { type: wall }
discretization: { stabilization: supg }
output:
  ffr:
    stenosis: { proximal: inlet, distal: outlet }
