/** Job files: YAML, of which JSON is a part. */
import type { ScalarTag } from 'yaml';
import { stringify } from 'yaml';
import { readYaml } from '../formats/yaml';
import { writeAtomically } from '../system/files';

/** 2.5e14 reads better than its fifteen digits. */
const ROUND_NUMBER: ScalarTag = {
  tag: 'tag:yaml.org,2002:float',
  default: true,
  test: /^\b$/,
  resolve: Number,
  identify: (value) => typeof value === 'number' && Math.abs(value) >= 1e7 && value % 1e5 === 0,
  stringify: ({ value }) => (value as number).toExponential(),
};

export function readJobFile(path: string): unknown {
  return readYaml(path);
}

export function writeJobFile(path: string, job: unknown): void {
  writeAtomically(
    path,
    stringify(job, {
      aliasDuplicateObjects: false,
      lineWidth: 110,
      customTags: (tags) => [ROUND_NUMBER, ...tags],
    }),
  );
}
