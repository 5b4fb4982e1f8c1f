import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { importCalls } from '../../core/engine/import-calls';
import { createProject } from '../../core/engine/project-file';
import { Workbench } from '../../core/engine/workbench';
import { scratchFolder } from '../support/scratch';
import { dataFile, describeWithData } from '../support/shared';

describeWithData('the import dialog', () => {
  it('opens every reference file, given its first suggestions and a spacing', async () => {
    const folder = scratchFolder();
    createProject(folder);
    const bench = new Workbench(folder, () => ({}), { projectChanged() {}, jobChanged() {} });
    const calls = importCalls(() => bench);
    const names = (readdirSync(dataFile(), { recursive: true }) as string[]).filter(
      (name) => /\.\w+@?$/.test(name) && !/\.(json|md)$/.test(name),
    );
    expect(names.length).toBeGreaterThan(70);
    const kinds: Record<string, string> = {};
    for (const name of names) {
      const [source] = calls.guessSources([dataFile(name)]);
      let found = calls.inspectSource(source);
      for (let answers = 0; !found.usable && answers < 3; answers++) {
        const [key] = found.question!.field;
        Object.assign(
          source.spec,
          key === 'nx' ? found.suggestions[0]?.changes : { dx: 10, dz: 10, [key]: 10 },
        );
        found = calls.inspectSource(source);
      }
      expect
        .soft([found.usable, found.preview.length > 0], `${name}: ${found.question?.message}`)
        .toEqual([true, true]);
      kinds[name.replaceAll('\\', '/')] = source.kind;
    }
    await bench.close();
    expect(kinds).toMatchObject({
      'models/marmousi_384x122_24m_vp.txt': 'grid',
      'models/teapot/seis.rsf': 'section',
      'field/koenigsee.sgt': 'table',
      'field/refraction_topography/topography.txt': 'table',
      'field/masw_wghs_11.dat': 'shots',
      'field/ozdata16.su': 'shots',
    });
  });
});
