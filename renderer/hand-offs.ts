/** The jobs that can follow from a job's results. */
import type { Job, JobState, OutputEntry } from '../core/api/project';
import { longForm } from '../core/data/form';
import { jobValue, newJob, readsStations } from './inputs';
import { useSession } from './stores/session';

export interface HandOff {
  /** What is handed on. */
  what: 'velocity' | 'shots' | 'picks';
  methods: string[];
  jobFor(method: string): Job;
}

type Keys = Record<string, unknown>;

function resultOf({ outputs }: JobState, wanted: (output: OutputEntry) => unknown): unknown {
  const source = outputs.find((output) => output.source && wanted(output))?.source;
  return source && jobValue(source);
}

const fileOf = (value: unknown): string => String(longForm(value).file);

/** The job that wrote a file. */
function makerOf(value: unknown): JobState | undefined {
  return useSession().jobs.find(({ outputs }) =>
    outputs.some(({ source }) => source?.spec.file === fileOf(value)),
  );
}

/** A job's keys, with the wavelet that it estimated, over those of the jobs that made its picks or shots. */
function inherited(state: JobState, seen: JobState[] = []): Keys {
  const { job } = state;
  const maker = makerOf(job.picks ?? job.shots);
  const earlier = maker && !seen.includes(maker) ? inherited(maker, [...seen, state]) : {};
  const estimate = job.estimateWavelet && resultOf(state, ({ name }) => name === 'wavelet');
  const { shots, wavelet } = earlier;
  return { shots, wavelet, ...job, ...(estimate ? { wavelet: { type: 'file', file: estimate } } : {}) };
}

/** A model with air needs a surface. Stations give a smoother one than its nodes, where the job reads any. */
function underGround(job: Job): Job {
  const given = job.surface && longForm(job.surface).from !== 'stations';
  if (given || (job.surface && readsStations(job))) return job;
  return { ...job, surface: { from: readsStations(job) ? 'stations' : 'model' } };
}

export function handOffsOf(state: JobState): HandOff[] {
  // A velocity that this job made, and did not merely show.
  const isVelocity = (output: OutputEntry): unknown => output.isVelocity && output.name === 'velocity';
  const model = resultOf(state, isVelocity);
  const shots = resultOf(state, ({ kind, name }) => kind === 'gathers' && name === 'shots');
  const picks = resultOf(state, ({ source }) => /\.sgt$/.test(String(source?.spec.file)));
  const grounded = state.job.surface || state.outputs.find(isVelocity)?.hasSurface;
  const next = (changes: Keys) => (method: string) => {
    const job = newJob(method, { ...inherited(state), ...changes });
    return grounded ? underGround(job) : job;
  };
  const offers: (HandOff | false)[] = [
    !!model && {
      what: 'velocity',
      methods: ['model', 'rtm', 'kirchhoff', 'lsrtm', 'fwi'],
      jobFor: next({ model }),
    },
    !!shots && {
      what: 'shots',
      methods: ['process', 'rtm', 'kirchhoff', 'lsrtm', 'fwi'],
      jobFor: next({ shots }),
    },
    !!picks && { what: 'picks', methods: ['tomography'], jobFor: (method) => newJob(method, { picks }) },
  ];
  return offers.filter((offer) => offer !== false);
}
