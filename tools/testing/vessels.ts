/** Vessel surfaces under shared/data, with their numbers of ends, and the volumes of the closed ones. */
export const VESSELS = [
  { name: 'vein', file: 'formats/stl/vein.stl', ends: 2 },
  { name: 'artery', file: 'formats/vtp/artery.vtp', ends: 3 },
  { name: 'coarse aorta', file: 'formats/stl/aorta-binary.stl', ends: 5 },
  { name: 'carotid', file: 'vessels/carotid-bifurcation/carotid.stl', ends: 3 },
  { name: 'aneurysm', file: 'vessels/cerebral-aneurysm/aneurysm.stl', ends: 3 },
  { name: 'aorta and iliacs', file: 'vessels/aorta-iliac/demo-mesh.vtp', ends: 3, volume: 132.218 },
  { name: 'coronary tree', file: 'vessels/coronary-tree/m1_fluid.stl', ends: 7, volume: 1530.06 },
  {
    name: 'Kawasaki aorta',
    file: 'vessels/aorta-coronary-kawasaki/Kawasaki_Disease_Patient_2.vtp',
    ends: 9,
    volume: 104.405,
  },
];
