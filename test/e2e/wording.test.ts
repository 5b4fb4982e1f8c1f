import { expect, test } from 'vitest';
import { inFormWords } from '../../renderer/forms/wording';

test('the window names keys as its form does, and leaves paths and doubtful keys', () => {
  const stage = {
    properties: { maxOffset: { title: 'Longest offset' }, minTime: { title: 'Window start' } },
  };
  const schema = { properties: { stages: { items: stage }, minTime: { title: 'Start' } } };
  expect(inFormWords('Lower maxOffset, or minTime in a/maxOffset or maxOffset.csv.', schema)).toBe(
    'Lower “Longest offset”, or minTime in a/maxOffset or maxOffset.csv.',
  );
});
