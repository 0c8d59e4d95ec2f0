package dev.singlet.cli.batch;

import dev.singlet.cli.command.ExitCode;
import dev.singlet.cli.console.Console;
import dev.singlet.pipeline.batch.BatchRequest;
import dev.singlet.pipeline.stream.FrameStream;
import dev.singlet.pipeline.stream.FrameTreatment;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** A {@link FrameStream} from standard input to standard output, which a command runs in place of its batch. */
public final class ConsoleStream {
    private static final Path STANDARD = Path.of("-");

    /** These would need files, or a place on standard output. */
    private static final List<String> ONLY_FOR_FILES =
            List.of("--format", "--json", "--crop", "--compare", "--save-focus", "--save-kernel", "--recursive");

    private ConsoleStream() {}

    /**
     * Whether the command line asks for a stream.
     *
     * @throws ParameterException if it does so by halves, or with options that a stream cannot honour
     */
    public static boolean isAskedBy(BatchRequest request, ParseResult typed) {
        if (!request.inputs().contains(STANDARD) && !request.out().equals(STANDARD)) {
            return false;
        }
        CommandLine command = typed.commandSpec().commandLine();
        if (!request.inputs().equals(List.of(STANDARD)) || !request.out().equals(STANDARD)) {
            throw new ParameterException(
                    command,
                    "a stream runs from standard input to standard output, so give '- --out -' and no"
                            + " other photo; a file or a folder that is called - is written ./-");
        }
        for (String option : ONLY_FOR_FILES) {
            if (typed.hasMatchedOption(option)) {
                throw new ParameterException(
                        command,
                        option + " is for files, and a stream holds nothing but PGM or PPM frames; leave it out");
            }
        }
        return true;
    }

    public static ExitCode run(BatchRequest request, FrameTreatment treatment, Console console) {
        long frames = new FrameStream(treatment, console::warn)
                .run(console.bytesIn(), console.bytesOut(), request.encoding(), request.layout());
        console.logProgress(frames + (frames == 1 ? " frame done" : " frames done"));
        return ExitCode.DONE;
    }
}
