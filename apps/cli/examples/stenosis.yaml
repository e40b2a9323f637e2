# yaml-language-server: $schema=./case.schema.json
# The fractional flow reserve of a coronary artery that narrows to half its diameter, in steady hyperaemic flow.
units: cgs
mesh:
  pipe:
    length: 3
    radius: 0.15 * (1 - 0.5 * exp(-((z - 0.9) / 0.3)^2))
    around: 16
    along: 40
fluid: { density: 1060 kg/m^3, viscosity: 3.5 mPa s }
boundaries:
  wall: { type: wall }
  # The pressure in the aorta drives the flow, and the dilated small vessels resist it.
  inlet: { type: pressure, pressure: 90 mmHg }
  outlet: { type: resistance, resistance: 55 mmHg s/mL, distalPressure: 5 mmHg }
output:
  planes:
    throat: { point: [0, 0, 0.9], normal: [0, 0, 1] }
    beyond: { point: [0, 0, 2.7], normal: [0, 0, 1] }
  ffr:
    stenosis: { proximal: inlet, distal: beyond }
