package dev.singlet.correction.solve.stochastic;

/**
 * What a walk lowers: a quadratic misfit and a prior, as one channel of a grid changes sample by sample. No sample is
 * taken below 0.
 *
 * @param planes row after row; they are changed in place
 */
record Objective(float[][] planes, int channel, int width, Misfit misfit, LocalPenalty prior) {
    /** Adding e at a place changes it by e (½ e · curvature − pull). */
    interface Misfit {
        float pull(int place);

        float curvature(int place);

        /** A factor on the prior that changes slowly from place to place. */
        default float priorWeight(int place) {
            return 1;
        }

        /** Hears that this much was added. */
        void add(int place, float amount);
    }

    /** Adds or removes the quantum if either lowers the objective, and returns by how much; otherwise 0. */
    float offer(int place, float quantum) {
        float[] samples = planes[channel];
        float value = samples[place];
        float pull = misfit.pull(place);
        float curvature = misfit.curvature(place);
        float weight = misfit.priorWeight(place);
        float before = weight * prior.around(planes, channel, place, width);
        // The way that the misfit pulls comes first: it is the one that is nearly always taken.
        float step = Math.copySign(quantum, pull);
        for (int way = 0; way < 2; way++, step = -step) {
            float fit = step * (pull - step * curvature / 2);
            if (fit + before > 0 && (step > 0 || value + step >= 0)) {
                samples[place] = value + step;
                float gain = fit + before - weight * prior.around(planes, channel, place, width);
                if (gain > 0) {
                    misfit.add(place, step);
                    return gain;
                }
            }
        }
        samples[place] = value;
        return 0;
    }
}
