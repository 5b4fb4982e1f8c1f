import type { JobState } from '../../core/api/project';
import { formatBytes, formatDuration } from '../../core/data/quantities';

/** Where a job stands, in a few words. */
export function statusText({ status, activity, secondsLeft, report }: JobState): string {
  if (status === 'running')
    return [activity, secondsLeft && `${formatDuration(Math.ceil(secondsLeft))} left`]
      .filter(Boolean)
      .join(', ');
  if (status === 'done' && report)
    return `Done in ${formatDuration(report.seconds)}, ${formatBytes(report.peakMemoryBytes)}`;
  return { queued: 'Waiting', done: 'Done', failed: 'Failed', stopped: 'Stopped' }[status];
}
