/** The job's `shots`, as a wave-equation method takes them. */
import type { Warn } from '../../data/errors';
import { inField } from '../../data/errors';
import { formatNumber } from '../../data/quantities';
import type { Spread } from '../../data/survey';
import { recordFact } from '../../data/survey';
import type { OpenedSurvey, ShotsSource } from '../../formats/shots-source';
import { openSurvey } from '../../formats/shots-source';
import type { ReadContext } from '../../formats/trace-file';
import { checkStations } from '../../wave/station-checks';
import type { Propagation } from './propagation';
import { landRelief } from './surface';

/** Less relief than this hardly shows on the grid. */
const RUGGED_CELLS = 2;

function warnOfRelief({ model, surface }: Propagation, spreads: Spread[], warn: Warn): void {
  const relief = surface || model.y ? 0 : landRelief(spreads);
  if (relief <= RUGGED_CELLS * model.z.step) return;
  warn(
    `The stations follow ${formatNumber(relief, 3)} m of relief and the job has no surface, so waves also travel above the ground. ` +
      'For land data, take the surface from the stations.',
  );
}

/** Opens the shots, and checks their stations against the model. */
export function recordedShots(
  shots: ShotsSource,
  propagation: Propagation,
  context: ReadContext,
): OpenedSurvey {
  const survey = inField(['shots'], () => openSurvey(shots, context, propagation.model));
  checkStations(propagation.medium, survey.spreads, 'shots');
  warnOfRelief(propagation, survey.spreads, context.warn);
  return { ...survey, facts: { ...survey.facts, Record: recordFact(survey.time) } };
}
