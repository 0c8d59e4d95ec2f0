package dev.singlet.cli.view;

import dev.singlet.cli.batch.BatchOptions;
import dev.singlet.pipeline.batch.Selection;
import dev.singlet.pipeline.correct.CorrectRequest;
import java.util.List;
import java.util.function.Supplier;

/**
 * What the command was started on. The page names photos and profiles by their numbers here, so it can reach no others.
 *
 * @param first where the controls start
 * @param passedOn the words of the options that the page has no control for
 */
record ViewInputs(
        Selection selection, ProfileChoices shelf, CorrectRequest first, BatchOptions batch, List<String> passedOn) {
    Selection.Entry photo(Query query) {
        return selection.photos().get(query.index("photo", selection.photos().size()));
    }

    /** Does work on as many threads as the user allows. */
    <T> T compute(Supplier<T> work) {
        return batch.threads().within(work);
    }
}
