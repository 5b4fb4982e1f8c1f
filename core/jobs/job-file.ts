/** Job files: YAML, of which JSON is a part. */
import { stringify } from 'yaml';
import { readYaml } from '../formats/yaml';
import { writeAtomically } from '../system/files';

export function readJobFile(path: string): unknown {
  return readYaml(path);
}

export function writeJobFile(path: string, job: unknown): void {
  writeAtomically(path, stringify(job, { aliasDuplicateObjects: false, lineWidth: 110 }));
}
