import { draftCase, draftText, importRcrt, importSolverXml, inspectGeometry, parseCase } from '@oseen/dataflow';
import { readCaseFile, simulate, withValue } from '@oseen/dataflow';
import { boxMesh, createMesh, facetVertices, pipeMesh, scaleMesh } from '@oseen/geometry';
import { FormatError, writeGmsh, writeVtp, writeVtu } from '@oseen/io';
import { expectRobust } from '@oseen/tools/testing';
import { lastValueFrom, toArray } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { stepsOf } from './cases.js';

const encode = (text) => new TextEncoder().encode(text);
/** Narrows from a radius of 3 to 2. */
const cone = pipeMesh({ length: 12, radius: (z) => 3 - z / 12, around: 12, along: 4 });
const numbered = (mesh) => ({ ...mesh, boundaries: mesh.boundaries.map((own) => ({ ...own, name: String(own.id) })) });
const roles = (mesh) => inspectGeometry(mesh).guessedBoundaries.map(({ name, role }) => `${name} ${role}`);
const reread = (draft) => readCaseFile(encode(draftText(draft)), 'case.yaml').content;

function hostOf(files) {
  const list = (folder) => {
    const start = folder === '.' ? '' : folder.replace(/\/?$/, '/');
    const names = Object.keys(files).flatMap((path) =>
      path.startsWith(start) ? path.slice(start.length).split('/')[0] : [],
    );
    return names.length > 0 ? [...new Set(names)] : undefined;
  };
  const read = (path) => {
    if (!files[path]) throw new FormatError(path, undefined, 'there is no such file', 'Add it');
    return files[path];
  };
  return { list, read };
}

const complete = {
  'sv/mesh-complete/mesh-complete.mesh.vtu': writeVtu({ ...cone, cellType: 'tetrahedron' }),
  'sv/mesh-complete/walls_combined.vtp': encode('not read'),
  ...Object.fromEntries(
    cone.boundaries.map(({ name, facets }) => [
      `sv/mesh-complete/mesh-surfaces/lumen_${name}.vtp`,
      writeVtp({ ...cone, cellType: 'triangle', cells: [...facets].flatMap((facet) => facetVertices(cone, facet)) }),
    ]),
  ),
  'cone.msh': writeGmsh(cone),
  'bare.vtu': writeVtu({ ...cone, cellType: 'tetrahedron' }),
};
const host = hostOf(complete);

describe('a mesh in a case', () => {
  const flow = (mesh, prefix = '') => ({
    mesh,
    equations: 'stokes',
    fluid: { density: 1, viscosity: 1 },
    boundaries: {
      '*wall': { type: 'wall' },
      [`${prefix}inlet`]: { type: 'inflow', flow: 1 },
      '*outlet*': { type: 'outflow' },
    },
    discretization: { elements: 'P1-P1' },
  });
  const pressureOf = async (mesh, prefix = '') =>
    (await stepsOf(flow(mesh, prefix), { host }))[0].quantities[`pressure:${prefix}inlet`];
  const faces = Object.fromEntries(
    cone.boundaries.map(({ name }) => [name, { file: `sv/mesh-complete/mesh-surfaces/lumen_${name}.vtp` }]),
  );

  it('gives the same flow from a folder, from named faces and with no tags as from Gmsh', async () => {
    const expected = await pressureOf({ file: 'cone.msh' });
    for (const [mesh, prefix] of [
      [{ file: 'sv' }, 'lumen_'],
      [{ file: 'sv/mesh-complete/mesh-complete.mesh.vtu' }, 'lumen_'],
      [{ file: 'bare.vtu', faces }],
      [{ file: 'bare.vtu' }],
    ]) {
      expect((await pressureOf(mesh, prefix)) / expected).toBeCloseTo(1, 6);
    }
  });

  it('has its caps guessed only if the case does not speak of untagged facets', async () => {
    const warningsOf = async (input) => {
      const events = await lastValueFrom(simulate(input, { host, threads: 1 }).events$.pipe(toArray()));
      return events.filter(({ level }) => level === 'warning').map(({ message }) => message);
    };
    const input = flow({ file: 'bare.vtu' });
    expect(await warningsOf(input)).toContainEqual(expect.stringMatching(/inlet at .*outlet1 at .*That is a guess/));
    expect(await warningsOf({ ...input, boundaries: { untagged: { type: 'velocity', value: [0, 0, 1] } } })).toEqual(
      [],
    );
  });

  it('blames the key of a face that is missing', async () => {
    await expect(pressureOf({ file: 'bare.vtu', faces: { a: { file: 'a.stl' } } })).rejects.toThrow(
      /mesh.faces.a.file: Cannot read "a.stl"/,
    );
  });
});

describe('guesses', () => {
  it('find the roles by shape, unless names tell them', () => {
    expect(roles(numbered(cone)).sort()).toEqual(cone.boundaries.map(({ id, name }) => `${id} ${name}`).sort());
    const swapped = { inlet: 'Out_2', outlet: 'cap_inflow', wall: 'main' };
    const renamed = { ...cone, boundaries: cone.boundaries.map((own) => ({ ...own, name: swapped[own.name] })) };
    expect(roles(renamed).sort()).toEqual(['Out_2 outlet', 'cap_inflow inlet', 'main wall']);
    expect(roles(boxMesh({ size: [1, 5], cells: [2, 3] }))).toEqual([
      'xmin wall',
      'xmax wall',
      'ymin inlet',
      'ymax outlet',
    ]);
  });

  it.each([
    ['m', 1e-3],
    ['cm', 0.1],
    ['mm', 1],
    ['um', 1e3],
  ])('give one case for a vessel in %s', (unit, factor) => {
    const { mesh, boundaries } = reread(draftCase(scaleMesh(cone, factor), { file: 'a' }));
    // 20 cm/s through the outlet, a dodecagon of radius 2 mm.
    expect([mesh.unit, parseFloat(boundaries.inlet.flow)]).toEqual([unit, 2.4]);
  });

  it('are marked in a case that runs, whatever the names are', async () => {
    const names = { inlet: 'in: #1', outlet: '*', wall: '007' };
    const mesh = { ...cone, boundaries: cone.boundaries.map((own) => ({ ...own, name: names[own.name] })) };
    const draft = draftCase(mesh, { file: 'a\nb.msh' });
    expect(draftText(draft).match(/# Guess: /g)).toHaveLength(6);
    const input = withValue(reread(draft), 'time', { step: 0.01, end: 0.01 });
    const [{ quantities }] = await stepsOf(input, { host: hostOf({ 'a\nb.msh': writeGmsh(mesh) }) });
    expect(quantities['flow:*']).toBeCloseTo(2.4 * 0.4, 2);
  });

  it('leave out a boundary that gathers others', () => {
    const ends = {
      id: 9,
      name: 'ends',
      facets: Int32Array.from(cone.boundaries.flatMap(({ name, facets }) => (name === 'wall' ? [] : [...facets]))),
    };
    expect(roles({ ...cone, boundaries: [ends, ...cone.boundaries] })).toEqual(roles(cone));
  });
});

it('an inspection finds pieces, slivers and facets without a tag', () => {
  const points = [0, 0, 1, 0, 0, 1, 5, 0, 6, 0, 5.5, 0.01];
  const mesh = createMesh({ dimension: 2, points, cells: [0, 1, 2, 3, 4, 5], boundaries: [{ id: 1, facets: [0, 1] }] });
  expect(inspectGeometry(mesh).defects).toEqual(
    [
      /2 pieces, the second at \(5, 0\)/,
      /there are 1, the worst at \(5, 0\)/,
      /No vertex lies inside/,
      /^5 facets/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
  expect(inspectGeometry(boxMesh({ size: [1, 1], cells: [2, 2] })).defects).toEqual([]);
});

describe("SimVascular's settings", () => {
  const tags = (values) =>
    Object.entries(values)
      .map(([name, value]) => `<${name}> ${value} </${name}>`)
      .join('\n');
  const xml = `<?xml version="1.0"?>
<svMultiPhysicsFile version="0.1">
<GeneralSimulationParameters>
${tags({ Number_of_time_steps: 3, Time_step_size: 0.1, Increment_in_saving_VTK_files: 2, Verbose: 1 })}
</GeneralSimulationParameters>
<Add_mesh name="msh">
${tags({ Mesh_file_path: 'mesh-complete/mesh-complete.mesh.vtu', Mesh_scale_factor: 0.1 })}
${['inlet', 'outlet', 'wall'].map((name) => `<Add_face name="${name}">${tags({ Face_file_path: `mesh-complete/mesh-surfaces/lumen_${name}.vtp` })}</Add_face>`).join('\n')}
</Add_mesh>
<Add_equation type="fluid">
<Density> 1.06 </Density>
<Viscosity model="Constant"><Value> 0.04 </Value></Viscosity>
<Include_xml> linear.xml </Include_xml>
<Add_BC name="inlet">
${tags({ Type: 'Dir', Time_dependence: 'Unsteady', Temporal_values_file_path: 'in.flow', Profile: 'Parabolic', Impose_flux: true })}
</Add_BC>
<Add_BC name="outlet">
${tags({ Type: 'Neu', Time_dependence: 'RCR', RCR_values: tags({ Capacitance: 1e-5, Distal_resistance: 900, Proximal_resistance: 100 }) })}
</Add_BC>
<Add_BC name="wall">${tags({ Type: 'Dirichlet', Value: '0.0' })}</Add_BC>
</Add_equation>
<Add_equation type="heatF"><Conductivity> 1 </Conductivity></Add_equation>
</svMultiPhysicsFile>`;
  const hostWith = (content) =>
    hostOf({
      ...complete,
      'sv/solver.xml': Buffer.from(content),
      'sv/in.flow': encode('3 2\n0 -2\n0.5 -2\n1 -2\n'),
      'sv/linear.xml': encode('<LS type="NS"/>'),
    });
  const imported = (content = xml) => importSolverXml(hostWith(content), 'sv/solver.xml');

  it('become a case that runs, with a list of all that was left', async () => {
    const draft = imported();
    expect(draft.omissions).toEqual([
      'Verbose: 1 (line 7)',
      'LS NS (line 1 of sv/linear.xml)',
      'Add_equation heatF (line 37)',
    ]);
    expect(parseCase(reread(draft))).toMatchObject({
      units: 'cgs',
      mesh: { unit: 'mm' },
      fluid: { density: 1.06, viscosity: 0.04 },
      time: { step: 0.1, end: 0.3 },
      boundaries: {
        inlet: { profile: 'parabolic' },
        outlet: { type: 'rcr', proximal: 100, capacitance: 1e-5, distal: 900, initialPressure: 0, backflow: 0.2 },
        wall: { type: 'wall' },
      },
      output: { every: 2 },
    });
    const [{ quantities }] = await stepsOf(withValue(reread(draft), 'time.end', 0.1), { host: hostWith(xml) });
    expect(quantities['flow:outlet']).toBeCloseTo(2, 4);
  });

  it.each([
    [
      ['Unsteady </Time_dependence>', 'Steady </Time_dependence><Value>-6</Value>'],
      { boundaries: { inlet: { flow: 6 } } },
    ],
    [
      [/Unsteady[^]*?true/, 'Steady</Time_dependence><Value>-6</Value><Profile>Parabolic</Profile><Impose_flux>0'],
      { boundaries: { inlet: { meanVelocity: 3 } } },
    ],
    [
      ['RCR </Time_dependence>', 'Resistance </Time_dependence><Value>7</Value>'],
      { boundaries: { outlet: { resistance: 7 } } },
    ],
    [
      [
        /"Constant">.*<\/Value>/,
        `"Cassons">${tags({ Asymptotic_viscosity_parameter: 0.2, Yield_stress_parameter: 0.3, Low_shear_rate_threshold: 0.5 })}`,
      ],
      { fluid: { viscosity: 0.04, rheology: { model: 'casson', yieldStress: 0.09, minShearRate: 0.5 } } },
    ],
  ])('keep their meaning: %#', (change, expected) => {
    expect(parseCase(reread(imported(xml.replace(...change))))).toMatchObject(expected);
  });

  it('mark a stand-in for a condition that a case cannot say', () => {
    const draft = imported(xml.replace(' RCR ', ' Coupled '));
    expect(draft.omissions).toContain('Add_BC outlet (line 27)');
    expect(draftText(draft)).toMatch(
      /# Guess: the condition on line 27 cannot be carried over.\n +outlet: { type: outflow }/,
    );
  });

  it('give a draft or a named error when damaged', () => {
    expect(expectRobust(encode(xml), (bytes) => draftText(imported(bytes)), 160)).toBeGreaterThan(40);
  });

  it('fill the outlets from rcrt.dat', () => {
    const rcr = (text) => importRcrt(draftCase(cone, { file: 'a' }), encode(text), 'rcrt.dat');
    const { input, omissions } = rcr('3\n3\n90\n8e-4\n1200\n0 0\n0.25 40\n1 40\n');
    expect(input.boundaries.outlet).toEqual({
      type: 'rcr',
      proximal: 90,
      capacitance: 8e-4,
      distal: 1200,
      distalPressure: 35,
    });
    expect(omissions).toEqual([expect.stringContaining('changing distal pressure of outlet')]);
    expect(() => rcr(`1\n${'1\n1\n1\n1\n0 0\n'.repeat(2)}`)).toThrow(/2 outlets, and the mesh seems to have 1/);
    expect(() => rcr('1\n1\noutlt\n1\n1\n1\n0 0\n')).toThrow(/no boundary "outlt". Did you mean "outlet"/);
  });
});

it('a damaged case file gives a case or a named error', () => {
  const text = draftText(draftCase(cone, { file: 'a' })).replace(/^ *#.*\n/gm, '');
  const read = (bytes) => parseCase(readCaseFile(bytes, 'a').content);
  expect(expectRobust(encode(text), read, 160)).toBeGreaterThan(40);
});

it('a case file reads alike in any encoding', () => {
  const text = draftText(draftCase(cone, { file: 'artère.msh' }));
  const ways = [
    Buffer.from(`\ufeff${text}`),
    Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
    Buffer.from(text.replaceAll('\n', '\r\n'), 'latin1'),
  ];
  for (const bytes of ways) expect(readCaseFile(bytes, 'a').content).toEqual(readCaseFile(encode(text), 'a').content);
});
