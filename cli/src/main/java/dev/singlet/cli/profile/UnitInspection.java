package dev.singlet.cli.profile;

import dev.singlet.cli.command.ExitCode;
import dev.singlet.cli.console.Console;
import dev.singlet.cli.console.Flags;
import dev.singlet.imaging.run.Refusal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** A table with a row for each unit and aperture, and a pass or a fail for each if there are limits. */
final class UnitInspection {
    /** The cells after the unit's name and result. */
    record Row(boolean passed, List<String> cells) {}

    /** Measures one unit, and prints its JSON. */
    @FunctionalInterface
    interface Measurement {
        List<Row> of(NamedProfile unit);
    }

    private UnitInspection() {}

    /** A unit that cannot be read or measured fails, and the rest go on. */
    static ExitCode run(
            List<String> units, boolean limited, List<String> headings, Measurement measurement, Console console) {
        Table table = new Table(line("unit", limited ? List.of("result") : List.of(), headings));
        int failed = 0;
        for (String unit : units) {
            List<Row> rows;
            try {
                rows = measurement.of(NamedProfile.open(unit, console));
            } catch (Refusal refusal) {
                String error = Flags.named(String.valueOf(refusal.getMessage()));
                console.error(error);
                console.json(ProfileJson.object()
                        .put("unit", unit)
                        .put("passed", false)
                        .put("error", error));
                rows = List.of(new Row(false, new ArrayList<>(Collections.nCopies(headings.size(), "-"))));
            }
            for (Row row : rows) {
                table.add(line(unit, limited ? List.of(row.passed() ? "pass" : "FAIL") : List.of(), row.cells()));
            }
            failed += rows.stream().allMatch(Row::passed) ? 0 : 1;
        }
        console.say(table + (limited ? "\n" + (units.size() - failed) + " passed, " + failed + " failed" : ""));
        return failed > 0 ? ExitCode.FAILED : ExitCode.DONE;
    }

    private static String[] line(String unit, List<String> result, List<String> cells) {
        return Stream.of(List.of(unit), result, cells).flatMap(List::stream).toArray(String[]::new);
    }
}
