package dev.singlet.cli.view;

import dev.singlet.pipeline.batch.BatchRequest;
import dev.singlet.pipeline.batch.Format;
import dev.singlet.pipeline.batch.Selection;
import java.nio.file.Path;
import java.util.List;

/**
 * The photos of the command line, or of a folder that was chosen on the page, as they were listed then.
 *
 * @param request names them, and holds the command line's choices for the results
 * @param base what a relative folder of results lies in
 */
record PhotoSet(BatchRequest request, Selection selection, Path base) {
    static PhotoSet named(BatchRequest request) {
        return new PhotoSet(request, Selection.of(request), Path.of(""));
    }

    /** Whoever starts with a double click has no current folder in mind, so the results lie with the photos. */
    static PhotoSet in(Path folder, boolean recursive, BatchRequest typed) {
        BatchRequest request =
                like(typed, List.of(folder), folder.resolve(typed.out()), typed.format(), recursive, typed.force());
        return new PhotoSet(request, Selection.of(request), folder);
    }

    static BatchRequest like(
            BatchRequest typed, List<Path> inputs, Path out, Format format, boolean recursive, boolean force) {
        return new BatchRequest(inputs, out, format, typed.encoding(), typed.layout(), recursive, force);
    }

    List<Selection.Entry> photos() {
        return selection.photos();
    }

    Selection.Entry photo(Query query) {
        return photos().get(query.index("photo", photos().size()));
    }

    /** Always for all of the photos, since their names and the files to spare depend on one another. */
    BatchRequest request(Query query) {
        return like(
                request,
                request.inputs(),
                query.path("out").map(base::resolve).orElse(request.out()),
                query.choice("format", request.format()),
                request.recursive(),
                query.flag("force", request.force()));
    }
}
